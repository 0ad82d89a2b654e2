"""What was understood of a weather file, as plain values."""

from __future__ import annotations

from typing import Any

import numpy as np

from pvtherm.weather.data import WeatherData
from pvtherm.weather.time_columns import Array

_GAP = 3  # usual steps; rows further apart than this, and than an hour, have a gap between them


def summarise(data: WeatherData) -> dict[str, Any]:
    """Format, period, place, conventions and totals. Totals leave out missing values."""
    table, hours = data.table, _hours(data)
    totals = {
        name: round(float(np.nansum(table[name] * hours)) / 1000, 4) if name in table else None
        for name in ("ghi", "poa_global")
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
        "temp_air_mean": round(float(table["temp_air"].mean()), 4),
        "wind_speed_mean": round(float(table["wind_speed"].mean()), 4),
        "columns": data.columns,
        "assumed": data.assumed,
        "warnings": data.warnings,
    }


def _hours(data: WeatherData) -> Array:
    """The time that each row stands for: its interval, or half the way to each neighbour."""
    if data.means:
        return data.intervals / 3600
    steps = np.diff((data.table.index - data.table.index[0]).total_seconds())
    steps[steps > np.maximum(_GAP * data.intervals[1:], 3600)] = 0
    return (np.append(steps, 0) + np.append(0, steps)) / 7200


def _convention(data: WeatherData) -> str:
    if data.means:
        minutes = " or ".join(f"{own / 60:g}" for own in np.unique(data.intervals)[:4])
        rows = f"means over {minutes} min, stamped at the {data.stamps} of the interval"
    elif data.offset:
        rows = f"instants, with irradiance {data.offset / 60:+.1f} min from the stamp"
    else:
        rows = "instants"
    zone = data.table.index.tz or "time zone unknown"
    return f"{rows}; {zone}" + ("" if data.dated else "; clock times without a date")
