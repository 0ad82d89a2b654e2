"""What was understood of a weather file, as plain values."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from pvtherm.weather.data import WeatherData
from pvtherm.weather.time_columns import Array

_AVERAGED = ("temp_air", "wind_speed", "temp_module", "temp_dew", "poa_back", "ir_down", "albedo")
_GAP = 3  # usual steps; rows further apart than this, and than an hour, have a gap between them


def summarise(data: WeatherData) -> dict[str, Any]:
    """Format, period, place, conventions and totals, for JSON. Totals leave out missing values."""
    table, hours = data.table, _hours(data)
    totals = {
        name: round(float(np.nansum(table[name] * hours)) / 1000, 4) if name in table else None
        for name in ("ghi", "poa_global", "poa_back")
    }
    return {
        "format": data.format,
        "time_convention": _convention(data),
        "stamps": data.stamps,
        "rows": len(table),
        "missing_rows": int(data.missing.sum()),
        "start": table.index[0].isoformat(),
        "end": table.index[-1].isoformat(),
        "step_s": data.step,
        "timezone": None if table.index.tz is None else str(table.index.tz),
        "typical_year": data.typical_year and data.dated,
        "latitude": data.latitude,
        "longitude": data.longitude,
        "altitude": data.altitude,
        "wind_height": data.wind_height,
        "ghi_kwh_m2": totals["ghi"],
        "poa_kwh_m2": totals["poa_global"],
        "poa_back_kwh_m2": totals["poa_back"],
        **{f"{name}_mean": _mean(table, name) for name in _AVERAGED},
        "wind_direction_mean": _mean_direction(table),
        "columns": data.columns,
        "left_out": data.left_out,
        "assumed": data.assumed,
        "warnings": data.warnings,
    }


def _mean(table: pd.DataFrame, name: str) -> float | None:
    if name not in table or table[name].isna().all():
        return None
    return round(float(table[name].mean()), 4)


def _mean_direction(table: pd.DataFrame) -> float | None:
    """The direction of the mean of unit vectors, degrees."""
    if _mean(table, "wind_direction") is None:
        return None
    angles = np.radians(table["wind_direction"])
    return round(
        float(np.degrees(np.arctan2(np.sin(angles).mean(), np.cos(angles).mean()))) % 360, 4
    )


def _hours(data: WeatherData) -> Array:
    """The time that each row stands for: its interval, or half the way to each neighbour."""
    if data.means:
        return data.intervals / 3600
    steps = np.diff((data.table.index - data.table.index[0]).total_seconds())
    steps[steps > np.maximum(_GAP * data.intervals[1:], 3600)] = 0
    return (np.append(steps, 0) + np.append(0, steps)) / 7200


def _convention(data: WeatherData) -> str:
    if data.means:
        minutes = " or ".join(f"{seconds / 60:g}" for seconds in np.unique(data.intervals)[:4])
        rows = f"means over {minutes} min, stamped at the {data.stamps} of the interval"
    elif data.offset:
        rows = f"instants, with irradiance {data.offset / 60:+.1f} min from the stamp"
    else:
        rows = "instants"
    zone = data.table.index.tz or "time zone unknown"
    return f"{rows}; {zone}" + ("" if data.dated else "; clock times without a date")
