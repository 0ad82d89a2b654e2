"""The fins study: a plate-fin sink from two coupled sections, beside the correlations."""

from functools import partial
from typing import Any

import numpy as np

from pvtherm.case.schema.case import Case
from pvtherm.coupling.comparison import compare, user_curves
from pvtherm.coupling.duct import runs
from pvtherm.coupling.duct.runs import Solved
from pvtherm.coupling.field_results import as_meshio
from pvtherm.coupling.numerics import mesh_study
from pvtherm.outcome import Outcome
from pvtherm.runtime.context import Context
from pvtherm.solvers.errors import ANOTHER_MESH, ConvergenceError
from pvtherm.solvers.problems.duct.duct import Duct
from pvtherm.solvers.problems.sink import correlations
from pvtherm.solvers.problems.sink.cross_section import CrossSection, solve_cross_section
from pvtherm.solvers.problems.sink.sink import Sink
from pvtherm.studies.fins.check import check, run_of, sinks_of

Point = dict[str, Any]

METHOD = (
    "Two coupled 2D sections stand for the sink. The one along the flow holds the air and two half "
    "fins, each at its mean temperature over the height and fed from the base; it gives h, on fin "
    "less entering air temperature, and the pressure drop. The one across the flow holds the base, "
    "the metal and the air, from which the stream takes heat at the rate that gives that h; it "
    "gives the efficiency, the conductance and the feed. Every passage is taken to be alike and "
    "closed over the tips, so no air bypasses the fins or enters from above. With a fan the two "
    "outermost faces lie against the duct; without one they are lone plates. Radiation is left out."
)
_SETTLED = 1e-3  # change of the fins' temperature, over the base's excess
_MOST_PASSES = 8
_CHOKED = 0.97  # the air's warming, over the base's excess


def run(case: Case, context: Context) -> Outcome:
    """Solve every point of the case. The first one is the summary's `field` and `correlation`."""
    warnings = check(case, context)
    sinks = list(sinks_of(case).items())
    parts = context.map(partial(_solve, case, sinks), range(len(sinks)), "Fin fields")
    points = [part.summary for part in parts]
    outcome = runs.merged(parts, warnings)
    _, first = sinks[0]
    shape = {"width", "length", "fin_count", "fin_thickness", "fin_height", "conductivity"}
    outcome.summary = {
        "field": points[0]["field"],
        "correlation": points[0]["correlation"],
        "points": points,
        "sink": case.fins.model_dump(include=shape) | {"spacing": first.spacing},
        "temp_air": case.air.temperature,
        "method": METHOD,
        "comparisons": _comparisons(case, points),
        "sources": _sources(points),
    }
    return outcome


def _solve(case: Case, sinks: list[tuple[str, Sink]], index: int) -> Outcome:
    label, sink = sinks[index]
    with runs.solving(label):
        along, across = _couple(case, label, sink)
        levels = [
            (level, across if level is along else _across(sink, level, refine))
            for refine, level in runs.on_each_mesh(case, along).items()
        ]
    outcome, name = Outcome(), f"fins-{index + 1}"
    duct = along.reading.duct
    found = correlations.candidates(sink, duct)
    best = {"name": found[0].name, "range": found[0].range, "in_range": bool(found[0].in_range)}
    point = outcome.summary = {
        "label": label,
        "temp_base": case.air.temperature + sink.excess,
        "reynolds" if sink.speed else "elenbaas": correlations.flow_number(sink, duct),
        "field": _by_field(case, sink, along, across),
        "correlation": correlations.by_correlation(sink, case.fins.fin_count, duct) | best,
        "correlations": [each._asdict() for each in found],
        **runs.run_entry(along),
        **runs.save_run(outcome, name, along),
        "cross_section": _save_across(outcome, f"{name}-across", sink, across),
    }
    if case.mesh.study:
        entries = [_by_field(case, sink, *level) | runs.run_entry(level[0]) for level in levels]
        names = ["h", "efficiency", "conductance"]
        if sink.speed:
            names.append("pressure_drop")
        point["mesh_study"] = mesh_study(entries, names, {})
    outcome.warnings = runs.run_warnings(case, along) + _warnings(sink, duct, point)
    return outcome


def _couple(case: Case, label: str, sink: Sink) -> tuple[Solved, CrossSection]:
    """Solve the sections in turn, until the feed no longer moves the fins' temperature."""
    along = None
    duct = run_of(case, label, sink).first_guess()
    guess = correlations.candidates(sink, duct)[0].nusselt
    across = solve_cross_section(sink, duct.fluid, guess, case.mesh.refine)
    for _ in range(_MOST_PASSES):
        feed = across.feed
        along = runs.solve_run(case, run_of(case, label, sink, feed), along)
        across = _across(sink, along, case.mesh.refine)
        if abs(across.feed / feed - 1) * (1 - across.efficiency) * across.efficiency < _SETTLED:
            return along, across
    raise ConvergenceError(f"the two sections of the fins did not come to agree. {ANOTHER_MESH}")


