"""Sizing a roof's gap: the least that holds the hottest module to a T98, or to a peak."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.interpolate import PchipInterpolator

from pvtherm.balance.setting import Setting, prepare
from pvtherm.case.schema.case import Case
from pvtherm.geometry.mounting.support import LEAST_GAP
from pvtherm.outcome import Outcome
from pvtherm.runtime.context import Context
from pvtherm.studies.energy.modules import each_module
from pvtherm.studies.energy.period import level_warnings
from pvtherm.studies.energy.roof import modules_up_slope
from pvtherm.studies.energy.rows import module_entry
from pvtherm.studies.size.check import GAP, gap_bounds, gap_goal, with_gap
from pvtherm.studies.size.gap_rules import published_rules
from pvtherm.studies.table import ignored_tables
from pvtherm.weather.load import load_weather

MOST_LAWS = 7
_STEP = LEAST_GAP  # m, to which a gap is built
_NEAR = 0.15  # K; two meshes of one roof differ by as much

Trial = dict[str, Any]


def run(case: Case, context: Context) -> Outcome:
    """Run the weather at a handful of gaps, each with its own field law."""
    (low, high), weather = gap_bounds(case), load_weather(case, context.folder)
    key, target = gap_goal(case, weather)
    trials: dict[float, Trial] = {}
    settings: dict[float, Setting] = {}

    def hottest(gap: float) -> float:
        tried = with_gap(case, gap)
        settings[gap] = prepare(tried, context, weather)
        trials[gap] = {"gap": gap} | trial(tried, settings[gap], context)
        return float(trials[gap][f"{key}_hottest"])

    gap = least_gap(hottest, low, high, target)
    reached = trials[gap][f"{key}_hottest"] <= target
    summary = {
        "study": "size",
        "design": GAP,
        "goal": "t98" if key == "t98" else "temperature",
        "target": target,
        "reached": reached,
        "verdict": _verdict(trials, gap, key, target),
        "gap": gap,
        "settings": {"mounting.gap": gap},
        "trials": [trials[tried] for tried in sorted(trials)],
        "rules": published_rules(settings[gap], high),
        "sources": settings[gap].sources,
        "weather": {"assumed": settings[gap].assumed},
    }
    if ends := settings[gap].evidence.summary.get("ends"):
        summary["ends"] = ends
    warnings = ignored_tables(case)
    if case.cooling:
        warnings.append("The gap is sized for the uncooled module: [cooling] is ignored.")
    unrated = level_warnings("The hottest module", trials[gap].get("t98_hottest"))
    return Outcome(summary, warnings=warnings + settings[gap].warnings + unrated)


def least_gap(
    temperature: Callable[[float], float], low: float, high: float, target: float
) -> float:
    """The least gap tried whose `temperature` meets the target, or else the coolest.

    Each new trial is where a monotone curve through the others crosses the target.
    """
    first = _buildable(low + (high - low) / 5)
    found = {gap: temperature(gap) for gap in dict.fromkeys((high, min(first, high), low))}
    while holding := [gap for gap in found if found[gap] <= target]:
        upper = min(holding)
        lower = max((gap for gap in found if gap < upper), default=upper)
        near = target - found[upper] < _NEAR and upper - lower < upper / 4
        if upper - lower < 1.5 * _STEP or near or len(found) == MOST_LAWS:
            return upper
        between = np.arange(_buildable(lower + _STEP / 2), upper - _STEP / 2, _STEP)
        expected = PchipInterpolator(*zip(*sorted(found.items()), strict=True))(between)
        gap = _buildable(min(between[expected <= target], default=between[-1]))
        found[gap] = temperature(gap)
    return min(found, key=found.__getitem__)


def trial(case: Case, setting: Setting, context: Context) -> Trial:
    """The array's mean module, and the temperatures of its hottest."""
    mean = module_entry(setting)[0]
    if setting.law.resolves_ends:
        each = each_module(case, setting, context)
    else:
        each = modules_up_slope(setting)[0] if setting.mount.modules > 1 else []
    keys = [key for key in ("t98", "temp_cell_max") if mean[key] is not None]
    return mean | {f"{key}_hottest": max(entry[key] for entry in [mean, *each]) for key in keys}


def _buildable(gap: float) -> float:
    return round(math.ceil(gap / _STEP - 1e-6) * _STEP, 6)


def _verdict(trials: dict[float, Trial], gap: float, key: str, target: float) -> str:
    what = "T98" if key == "t98" else "peak"

    def stated(tried: float) -> str:
        where = f"a gap of {tried * 1e3:g} mm" if tried else "no gap"
        hottest = trials[tried][f"{key}_hottest"]
        return f"With {where}, the hottest module's {what} is {hottest:.1f} C"

    if trials[gap][f"{key}_hottest"] > target:
        return f"A {what} of {target:g} C is out of reach within the bounds. {stated(gap)}."
    if not (narrower := [tried for tried in trials if tried < gap]):
        return f"A {what} of {target:g} C is held at the least gap allowed. {stated(gap)}."
    return (
        f"A {what} of {target:g} C needs a gap of {gap * 1e3:g} mm. {stated(gap)}. "
        f"{stated(max(narrower))}."
    )
