"""The channel study: flow and heat between parallel plates, beside the correlations."""

from functools import partial
from typing import Any

import numpy as np

from pvtherm.case.schema.case import Case
from pvtherm.coupling.comparison import compare, user_curves
from pvtherm.coupling.duct import runs
from pvtherm.coupling.duct.runs import Solved
from pvtherm.coupling.numerics import mesh_study
from pvtherm.outcome import Outcome
from pvtherm.runtime.context import Context
from pvtherm.solvers.constants import ZERO_CELSIUS
from pvtherm.solvers.problems.duct import correlations
from pvtherm.solvers.problems.duct.duct import Sheet
from pvtherm.solvers.problems.duct.regime import Run
from pvtherm.studies.channel.check import check_setup
from pvtherm.studies.channel.points import liquid_of, runs_of
from pvtherm.studies.channel.warnings import point_warnings

Point = dict[str, Any]

_DIRECTIONS = {1: "up", 0: "level", -1: "down"}


def run(case: Case, context: Context) -> Outcome:
    """Solve every point of the case."""
    warnings = check_setup(case, context)
    indices = range(len(runs_of(case, context)))
    parts = context.map(partial(_solve, case, context), indices, "Channel fields")
    channel, points = case.channel, [part.summary for part in parts]
    outcome = runs.merged(parts, warnings)
    outcome.summary = {
        "points": points,
        "channel": {
            **channel.model_dump(include={"gap", "length", "width", "tilt"}),
            "flow": channel.regime,
            "fluid": channel.fluid.name if channel.fluid else "air",
        },
        "comparisons": _comparisons(case, points),
        "sources": _sources(points),
    }
    return outcome


def _solve(case: Case, context: Context, index: int) -> Outcome:
    posed = runs_of(case, context)[index]
    with runs.solving(posed.label):
        solved = runs.solve_run(case, posed)
        levels = runs.on_each_mesh(case, solved).values()
    outcome = Outcome()
    point = outcome.summary = _point(case, posed, solved)
    point |= runs.save_run(outcome, f"channel-{index + 1}", solved)
    if case.mesh.study:
        names = ["nusselt_field", "friction_factor" if solved.reading.duct.speed else "mass_flow"]
        entries = [_point(case, posed, level) for level in levels]
        point["mesh_study"] = mesh_study(entries, names, {})
    outcome.warnings = point_warnings(case, liquid_of(case, context), solved, point)
    return outcome


def _point(case: Case, posed: Run, solved: Solved) -> Point:
    reading, width = solved.reading, case.channel.width
    duct, fluid = reading.duct, reading.duct.fluid
    found = correlations.candidates(reading)
    best = next((candidate for candidate in found if candidate.in_range), found[0])
    tilt = case.channel.tilt if duct.tilt is None else duct.tilt
    through = not np.isnan(reading.dynamic_pressure)
    speed = reading.speed if through else 0.0
    mass_flow = fluid.density * abs(speed) * duct.gap * width
    rise = reading.heat * width / (mass_flow * fluid.heat_capacity) if through else np.nan
    walls = np.concatenate([wall.temperature for wall in reading.walls.values()])
    return {
        "label": posed.label,
        "gap": duct.gap,
        "speed": mass_flow / (posed.entering.fluid.density * duct.gap * width),
        "direction": _DIRECTIONS[np.sign(speed * tilt)],
        "reynolds": duct.reynolds(abs(speed)),
        "elenbaas": None if duct.tilt is None else correlations.elenbaas_number(reading),
        "nusselt_field": reading.nusselt,
        "nusselt_correlation": best.nusselt,
        "nusselt_basis": correlations.nusselt_basis(duct),
        "correlation": best.name,
        "correlation_range": best.range,
        "in_range": bool(best.in_range),
        "correlations": [candidate._asdict() for candidate in found],
        "h": reading.nusselt * fluid.conductivity / (duct.gap * (2 if duct.speed else 1)),
        "heat": reading.heat * width,
        "mass_flow": mass_flow,
        "pressure_drop": reading.pressure_drop if duct.speed else reading.drag,
        "buoyancy": reading.buoyancy,
        "friction_factor": reading.friction_factor,
        "friction_correlation": correlations.friction_correlation(reading),
        "temp_inlet": duct.temp_inlet - ZERO_CELSIUS,
        "temp_outlet": duct.temp_inlet + rise - ZERO_CELSIUS,
        "temp_wall_mean": duct.temp_inlet + reading.wall_excess - ZERO_CELSIUS,
        "temp_wall_max": walls.max() - ZERO_CELSIUS,
        **_cell_temperatures(solved),
        **runs.run_entry(solved),
    }


def _cell_temperatures(solved: Solved) -> dict[str, float]:
    fields = solved.solution.fields
    regions = [
        fields.domain.region(f"{plate}{side.source}")
        for plate, side in solved.reading.duct.sides.items()
        if isinstance(side, Sheet)
    ]
    if not regions:
        return {}
    cells = np.concatenate(regions)
    celsius = fields.temperature[cells] - ZERO_CELSIUS
    mean = np.average(celsius, weights=fields.volumes[cells])
    return {"temp_cell_mean": float(mean), "temp_cell_max": celsius.max()}


def _comparisons(case: Case, points: list[Point]) -> list[dict[str, Any]]:
    """Nu against El, or against Re for each gap. Laminar and turbulent runs stand apart."""
    channel = case.channel
    several_flows = len(channel.speed or channel.mass_flow or []) > 1
    by_reynolds = channel.regime == "forced" or (channel.regime == "mixed" and several_flows)
    groups: dict[str, list[Point]] = {}
    for point in points:
        title = f"{channel.regime.capitalize()} convection, "
        title += "laminar" if point["model"] == "laminar" else "turbulent"
        if by_reynolds and several_flows and len(channel.gap) > 1:
            title += f", gap {point['gap'] * 1e3:g} mm"
        groups.setdefault(title, []).append(point)
    return [_comparison(case, title, group, by_reynolds) for title, group in groups.items()]


def _comparison(case: Case, title: str, points: list[Point], by_reynolds: bool) -> dict[str, Any]:
    variable = "reynolds" if by_reynolds else "elenbaas"
    points = sorted(points, key=lambda point: point[variable])
    x, nusselt = ([point[name] for point in points] for name in (variable, "nusselt_field"))
    prandtl = float(np.mean([point["prandtl"] for point in points]))
    curves = runs.curves_of(points) + user_curves(case, "Re" if by_reynolds else "Ra", x, prandtl)
    return compare(title, "Re" if by_reynolds else "El", "Nu", x, nusselt, curves)


def _sources(points: list[Point]) -> list[dict[str, str]]:
    used = dict.fromkeys(f"{p['correlation']} ({p['correlation_range']})" for p in points)
    friction = "96/Re, then Blasius; with the entrance's loss unless the inlet is developed"
    solved = runs.field_detail(points)
    return [
        {"quantity": "nusselt_field, friction_factor", "kind": "field", "detail": solved},
        {"quantity": "nusselt_correlation", "kind": "correlation", "detail": "; ".join(used)},
        {"quantity": "friction_correlation", "kind": "correlation", "detail": friction},
    ]
