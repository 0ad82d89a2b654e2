"""The convection law that the energy balance takes from field runs round the case's rows."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pvtherm.case.schema.case import Case
from pvtherm.coupling.packed import unpack
from pvtherm.coupling.wind import plan
from pvtherm.coupling.wind.checks import check_panel, solved_mount
from pvtherm.coupling.wind.fit import Point, fitted
from pvtherm.coupling.wind.runs import face_comparisons, led_by, run_warnings
from pvtherm.coupling.wind.store import packed_runs
from pvtherm.geometry.panel import FACES, Face
from pvtherm.outcome import Outcome
from pvtherm.runtime.context import Context
from pvtherm.solvers.convection_fit import FaceLaw, ForcedLaw
from pvtherm.solvers.mount import Mount
from pvtherm.solvers.problems.wind.reach import Place, between

_NOTABLE_SWING = 0.1  # of one face in one run; a law's interpolation errs by as much in light wind


@dataclass(frozen=True)
class FieldLaw:
    """Nu = h chord/k of each face, against Re (of the wind at 10 m) and signed Ra on the chord.

    It has a law for each face of each row of `mount`, at each of its leans. `points` lists the
    runs, and `pictured` holds their comparisons with the correlations and the files that some name.
    """

    mount: Mount
    faces: dict[tuple[Mount, str], FaceLaw | ForcedLaw]
    reynolds_range: tuple[float, float]
    rayleigh_range: tuple[float, float]
    source: str
    points: list[dict[str, Any]]
    pictured: Outcome
    warnings: list[str]

    def face(
        self, face: str, lean: float | None = None, row: int | None = None, module: int = 0
    ) -> FaceLaw | ForcedLaw:
        """The law of a face, or of another path: by default the leading row's, at its steepest.

        A lone row's law stands for every row.
        """
        mount = replace(self.mount, row=min(row or self.mount.row, self.mount.count), module=module)
        return self.faces[mount.held(mount.tilt if lean is None else lean), face]

    def reaching(
        self, row: int, place: Place, near: float, far: float, onto: Face, yaw: ArrayLike
    ) -> NDArray[np.float64]:
        """The wind between two distances from a fixed row, over that at 10 m."""
        own = min(row, self.mount.count)
        shares = {
            point["yaw"]: between(entry["reach"][place], place, near, far) / point["speed"]
            for point in self.points
            for entry in point["rows"]
            if "reach" in entry and (point["onto"], entry["row"]) == (onto, own)
        }
        solved = sorted(shares)
        return np.interp(np.asarray(yaw, float), solved, [shares[own] for own in solved])

    def nusselt(
        self, onto: str, face: Face, reynolds: ArrayLike, rayleigh: ArrayLike, yaw: ArrayLike = 0.0
    ) -> NDArray[np.float64]:
        """Nu of the default `face`, with the wind onto one side."""
        return self.face(face)(onto, reynolds, rayleigh, yaw)


def field_law(case: Case, context: Context) -> FieldLaw:
    """Fit the law to the mounting's field runs, which are solved unless the cache has them."""
    warnings, mount = check_panel(case), solved_mount(case)
    stances = [mount.held(lean) for lean in mount.leans[::-1]]
    leads = {held.section(onto): held.row for held in stances[::-1] for onto in FACES}
    packed = packed_runs(
        case, list(dict.fromkeys(h.section(o) for h in stances for o in FACES)), context
    )

    faces: dict[tuple[Mount, str], FaceLaw | ForcedLaw] = {}
    for held in stances:
        sides = {onto: [run["summary"] for run in packed[held.section(onto)]] for onto in FACES}
        faces |= fitted(held, sides)

    pictured, points = Outcome(), []
    for number, (section, own) in enumerate(packed.items()):
        for run in own:
            outcome = unpack(run) if number < len(FACES) else Outcome(_unpictured(run["summary"]))
            points.append(led_by(leads[section], outcome.summary, outcome))
            pictured.fields |= outcome.fields
            pictured.tables |= outcome.tables
    first = points[: len(packed[stances[0].section()])]
    square = {
        point["speed"]: point for point in first if not point["buoyancy"] and not point["yaw"]
    }
    pictured.summary["comparisons"] = face_comparisons(case, [*square.values()], lambda _: plan.AIR)

    reynolds, rayleigh = ([point[key] for point in points] for key in ("reynolds", "rayleigh"))
    ranges = (min(reynolds), max(reynolds)), (min(rayleigh), max(rayleigh))
    warnings += run_warnings(case, points, _NOTABLE_SWING)
    return FieldLaw(mount, faces, *ranges, _source(mount, points), points, pictured, warnings)


def _unpictured(point: Point) -> dict[str, Any]:
    return {key: value for key, value in point.items() if not key.endswith(("_file", "frame"))}


def _source(mount: Mount, points: Sequence[Point]) -> str:
    speeds, tilts = [point["speed"] for point in points], {point["tilt"] for point in points}
    bodies = f"these {mount.count} rows" if mount.count > 1 else "this panel"
    bodies = "this array and its building" if mount.gap is not None else bodies
    return (
        f"a smooth fit through {len(points)} 2D k-omega SST field runs round {bodies}"
        + ", repeated without end" * mount.deep
        + f", at {len(tilts)} tilts" * (len(tilts) > 1)
        + f", from {min(speeds):.2g} to {max(speeds):.2g} m/s onto each face, square and oblique, "
        "forced and with buoyancy"
    )
