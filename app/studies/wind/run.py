"""The wind study: fields round the panel, for each wind speed and side."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from pvtherm.case.schema.case import Case
from pvtherm.coupling.field_results import control_of, mesh_study, refinements
from pvtherm.coupling.wind.exposure import exposure_of
from pvtherm.coupling.wind.runs import face_comparisons, run_entry, run_warnings, save_run
from pvtherm.geometry.panel import FACES, Face, Panel
from pvtherm.outcome import Outcome
from pvtherm.runtime.context import Context
from pvtherm.solvers import pulse
from pvtherm.solvers.constants import ZERO_CELSIUS
from pvtherm.solvers.fields.solution import Solution
from pvtherm.solvers.problems.wind.problem import FLOORS, Exposure
from pvtherm.solvers.problems.wind.tunnel import Tunnel
from pvtherm.studies.wind.check import check

COEFFICIENTS = ("h_front", "h_back", "normal_force")
_LEAST_EXCESS = 1.0  # K; a solved face that is nearer to the air's temperature has no useful h


@dataclass(frozen=True)
class _Series:
    """Every speed onto one face, on one mesh."""

    case: Case
    onto: Face
    refine: float


def run(case: Case, context: Context) -> Outcome:
    """Solve every wind of the case."""
    outcome = Outcome(warnings=check(case, context))
    levels = refinements(case.mesh)
    work = [_Series(case, onto, refine) for refine in levels[::-1] for onto in case.wind.onto]
    parts = context.map(_solve, work, "Wind fields", len(work) * len(case.wind.speed))
    points = []
    for onto in case.wind.onto:
        own = [part for part, series in zip(parts, work, strict=True) if series.onto == onto][::-1]
        reported = own[len(own) // 2]
        outcome.fields |= reported.fields
        outcome.tables |= reported.tables
        for index, point in enumerate(reported.summary["points"]):
            if case.mesh.study:
                entries = [part.summary["points"][index] for part in own]
                point["mesh_study"] = mesh_study(entries, COEFFICIENTS, FLOORS)
            points.append(point)
    outcome.summary = {
        "points": points,
        "panel": {key: getattr(case.mount.panel(), key) for key in ("tilt", "chord", "clearance")},
        "temp_air": case.air.temperature,
        "comparisons": [
            entry
            for onto in case.wind.onto
            for entry in face_comparisons(case, points, onto, lambda v: exposure_of(case, v).air)
        ],
        "sources": [{"quantity": "h_front, h_back", "kind": "field", "detail": _detail(case)}],
    }
    outcome.warnings += run_warnings(case, points) + _excess_warnings(case, points)
    return outcome


def _solve(series: _Series) -> Outcome:
    case, outcome, points = series.case, Outcome(), {}
    panel = case.mount.panel(series.onto)
    exposures = [exposure_of(case, speed) for speed in sorted(case.wind.speed, reverse=True)]
    control = control_of(case.solver)
    section = case.mount.section(series.onto)
    tunnel = Tunnel(section, exposures, control, series.refine, case.mesh.domain)
    for exposure in exposures:
        solution = tunnel.solve(exposure)
        point = points[exposure.wind.speed] = _point(case, panel, exposure, solution)
        if series.refine == case.mesh.refine:
            name = f"{panel.onto}-{exposure.wind.speed:.12g}"
            point |= save_run(outcome, name, section, exposure, solution)
        pulse.beat(finished=1)
    outcome.summary["points"] = [points[speed] for speed in case.wind.speed]
    return outcome


def _point(case: Case, panel: Panel, exposure: Exposure, solution: Solution) -> dict[str, Any]:
    fields = solution.fields
    surfaces = {face: fields.surface(face) for face in FACES}
    means = {f"temp_{face}": s.mean(s.temperature) - ZERO_CELSIUS for face, s in surfaces.items()}
    point = run_entry(panel, exposure, solution)
    if exposure.sunlit:
        cells = fields.domain.region(f"layer{exposure.sunlit.laminate.cell_index}")
        temp_cell = np.average(fields.temperature[cells], weights=fields.volumes[cells])
        output = exposure.sunlit.cells.output(temp_cell)
        point |= means | {
            "temp_mean": sum(means.values()) / 2,
            "temp_cell_mean": temp_cell - ZERO_CELSIUS,
            "temp_cell_max": fields.temperature[cells].max() - ZERO_CELSIUS,
            "power": output * case.module.area,
        }
    else:
        point |= dict.fromkeys([*means, "temp_mean"], case.surface.temperature)
    return point


def _detail(case: Case) -> str:
    surface = "an isothermal panel" if case.surface.irradiance is None else "a sunlit laminate"
    buoyancy = "with" if case.air.buoyancy else "without"
    return (
        f"2D k-omega SST flow round {surface} in a log-law wind, {buoyancy} buoyancy; "
        "temperature solved by FiPy"
    )


def _excess_warnings(case: Case, points: list[dict[str, Any]]) -> list[str]:
    return [
        f"At {point['speed']:g} m/s onto the {point['onto']}, the laminate is within "
        f"{_LEAST_EXCESS:g} K of the air, so h is ill-defined. Give surface.temperature instead."
        for point in points
        if case.surface.irradiance is not None
        and abs(point["temp_mean"] - case.air.temperature) < _LEAST_EXCESS
    ]
