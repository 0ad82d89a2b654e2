"""What a reader of an energy study's numbers should be told."""

from typing import Any

import numpy as np

from pvtherm.balance.setting import HOUR, Setting
from pvtherm.case.schema.case import Case
from pvtherm.solvers.constants import ZERO_CELSIUS
from pvtherm.solvers.convection.flow import Flow
from pvtherm.solvers.lumped.balance import History
from pvtherm.solvers.properties.air import air_properties
from pvtherm.solvers.surroundings.infrared import measured_infrared
from pvtherm.weather.readings import readings_of

MATERIAL_SHARE = 0.05
MOST_RECORDS_EXAMINED = 50_000
HOTTEST_USUAL_CELL = 95.0  # C


def run_warnings(
    case: Case, setting: Setting, history: History, period: dict[str, Any]
) -> list[str]:
    """Warn of missing time, coarse or doubtful weather, and laws used beyond their range."""
    warnings = _coverage(period) + model_warnings(setting, history)
    if setting.weather.step > 1.01 * HOUR and period["hours"] > 0:
        warnings.append(
            f"The weather's rows are {setting.weather.step / HOUR:.3g} h apart. Steps over an hour "
            "smooth away the peaks of sunlight, so temperatures and losses come out too low."
        )
    table = setting.weather.table
    if case.balance.sky == "auto" and "ir_down" in table:
        unusable = np.isnan(measured_infrared(readings_of(table))) & table["ir_down"].notna()
        refused = int(unusable[setting.valid].sum())
        if refused:
            warnings.append(
                f"ir_down cannot be the sky's downward infrared in {refused} rows (a net reading, "
                "or other units than W/m2?), so the sky is estimated there."
            )
    return warnings


def model_warnings(setting: Setting, history: History) -> list[str]:
    """Warn of a law beyond its range, of gaps in poa_back, and of cells that are too hot."""
    warnings = _outside_range(setting, history) + _unmeasured_back(setting)
    peak = history.series["temp_cell"].max() - ZERO_CELSIUS
    if peak > HOTTEST_USUAL_CELL:
        warnings.append(f"The cells reach {peak:.0f} C, beyond what modules are built for.")
    return warnings


def _unmeasured_back(setting: Setting) -> list[str]:
    records = setting.period.records
    if "poa_back" not in records:
        return []
    if setting.panel.insulated_back:
        return ["The weather's poa_back is not used, since module.insulated_back is set."]
    if missing := int((records["poa_back"].isna() & (records["poa_global"] > 0)).sum()):
        return [f"poa_back is missing in {missing} sunlit rows, and is modelled there."]
    return []


def _coverage(period: dict[str, Any]) -> list[str]:
    warnings = []
    if period["missing_rows"]:
        bridged = "" if period["hours_left_out"] else " Totals join the rows on either side."
        warnings.append(
            f"{period['missing_rows']} of {period['rows']} rows have missing irradiance, air "
            f"temperature or wind, and so no result.{bridged}"
        )
    if period["hours_left_out"]:
        warnings.append(
            f"Totals cover {period['hours']:,.2f} h. They leave out "
            f"{period['hours_left_out']:,.2f} h of gaps and missing rows."
        )
    elif not period["hours"]:
        warnings.append("A single instant spans no time, so the energies are zero.")
    return warnings


def _outside_range(setting: Setting, history: History) -> list[str]:
    """Name each limit of the convection law that a material share of the sunlit records passes."""
    sunlit = np.flatnonzero(setting.condition("irradiance") > 0)
    if not sunlit.size:
        return []
    sunlit = sunlit[:: 1 + len(sunlit) // MOST_RECORDS_EXAMINED]
    temp_air = setting.condition("temp_air")[sunlit]
    excess = history.series["temp_back"][sunlit] - temp_air
    film = air_properties(temp_air + excess / 2, setting.pressure)  # type: ignore[arg-type]
    heading, speed = (setting.condition(name)[sunlit] for name in ("heading", "wind_speed"))
    limits = setting.law.beyond_range(setting.mount, Flow(heading, speed, excess, film))
    return [
        f"In {outside.mean():.0%} of the sunlit rows {limit}."
        for limit, outside in limits.items()
        if outside.mean() >= MATERIAL_SHARE
    ]
