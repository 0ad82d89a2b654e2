"""What an energy study says of a roof: the heat through it, and the modules up its slope."""

from typing import Any

import numpy as np
import pandas as pd

from pvtherm.balance.forcing import open_roof_temperature
from pvtherm.balance.setting import HOUR, PART_STEP, Setting, for_module
from pvtherm.case.schema.case import Case
from pvtherm.outcome import Outcome
from pvtherm.solvers.constants import ZERO_CELSIUS
from pvtherm.solvers.convection.bare_roof import BareRoofLaw
from pvtherm.solvers.lumped.balance import History
from pvtherm.solvers.lumped.forcing import Array
from pvtherm.studies.energy.period import level_warnings
from pvtherm.studies.energy.rows import module_entry


def add_roof(outcome: Outcome, case: Case, setting: Setting, history: History) -> None:
    """Add the heat that enters the building under the uncooled modules, and with none there."""
    # Beside one row the uncovered roof stands for a bare one, but aisles are too sheltered.
    law = BareRoofLaw(case.site.roughness) if setting.mount.gcr else setting.law
    bare = open_roof_temperature(case, setting.mount, law, setting.period)
    entry, series = {}, outcome.tables["timeseries"]
    for name, kelvin in {"covered": history.series["temp_floor"], "bare": bare}.items():
        surface = kelvin - ZERO_CELSIUS
        inward = (surface - case.roof.temperature_inside) / case.roof.resistance
        entry[name] = _through(setting, inward) | {"temp_max": float(surface.max())}
        series[f"roof.temp_{name}"] = setting.on_all_records(surface)
        series[f"roof.heat_{name}"] = setting.on_all_records(inward)
    entry["heat_wh_m2"] = {term: joules / HOUR for term, joules in history.floor_totals.items()}
    outcome.summary["roof"] = entry


def _through(setting: Setting, inward: Array) -> dict[str, float]:
    heat = setting.span_means(inward) * setting.forcing.duration / HOUR
    return {
        "heat_in_wh_m2": float(heat.clip(min=0).sum()),
        "heat_out_wh_m2": float(-heat.clip(max=0).sum()),
        "heat_in_max": float(inward.max()),
    }


def modules_up_slope(setting: Setting) -> tuple[list[dict[str, Any]], pd.DataFrame]:
    """Each uncooled module's totals, from the eaves up, and the table of their temperatures."""
    entries, count = [], setting.mount.modules
    columns: dict[str, Any] = {"time": setting.weather.table.index}
    for module in range(1, count + 1):
        entry, series = module_entry(for_module(setting, module), PART_STEP)
        middle = (module - 0.5) / count * setting.mount.chord
        entries.append({"module": module, "position": middle} | entry)
        columns |= {f"module{module}.{name}": values for name, values in series.items()}
    return entries, pd.DataFrame(columns)


def add_slope(outcome: Outcome, setting: Setting) -> None:
    """Add the modules up the slope, and warn if one needs a higher level than their mean."""
    entries, outcome.tables["slope"] = modules_up_slope(setting)
    outcome.summary["slope"] = entries
    if setting.law.resolves_ends:  # each module is then judged by itself
        return
    mean = outcome.summary["designs"]["uncooled"]
    hottest = entries[int(np.argmax([entry["t98"] or 0.0 for entry in entries]))]
    name = f"Module {hottest['module']} up the slope"
    outcome.warnings += level_warnings(name, hottest["t98"], mean["t98"])
