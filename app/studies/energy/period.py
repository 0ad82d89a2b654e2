"""The time that an energy study covers, and its totals month by month."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pvtherm.balance.design import Design
from pvtherm.balance.setting import HOUR, Setting
from pvtherm.solvers.correlations import standoff
from pvtherm.solvers.lumped.balance import History
from pvtherm.studies.energy.annual import YEAR, annual_weights
from pvtherm.weather.data import WeatherData

Array = NDArray[np.float64]

SHORTEST_MONTHLY_RUN = pd.Timedelta(days=45)


def span(weather: WeatherData) -> float:
    """The seconds from the start of the first row to the end of the last."""
    ends = weather.ends
    first = weather.intervals[0] if weather.means else 0.0
    return float(ends[-1] - ends[0] + first)


def describe_period(setting: Setting) -> dict[str, Any]:
    """Say what the totals cover and what they leave out."""
    weather = setting.weather
    index, whole = weather.table.index, span(weather)
    covered = float(setting.forcing.duration.sum())
    return {
        "start": index[0].isoformat(),
        "end": index[-1].isoformat(),
        "rows": len(index),
        "missing_rows": int((~setting.valid).sum()),
        "hours": covered / HOUR,
        "hours_left_out": round(max(whole - covered, 0.0), 2) / HOUR,
        "rows_are": "means" if weather.means else "instants",
    }


def mean_irradiance(setting: Setting) -> Array:
    """In-plane irradiance, W/m2, as the mean over each valid row's span."""
    return setting.span_means(setting.weather.table["poa_global"].to_numpy()[setting.valid])


def irradiation(setting: Setting) -> float:
    """All the sunlight on the front, Wh/m2."""
    return setting.watt_hours(mean_irradiance(setting)) / setting.area


def temperatures(setting: Setting, temp_cell: Array) -> dict[str, Any]:
    """The cells' highest temperature, their mean weighted by sunlight, and a year's T98."""
    sunlight = mean_irradiance(setting) * setting.forcing.duration
    mean = np.average(temp_cell, weights=sunlight if sunlight.any() else None)
    rating: dict[str, Any] = {"t98": None, "iec_level": None}
    if setting.weather.covers_year:
        t98 = standoff.t98(temp_cell, annual_weights(setting) / YEAR)
        rating = {"t98": t98, "iec_level": standoff.level(t98)}
    return {"temp_cell_max": float(temp_cell.max()), "temp_cell_mean": float(mean)} | rating


def level_warnings(name: str, t98: float | None, reported: float | None = None) -> list[str]:
    """Warn if one module of an array has no IEC level, or a higher one than the `reported` T98."""
    if t98 is None:
        return []
    level, opening = standoff.level(t98), f"{name} has a T98 of {t98:.1f} C"
    if level is None:
        limit = standoff.LEVEL_LIMITS[-1]
        return [f"{opening}, and no level of IEC TS 63126 covers one over {limit:g} C."]
    if reported is not None and t98 > reported and level != standoff.level(reported):
        return [
            f"{opening}, and needs level {level} of IEC TS 63126, though the design's T98 of "
            f"{reported:.1f} C does not."
        ]
    return []


def monthly_totals(
    setting: Setting, history: History, designs: dict[str, Design]
) -> pd.DataFrame | None:
    """A row for each month of a long run. The first of `designs` is the uncooled panel."""
    times = setting.weather.centres[setting.valid]
    if times[-1] - times[0] < SHORTEST_MONTHLY_RUN:
        return None
    months, starts = _months(times, setting.forcing.means)
    hours = setting.forcing.duration / HOUR

    def total(watts: Array) -> Array:
        return np.add.reduceat(watts * hours, starts)

    (_, plain), *cooled = designs.items()
    energy = total(plain.power)
    table = {
        "month": months,
        "irradiation_wh_m2": total(mean_irradiance(setting)),
        "energy_wh": energy,
        "thermal_loss_wh": total(history.reference) * setting.area - energy,
        "temp_cell_max": np.maximum.reduceat(plain.columns["temp_cell"], starts),
    }
    for name, design in cooled:
        table[f"{name}.gain_wh"] = total(design.power - design.parasitic) - energy
    return pd.DataFrame(table)


def _months(times: pd.DatetimeIndex, means: bool) -> tuple[list[str], NDArray[np.intp]]:
    """The months that hold rows, and each one's first row.

    An instant on the stroke of a month closes a span of the month before.
    """
    ends = times[[0, -1]].tz_localize(None)
    months = pd.period_range(ends[0], ends[1], freq="M")
    firsts = months.to_timestamp().tz_localize(
        times.tz, ambiguous=np.ones(len(months), dtype=bool), nonexistent="shift_forward"
    )
    starts = times.searchsorted(firsts, side="left" if means else "right")
    starts[0] = 0
    has_rows = np.diff(starts, append=len(times)) > 0
    return list(months[has_rows].strftime("%Y-%m")), starts[has_rows]
