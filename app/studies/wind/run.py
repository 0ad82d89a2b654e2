"""The wind study: fields round the rows, for each wind speed, side and yaw."""

from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np

from pvtherm.case.schema.case import Case
from pvtherm.coupling.numerics import control_of, mesh_study, refinements
from pvtherm.coupling.packed import pack, unpack
from pvtherm.coupling.wind import ends
from pvtherm.coupling.wind.exposure import exposure_of, sunlit_roof
from pvtherm.coupling.wind.record import COEFFICIENTS, run_entry, run_name, save_run
from pvtherm.coupling.wind.review import face_comparisons, run_warnings, with_reported_row
from pvtherm.geometry.panel import FACES, Face
from pvtherm.geometry.section.shape import Section
from pvtherm.outcome import Outcome
from pvtherm.runtime.cache import Cache
from pvtherm.runtime.context import Context
from pvtherm.solvers import pulse
from pvtherm.solvers.constants import ZERO_CELSIUS
from pvtherm.solvers.fields.solution import Fields
from pvtherm.solvers.problems.wind import floor
from pvtherm.solvers.problems.wind.exposure import Exposure, wind_name
from pvtherm.solvers.problems.wind.problem import FLOORS
from pvtherm.solvers.problems.wind.sunlit_roof import solve_over_roof
from pvtherm.solvers.problems.wind.tunnel import Tunnel
from pvtherm.studies.wind.check import check
from pvtherm.studies.wind.modules import faces_mesh, module_entries

_KIND = "unfinished-study"
_LEAST_EXCESS = 1.0  # K; a solved face that is nearer to the air's temperature has no useful h


@dataclass(frozen=True)
class _Series:
    """Every speed onto one face at one yaw, on one mesh."""

    case: Case
    onto: Face
    yaw: float
    refine: float
    cache: Cache  # holds each finished run until the whole study is finished

    def key(self, speed: float) -> list[Any]:
        """Of one run in the cache."""
        return [self.case.model_dump(mode="json"), self.onto, self.yaw, self.refine, speed]

    def forget(self) -> None:
        """Take the runs out of the cache, since their fields are large."""
        for speed in self.case.wind.speed:
            self.cache.discard(_KIND, self.key(speed))


