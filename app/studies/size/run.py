"""Sizing: the lightest design that holds a cell temperature, or the one that gains most."""

import math
from functools import reduce
from typing import Any

from pvtherm.balance.coolers.account import resistances, sources
from pvtherm.balance.coolers.checks import AnyDesign
from pvtherm.balance.coolers.materials import gather_materials
from pvtherm.balance.coolers.run import CooledRun, run_cooled
from pvtherm.balance.coolers.warnings import faults, run_warnings
from pvtherm.balance.setting import prepare
from pvtherm.case.schema.case import Case
from pvtherm.case.schema.cooling import Circuit, Coefficients
from pvtherm.case.schema.loop import Loop
from pvtherm.outcome import Outcome
from pvtherm.runtime.context import Context
from pvtherm.solvers.constants import ZERO_CELSIUS
from pvtherm.studies.loop.run import steady_setting
from pvtherm.studies.size import gap
from pvtherm.studies.size.check import check_any, chosen_design, sizes_gap
from pvtherm.studies.size.search import GENERATIONS, Search, peak_temperature, shortened
from pvtherm.studies.size.variables import variables
from pvtherm.studies.size.verdict import limiting, verdict
from pvtherm.studies.table import ignored_tables

_CORRECTIONS = 6  # further searches, each aimed off by the last one's error
_MARGIN = 0.02  # K, added to the aim after a narrow miss; it triples with each further one


def run(case: Case, context: Context) -> Outcome:
    """Search with correlations, then refine and confirm the answer with field coefficients."""
    if sizes_gap(case):
        return gap.run(case, context)
    name, table, design = chosen_design(case)
    varied = variables(design, case)
    check_any(table, design, case)
    setting = steady_setting(case, context) if isinstance(design, Loop) else prepare(case, context)
    search, target = Search(design, case, varied, setting), case.size.temp_cell
    start = _solve(design, search, context, "correlation")
    answer = _find(search, start, context)
    best, uncooled, uncooled_peak = answer.design, None, math.inf
    if not isinstance(design, Loop):
        bare = setting.simulate()
        uncooled = setting.watt_hours(bare.electrical)
        uncooled_peak = float(bare.series["temp_cell"].max()) - ZERO_CELSIUS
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
    if (judged := _final_coefficients(case)) != design.coefficients:
        settings[f"{table}.coefficients"] = judged
    summary = {
        "study": "size",
        "design": name,
        "goal": "gain" if target is None else "temperature",
        "target": target,
        "reached": reached,
        "faults": list(faults(answer)),
        "verdict": verdict(answer, figures, values, target, uncooled_peak),
        "variables": values,
        "settings": settings,
        "start": _figures(start, uncooled),
        "search": _figures(_solve(best, search, context, "correlation"), uncooled),
        "confirmed": figures if case.size.confirm else None,
        "resistances": resistances(answer),
        "weather": {"assumed": setting.assumed},
        "limit": limiting(answer).get("name"),
        "sources": sources(answer) + ([] if answer.rig.heat else setting.sources),
    }
    warnings = setting.warnings + check_any(table, best, case) + run_warnings(answer)
    return Outcome(summary, warnings=ignored_tables(case) + warnings)


def _final_coefficients(case: Case) -> Coefficients:
    return "field" if case.size.confirm else "correlation"


def _solve(
    design: AnyDesign, search: Search, context: Context, coefficients: Coefficients
) -> CooledRun:
    """Run a design as `pvtherm run` would, with these coefficients."""
    materials = gather_materials(design, search.case, context, search.setting, coefficients)
    with context.progress("Running a design"):
        return run_cooled(design, search.case, search.setting, materials)


def _find(search: Search, start: CooledRun, context: Context) -> CooledRun:
    """Search quickly, solve the result in full, and search again with what that has shown.

    Each later search has the last answer's laws, and aims off by the quick model's error on it.
    """
    size, quick, answer = search.case.size, shortened(search, start), start
    target = math.inf if size.temp_cell is None else size.temp_cell
    for attempt in range(1 + _CORRECTIONS):
        materials = answer.materials
        error = peak_temperature(answer) - peak_temperature(quick.run(answer.design, materials))
        aim = target - error - (_MARGIN * 3 ** (attempt - 2) if attempt > 1 else 0.0)
        with context.progress("Sizing", GENERATIONS):
            best = quick.best(materials, None if size.temp_cell is None else aim)
        answer = _solve(best, search, context, _final_coefficients(search.case))
        hoped = peak_temperature(quick.run(best, materials)) <= aim
        settled = attempt > 0 or (quick is search and not size.confirm)
        if settled and not (hoped and peak_temperature(answer) > target):
            break
    return answer


def _figures(run: CooledRun, uncooled_wh: float | None) -> dict[str, Any]:
    return {
        "temp_cell": peak_temperature(run),
        "gain_wh": None if uncooled_wh is None else run.net_wh - uncooled_wh,
        "mass": sum(run.masses.values()),
    }
