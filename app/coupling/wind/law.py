"""The convection law that the energy balance takes from field runs round the case's panel."""

from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pvtherm.case.schema.case import Case
from pvtherm.coupling.packed import pack, unpack
from pvtherm.coupling.wind import plan
from pvtherm.coupling.wind.checks import check_panel
from pvtherm.coupling.wind.runs import face_comparisons, run_warnings
from pvtherm.geometry.panel import FACES, Face
from pvtherm.outcome import Outcome
from pvtherm.runtime.context import Context
from pvtherm.solvers import pulse
from pvtherm.solvers.convection_fit import FaceLaw, Run

_KIND = "panel-runs"


@dataclass(frozen=True)
class FieldLaw:
    """Nu = h chord/k of each face, against Re (of the wind at 10 m) and signed Ra on the chord.

    `points` lists the runs, and `pictured` holds their comparisons with the correlations and the
    files that some of them name.
    """

    faces: dict[str, FaceLaw]
    reynolds_range: tuple[float, float]
    rayleigh_range: tuple[float, float]
    source: str
    points: list[dict[str, Any]]
    pictured: Outcome
    warnings: list[str]

    def nusselt(
        self, onto: str, face: str, reynolds: ArrayLike, rayleigh: ArrayLike
    ) -> NDArray[np.float64]:
        """Nu of one face, with the wind onto one side."""
        return self.faces[face](onto, reynolds, rayleigh)


def field_law(case: Case, context: Context) -> FieldLaw:
    """Fit the law to the panel's field runs, which are solved unless the cache has them."""
    warnings = check_panel(case)
    pictured, points = Outcome(), []
    for run in _all_runs(case, context):
        points.append(run.summary)
        pictured.fields |= run.fields
        pictured.tables |= run.tables
    forced = [point for point in points if not point["buoyancy"]]
    pictured.summary["comparisons"] = face_comparisons(
        case, forced, "front", lambda speed: plan.AIR
    )
    crossover = plan.crossover(case.mount.panel(), case.site.roughness)
    faces: dict[str, FaceLaw] = {face: FaceLaw(_runs(points, face), crossover) for face in FACES}
    reynolds, rayleigh = ([point[key] for point in points] for key in ("reynolds", "rayleigh"))
    speeds = [point["speed"] for point in points]
    source = (
        f"a smooth fit through {len(points)} 2D k-omega SST field runs round this panel, from "
        f"{min(speeds):.2g} to {max(speeds):.2g} m/s onto each face, forced and with buoyancy"
    )
    ranges = (min(reynolds), max(reynolds)), (min(rayleigh), max(rayleigh))
    return FieldLaw(faces, *ranges, source, points, pictured, warnings + run_warnings(case, points))


def _runs(points: list[dict[str, Any]], face: str) -> dict[str, list[Run]]:
    runs: dict[str, list[Run]] = {onto: [] for onto in FACES}
    for point in points:
        run = Run(point["reynolds"], point["rayleigh"], point[f"nusselt_{face}"])
        runs[point["onto"]].append(run)
    return runs


def _inputs(case: Case, onto: Face) -> dict[str, Any]:
    """Everything that shapes one side's runs, but for the solver, which the cache adds."""
    return {
        "section": asdict(case.mount.section(onto)),
        "roughness": case.site.roughness,
        "mesh": case.mesh.model_dump(exclude={"study"}),
        "solver": case.solver.model_dump(exclude={"frames"}),
    }


def _all_runs(case: Case, context: Context) -> list[Outcome]:
    """Each side's runs in turn: those that the cache holds, and the others newly solved."""
    cache = context.cache(__name__)
    sides = {
        onto: [cache.lookup(_KIND, [_inputs(case, onto), index]) for index in range(plan.RUNS)]
        for onto in FACES
    }
    work = [(case, onto, context, runs) for onto, runs in sides.items() if None in runs]
    missing = sum(runs.count(None) for runs in sides.values())
    done = len(FACES) * plan.RUNS - missing
    label = f"Wind fields ({f'{done} done before' if done else 'once for each geometry'})"
    solved = context.map(_finish_side, work, label, missing)
    sides |= {item[1]: runs for item, runs in zip(work, solved, strict=True)}
    return [unpack(run) for runs in sides.values() for run in runs]


def _finish_side(item: tuple[Case, Face, Context, list[Any]]) -> list[Any]:
    """Solve the runs that are missing, and keep each one as soon as it is finished."""
    case, onto, context, runs = item
    cache, inputs, tunnels = context.cache(__name__), _inputs(case, onto), plan.tunnels(case, onto)

    def solve(index: int) -> Any:
        packed = cache.cached(
            _KIND, [inputs, index], lambda: pack(plan.solve_run(case, onto, index, tunnels[index]))
        )
        pulse.beat(finished=1)
        return packed

    with cache.exclusive(_KIND, inputs):  # each run starts best from the one before
        return [run or solve(index) for index, run in enumerate(runs)]