def _nusselt(along: Solved) -> float:
    """On the spacing, and on the fins' faces, which stand in for their leading ends too."""
    reading, duct = along.reading, along.reading.duct
    h = reading.heat / (2 * duct.length * reading.wall_excess)
    return h * duct.gap / duct.fluid.conductivity


def _across(sink: Sink, along: Solved, refine: float) -> CrossSection:
    return solve_cross_section(sink, along.reading.duct.fluid, _nusselt(along), refine)


def _by_field(case: Case, sink: Sink, along: Solved, across: CrossSection) -> dict[str, Any]:
    reading, duct = along.reading, along.reading.duct
    air, passages = duct.fluid, case.fins.fin_count - 1
    mass_flow = air.density * reading.speed * sink.spacing * sink.height
    # The section across the flow does not know that a stream can be warmed only so far.
    passage = min(across.conductance * sink.length, mass_flow * air.heat_capacity)
    conductance = passages * passage + (0.0 if sink.speed else correlations.outer_faces(sink, duct))
    pressure_drop = None
    if sink.speed:
        pressure_drop = reading.pressure_drop + correlations.end_wall_friction(sink, duct)
    entering = run_of(case, "", sink).entering.fluid
    return {
        "h": _nusselt(along) * air.conductivity / sink.spacing,
        "efficiency": across.efficiency,
        "conductance": conductance,
        "heat": conductance * sink.excess,
        "pressure_drop": pressure_drop,
        "nusselt": _nusselt(along),
        "speed": reading.speed * air.density / entering.density,
        "mass_flow": passages * mass_flow,
        "temp_outlet": case.air.temperature + sink.excess * passage / mass_flow / air.heat_capacity,
    }


def _save_across(outcome: Outcome, name: str, sink: Sink, across: CrossSection) -> dict[str, Any]:
    fields = across.solution.fields
    mesh = as_meshio(fields)
    metal = np.zeros(len(fields.volumes))
    metal[fields.domain.region("metal")] = 1
    mesh.cell_data = {"temperature": mesh.cell_data["temperature"], "solid": [metal]}
    outcome.fields[f"fields/{name}"] = mesh
    return {
        "field_file": f"fields/{name}.vtu",
        "frame": [-sink.thickness / 2, sink.spacing + sink.thickness / 2, 0.0, sink.height],
        "cells": len(metal),
        "balance_error": fields.balance_error(),
    }


def _warnings(sink: Sink, duct: Duct, point: Point) -> list[str]:
    correlation, warnings = point["correlation"], []
    warming = 1 - (point["temp_base"] - point["field"]["temp_outlet"]) / sink.excess
    if not sink.speed and warming > _CHOKED:
        warnings.append(
            "The passages are so narrow that the air leaves at nearly the base's temperature. "
            "Fewer fins would do better; and open tips, which are not modelled, let in more air."
        )
    if not correlation["in_range"]:
        warnings.append(
            f"{correlation['name']} is out of its range ({correlation['range']}). The field "
            "result does not rest on it."
        )
    if correlations.buoyancy_matters(sink, duct):
        warnings.append(
            "The fan is so weak that buoyancy would matter, and it is left out. Compare with "
            "fins.airflow = 0."
        )
    return warnings


def _comparisons(case: Case, points: list[Point]) -> list[dict[str, Any]]:
    """Nu against Re* and against El. Laminar and turbulent runs stand apart."""
    groups: dict[tuple[bool, str], list[Point]] = {}
    for point in points:
        groups.setdefault(("reynolds" in point, point["model"]), []).append(point)
    comparisons = []
    for (forced, model), group in groups.items():
        variable = "reynolds" if forced else "elenbaas"
        group = sorted(group, key=lambda point: point[variable])
        x, nusselt = [p[variable] for p in group], [p["field"]["nusselt"] for p in group]
        curves = runs.curves_of(group)
        curves += user_curves(case, "Re" if forced else "Ra", x, group[0]["prandtl"])
        title = f"{'Forced' if forced else 'Natural'} convection between the fins, "
        title += "laminar" if model == "laminar" else "turbulent"
        comparisons.append(compare(title, "Re*" if forced else "El", "Nu", x, nusselt, curves))
    return comparisons


def _sources(points: list[Point]) -> list[dict[str, str]]:
    names = " and ".join(dict.fromkeys(point["correlation"]["name"] for point in points))
    sources = [
        ("field h", "field", runs.field_detail(points)),
        ("field efficiency, conductance", "field", "conduction across metal and air, by FiPy"),
        ("correlation h, efficiency", "correlation", f"{names}; tanh(mH)/(mH)"),
    ]
    if any("reynolds" in point for point in points):
        detail = "developed flow in a rectangular duct; it is in both pressure drops"
        sources.append(("friction on the base and over the tips", "correlation", detail))
    if any("elenbaas" in point for point in points):
        sources.append(("h of the two outermost faces", "correlation", "Churchill and Chu"))
    return [dict(zip(("quantity", "kind", "detail"), row, strict=True)) for row in sources]