def run(case: Case, context: Context) -> Outcome:
    """Solve every wind of the case."""
    outcome, mount = Outcome(warnings=check(case, context)), case.mount
    winds, levels = list(product(case.wind.onto, case.wind.yaw)), refinements(case.mesh)
    # Only runs in 3D are long enough to be worth resuming.
    cache = context.cache(__name__) if case.solves_ends else Cache(None, "")
    work = [_Series(case, *wind, refine, cache) for refine in levels[::-1] for wind in winds]
    at_once = ends.most_at_once(*ends.swept_mesh_of(case, levels[-1])) if case.solves_ends else None
    parts = context.map(_solve, work, "Wind fields", len(work) * len(case.wind.speed), at_once)
    for series in work:
        series.forget()
    points, comparisons = [], []
    for first in range(len(winds)):
        by_mesh = parts[first :: len(winds)][::-1]
        reported = by_mesh[len(by_mesh) // 2]
        outcome.fields |= reported.fields
        outcome.tables |= reported.tables
        by_speed = reported.summary["points"]
        for index, point in enumerate(by_speed if case.mesh.study else ()):
            entries = [part.summary["points"][index] for part in by_mesh]
            point["mesh_study"] = mesh_study(entries, COEFFICIENTS, FLOORS)
        points += by_speed
        comparisons += face_comparisons(case, by_speed, lambda x: exposure_of(case, x).air)
    panel = {"tilt": mount.tilt, "chord": mount.chord, "clearance": mount.clearance}
    if mount.pitch and mount.section().is_array:
        panel["pitch"] = mount.pitch
    panel.update([mount.support.standoff(mount)])
    section = ends.solved_section(case)
    sizes = {"length": section.length, "roof_width": section.width}
    panel |= {name: size for name, size in sizes.items() if size}
    outcome.summary = {
        "points": points,
        "panel": panel,
        "temp_air": case.air.temperature,
        "comparisons": comparisons,
        "sources": [{"quantity": "h_front, h_back", "kind": "field", "detail": _detail(case)}],
    }
    outcome.warnings += run_warnings(case, points) + _excess_warnings(case, points)
    return outcome


def _solve(series: _Series) -> Outcome:
    case, outcome, points = series.case, Outcome(), {}
    speeds = sorted(case.wind.speed, reverse=True)
    exposures = [exposure_of(case, speed, series.yaw, series.onto) for speed in speeds]
    section = ends.solved_section(case, series.onto)
    control, refine = control_of(case.solver), series.refine
    if section.length:
        control, refine = ends.control_with_ends(control), ends.COARSENING * refine
    tunnel = Tunnel(section, exposures, control, refine, case.mesh.domain)
    for speed, exposure in zip(speeds, exposures, strict=True):
        if kept := series.cache.lookup(_KIND, series.key(speed)):
            solved = unpack(kept)
        else:
            solved = _solve_one(series, section, tunnel, exposure, speed)
            if series.cache.folder:
                series.cache.store(_KIND, series.key(speed), pack(solved))
        outcome.fields |= solved.fields
        outcome.tables |= solved.tables
        points[speed] = with_reported_row(case.mount.row, solved.summary, outcome)
        pulse.beat(finished=1)
    outcome.summary["points"] = [points[speed] for speed in case.wind.speed]
    return outcome


def _solve_one(
    series: _Series, section: Section, tunnel: Tunnel, exposure: Exposure, speed: float
) -> Outcome:
    """One wind's point as the summary, with its files unless it only serves a mesh study."""
    case = series.case
    if section.roof and exposure.sunlit:
        solution = solve_over_roof(tunnel, section, exposure, sunlit_roof(case))
    else:
        solution = tunnel.solve(exposure)
    outcome = Outcome(run_entry(section, exposure, solution))
    point, fields = outcome.summary, solution.fields
    for place, row in enumerate(point["rows"]):
        row |= _temperatures(case, section, place, exposure, fields)
        if section.roof:
            row |= _beneath(section, place, exposure, fields)
    if series.refine == case.mesh.refine:
        name = run_name(series.onto, f"{speed:.12g}", series.yaw)
        point |= save_run(outcome, name, section, exposure, solution)
        if section.length:
            outcome.fields[f"faces/{name}"] = faces_mesh(section, exposure, fields)
            point["faces_file"] = f"faces/{name}.vtu"
            point["modules"] = module_entries(case, section, exposure, fields)
    return outcome


def _temperatures(
    case: Case, section: Section, place: int, exposure: Exposure, fields: Fields
) -> dict[str, Any]:
    """Of the row at one place from upwind, with its output if it is sunlit."""
    if not exposure.sunlit:
        return dict.fromkeys(["temp_front", "temp_back", "temp_mean"], case.surface.temperature)
    sunlit = exposure.sunlit[place]
    surfaces = {face: fields.surface(section.boundary(face, place)) for face in FACES}
    means = {f"temp_{face}": s.mean(s.temperature) - ZERO_CELSIUS for face, s in surfaces.items()}
    cells = fields.domain.region(section.boundary(f"layer{sunlit.laminate.cell_index}", place))
    temp_cell = np.average(fields.temperature[cells], weights=fields.volumes[cells])
    return means | {
        "temp_mean": sum(means.values()) / 2,
        "temp_cell_mean": temp_cell - ZERO_CELSIUS,
        "temp_cell_max": fields.temperature[cells].max() - ZERO_CELSIUS,
        "power": sunlit.cells.output(temp_cell) * case.module.area,
    }


def _beneath(section: Section, place: int, exposure: Exposure, fields: Fields) -> dict[str, Any]:
    """The roof under one row, and the flow through a pitched roof's gap."""
    roof, temp_air = floor.on_floor(section, fields, place), exposure.temp_air - ZERO_CELSIUS
    entry = {"temp_roof": temp_air + roof.excess, "h_roof": roof.flux / roof.excess}
    if not section.building:
        return entry
    panel, (flow, warming) = section.panels[0], floor.gap_flow(section, fields)
    gap = section.over_floor(panel.at(0))[1] - panel.thickness / 2
    return entry | {
        "gap_flow": flow * exposure.air.density,
        "gap_speed": flow / float(gap),
        "gap_warming": warming,
    }


def _detail(case: Case) -> str:
    surface = "an isothermal panel" if case.surface.irradiance is None else "a sunlit laminate"
    if case.mount.deep or case.mount.row_count > 1:
        surface += f" in each of {case.mount.rows or 'endless'} rows,"
    if case.mount.support.is_building:
        surface += " over its roof,"
    buoyancy = "with" if case.air.buoyancy else "without"
    return (
        f"{3 if case.solves_ends else 2}D k-omega SST flow round {surface} in a log-law wind, "
        f"{buoyancy} buoyancy; temperature solved by FiPy"
    )


def _excess_warnings(case: Case, points: list[dict[str, Any]]) -> list[str]:
    return [
        f"At {wind_name(point['speed'], point['onto'], point['yaw'])}, the laminate is within "
        f"{_LEAST_EXCESS:g} K of the air, so h is ill-defined. Give surface.temperature instead."
        for point in points
        if case.surface.irradiance is not None
        and abs(point["temp_mean"] - case.air.temperature) < _LEAST_EXCESS
    ]
