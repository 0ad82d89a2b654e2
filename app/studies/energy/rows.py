"""Each row of an array through the weather, uncooled."""

from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any

import pandas as pd

from pvtherm.balance.setting import Setting, for_row
from pvtherm.case.schema.case import Case
from pvtherm.outcome import Outcome
from pvtherm.runtime.context import Context
from pvtherm.solvers import pulse
from pvtherm.solvers.constants import ZERO_CELSIUS
from pvtherm.solvers.lumped.balance import LONGEST_STEP
from pvtherm.studies.energy.equivalents import equivalent_models
from pvtherm.studies.energy.period import irradiation, level_warnings, temperatures


def add_rows(outcome: Outcome, case: Case, reported: Setting, context: Context) -> None:
    """Add each row's totals for one module, and the table of its temperature and power."""
    entries, columns = [], {"time": reported.weather.table.index}
    numbers = range(1, reported.mount.row_count + 1)
    # The time loop is compiled, and lets other threads run.
    with context.progress("Rows", len(numbers)), ThreadPoolExecutor(context.jobs) as pool:
        for entry, series in pool.map(partial(_one_row, case, reported), numbers):
            entries.append(entry)
            columns |= series
            pulse.beat(finished=1)
    outcome.summary |= {"row": reported.mount.row, "rows": entries}
    outcome.tables["rows"] = pd.DataFrame(columns)
    hottest = max(entries, key=lambda entry: entry["t98"] or 0.0)
    name, reported = f"Row {hottest['row']}", outcome.summary["designs"]["uncooled"]["t98"]
    outcome.warnings += level_warnings(name, hottest["t98"], reported)


def _one_row(case: Case, reported: Setting, row: int) -> tuple[dict[str, Any], dict[str, Any]]:
    setting = for_row(case, reported, row)
    entry, series = module_entry(setting)
    entry = {"row": row} | entry | {"equivalent_models": equivalent_models(case, setting)}
    return entry, {f"row{row}.{name}": values for name, values in series.items()}


def module_entry(
    setting: Setting, step: float = LONGEST_STEP
) -> tuple[dict[str, Any], dict[str, Any]]:
    """One uncooled module's totals, and its temperature and power in every record of weather."""
    history = setting.simulate(step)
    temp_cell = history.series["temp_cell"] - ZERO_CELSIUS
    energy = setting.watt_hours(history.electrical)
    entry = {
        "energy_wh": energy,
        "thermal_loss_wh": setting.watt_hours(history.reference) - energy,
        **temperatures(setting, temp_cell),
        "irradiation_wh_m2": irradiation(setting),
    }
    series = {"temp_cell": temp_cell, "power": history.series["electrical"] * setting.area}
    return entry, {name: setting.on_all_records(x) for name, x in series.items()}
