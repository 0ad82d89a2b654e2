"""Sizing: the lightest design that holds a cell temperature, or the one that gains most."""

from functools import reduce
from typing import Any

from pvtherm.context import Context
from pvtherm.errors import InputError
from pvtherm.outcome import Outcome
from pvtherm.schema.case import Case
from pvtherm.schema.cooling import Circuit, Coefficients
from pvtherm.schema.loop import Loop
from pvtherm.studies.cooling_check import AnyDesign
from pvtherm.studies.cooling_rig import gather_materials
from pvtherm.studies.cooling_run import CooledRun, resistances, run_cooled, run_warnings, sources
from pvtherm.studies.energy_setting import prepare
from pvtherm.studies.loop import steady_setting
from pvtherm.studies.size_search import GENERATIONS, Search, check_any, peak_temperature, shortened
from pvtherm.studies.size_variables import variables
from pvtherm.studies.size_verdict import limiting, verdict

_CORRECTIONS = 3  # further searches, each aimed off by the last one's error


def run(case: Case, context: Context) -> Outcome:
    """Search with correlations, then refine and confirm the answer with field coefficients."""
    name, table, design = _chosen(case)
    varied = variables(design, case)
    check_any(table, design, case)
    setting = steady_setting(case, context) if isinstance(design, Loop) else prepare(case, context)
    final: Coefficients = "field" if case.size.confirm else "correlation"

    def solve(trial: AnyDesign, coefficients: Coefficients) -> CooledRun:
        materials = gather_materials(trial, case, context, setting, coefficients)
        return run_cooled(trial, case, setting, materials)

    start = answer = solve(design, "correlation")
    search, target = shortened(Search(design, case, varied, setting), start), case.size.temp_cell
    for attempt in range(1 + _CORRECTIONS):
        error = peak_temperature(answer) - peak_temperature(
            search.run(answer.design, answer.materials)
        )
        aim = None if target is None else target - error - 0.02 * max(attempt - 1, 0)
        with context.progress("Sizing", GENERATIONS) as advance:
            best = search.best(answer.materials, aim, advance)
        hoped = aim is not None and peak_temperature(search.run(best, answer.materials)) <= aim
        answer = solve(best, final)
        narrowly_missed = hoped and target is not None and peak_temperature(answer) > target
        exact = search.setting is setting and not case.size.confirm
        if not narrowly_missed and (attempt > 0 or exact):
            break

    uncooled = (
        None if isinstance(design, Loop) else setting.watt_hours(setting.simulate().electrical)
    )
    figures = _figures(answer, uncooled)
    reached = target is None or figures["temp_cell"] <= target
    values = [
        {"name": key.name, "start": key.start, "low": key.low, "high": key.high, "unit": key.unit}
        | {"value": reduce(getattr, key.name.split("."), best)}
        for key in varied
    ]
    settings = {f"{table}.{entry['name']}": entry["value"] for entry in values}
    if isinstance(best, Circuit) and best.pipe_length != getattr(design, "pipe_length", None):
        settings[f"{table}.pipe_length"] = best.pipe_length
    summary = {
        "study": "size",
        "design": name,
        "goal": "gain" if target is None else "temperature",
        "target": target,
        "reached": reached,
        "verdict": verdict(answer, figures, values, target),
        "variables": values,
        "settings": settings,
        "start": _figures(start, uncooled),
        "search": _figures(solve(best, "correlation"), uncooled),
        "confirmed": figures if case.size.confirm else None,
        "resistances": resistances(answer),
        "limit": limiting(answer).get("name"),
        "sources": sources(answer) + ([] if answer.rig.heat else setting.sources),
    }
    warnings = setting.warnings + check_any(table, best, case) + run_warnings(answer)
    return Outcome(summary, warnings=warnings)


def _chosen(case: Case) -> tuple[str, str, AnyDesign]:
    """The design to size: its name, its table in the case, and itself."""
    name = case.size.design
    if case.study == "loop" and name in (None, "loop"):
        return "loop", "loop", case.loop
    if case.study != "energy" or not case.cooling:
        raise InputError(
            'There is nothing to size: use study = "energy" with a [cooling.NAME] table, or '
            'study = "loop" without size.design.'
        )
    if name is None and len(case.cooling) == 1:
        (name,) = case.cooling
    if name not in case.cooling:
        raise InputError(f"size.design must name the design to size: {', '.join(case.cooling)}.")
    return name, f"cooling.{name}", case.cooling[name]


def _figures(run: CooledRun, uncooled_wh: float | None) -> dict[str, Any]:
    net = run.watt_hours("power") - run.watt_hours("parasitic")
    return {
        "temp_cell": peak_temperature(run),
        "gain_wh": None if uncooled_wh is None else net - uncooled_wh,
        "mass": sum(run.masses.values()),
    }
