"""Each row of an array through the weather, uncooled."""

import pandas as pd

from pvtherm.balance.setting import Setting, for_row
from pvtherm.case.schema.case import Case
from pvtherm.outcome import Outcome
from pvtherm.runtime.context import Context
from pvtherm.solvers import pulse
from pvtherm.solvers.constants import ZERO_CELSIUS
from pvtherm.studies.energy.equivalents import equivalent_models
from pvtherm.studies.energy.period import irradiation, temperatures


def add_rows(outcome: Outcome, case: Case, lead: Setting, context: Context) -> None:
    """Add each row's totals for one module, and the table of its temperature and power."""
    entries, columns = [], {"time": lead.weather.table.index}
    with context.progress("Rows", lead.mount.count):
        for row in range(1, lead.mount.count + 1):
            setting = for_row(case, lead, row)
            history = setting.simulate()
            temp_cell = history.rows["temp_cell"] - ZERO_CELSIUS
            energy = setting.watt_hours(history.electrical)
            entries.append(
                {
                    "row": row,
                    "energy_wh": energy,
                    "thermal_loss_wh": setting.watt_hours(history.reference) - energy,
                    **temperatures(setting, temp_cell),
                    "irradiation_wh_m2": irradiation(setting),
                    "equivalent_models": equivalent_models(case, setting),
                }
            )
            columns[f"row{row}.temp_cell"] = lead.on_all_rows(temp_cell)
            columns[f"row{row}.power"] = lead.on_all_rows(history.rows["electrical"] * lead.area)
            pulse.beat(finished=1)
    outcome.summary |= {"row": lead.mount.row, "rows": entries}
    outcome.tables["rows"] = pd.DataFrame(columns)
