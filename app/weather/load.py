"""From a case to its weather, in the plane of its panel."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from pvtherm.case.schema.weather import Weather
from pvtherm.errors import InputError
from pvtherm.geometry.mounting.mount import Mount
from pvtherm.weather.data import DEFAULT_ALBEDO, PLANE_PARTS, REQUIRED, WeatherData
from pvtherm.weather.read import read_weather
from pvtherm.weather.readings import among_rows
from pvtherm.weather.source import locate

if TYPE_CHECKING:
    from pvtherm.case.schema.case import Case

_CHECKED_BYTES = 2_000_000


def load_weather(case: Case, folder: Path) -> WeatherData:
    """The case's weather on the days that it selects, in a plane that no other row shades."""
    path = locate(case.weather.file, folder)
    data = _read(case, path)
    _require_plane(data, path, case.mount)
    return _finished(data, case)


def for_case(data: WeatherData, case: Case, source: str) -> WeatherData:
    """The same for rows that have been read already. Messages call them `source`."""
    data = _select_days(data, case.weather, Path(source))
    _require_plane(data, Path(source), case.mount)
    return _finished(data, case)


def preview_weather(case: Case, folder: Path) -> WeatherData:
    """As `load_weather`, but irradiance stays horizontal where the sun's position is unknown."""
    path = locate(case.weather.file, folder)
    data = _read(case, path)
    try:
        _require_plane(data, path, case.mount)
    except InputError as error:
        data = replace(data, warnings=[*data.warnings, str(error)])
    data = among_rows(_finished(data, case), case.mount, case.weather.transposition)
    return replace(data, warnings=data.warnings + _missing_rows(data))


def check_weather(case: Case, folder: Path) -> list[str]:
    """The warnings of a quick reading: without the sun, and only the start of a large file."""
    path = locate(case.weather.file, folder)
    data = None
    if path.stat().st_size > 2 * _CHECKED_BYTES:
        with suppress(InputError):  # the rest of the file may settle it
            data = read_weather(
                path, case.weather, case.site, _CHECKED_BYTES, measured_columns(case)
            )
    data = data or _read(case, path)
    _require_plane(data, path, case.mount)
    return data.warnings + _plane_warnings(data, case.mount) + _missing_rows(data)


def _read(case: Case, path: Path) -> WeatherData:
    data = read_weather(path, case.weather, case.site, measured=measured_columns(case))
    return _select_days(data, case.weather, path)


def measured_columns(case: Case) -> dict[str, str]:
    """By design, the column that holds a cooled prototype's temperature."""
    return {name: design.measured for name, design in case.cooling.items() if design.measured}


def _finished(data: WeatherData, case: Case) -> WeatherData:
    table = data.table
    if "poa_global" in table:
        table["poa_global"] = table["poa_global"].clip(lower=0)
    if "poa_direct" in table:
        parts = table[PLANE_PARTS].clip(lower=0)
        scale = table["poa_global"] / parts.sum(axis=1, skipna=False).clip(lower=1e-9)
        table[PLANE_PARTS] = parts.mul(scale, axis=0)
    if "albedo" in table:
        table["albedo"] = table["albedo"].fillna(DEFAULT_ALBEDO)
    warnings = _plane_warnings(data, case.mount)
    if not _unknown_for_sun(data):
        from pvtherm.weather.transposition import with_sun

        data = with_sun(data, case.mount, case.weather.transposition)
    first = [name for name in REQUIRED if name in data.table]
    table = data.table[first + [name for name in data.table if name not in first]]
    return replace(data, table=table, warnings=data.warnings + warnings)


def _unknown_for_sun(data: WeatherData) -> list[str]:
    """The keys that the sun's position still needs."""
    known = {
        "site.latitude": data.latitude is not None,
        "site.longitude": data.longitude is not None,
        "site.timezone": data.table.index.tz is not None,
        "weather.date": data.dated,
    }
    return [key for key, present in known.items() if not present]


def _require_plane(data: WeatherData, path: Path, mount: Mount) -> None:
    keys = _unknown_for_sun(data)
    if keys and mount.arrangement.follows_sun:
        raise InputError(
            f"A tracker follows the sun, and {path.name} does not give its place, time zone and "
            f"date in full. Set {', '.join(keys)}."
        )
    if keys and "poa_global" not in data.table:
        raise InputError(
            f"{path.name} has horizontal irradiance, so the sun's position is needed, and the file "
            f"does not give its place, time zone and date in full. Set {', '.join(keys)}. If the "
            "irradiance is in the panel's plane, name its column in weather.columns.poa_global."
        )


def _select_days(data: WeatherData, options: Weather, path: Path) -> WeatherData:
    """The rows from weather.start to weather.end. Days without a year may span New Year."""
    if options.start is None and options.end is None:
        return data
    times = data.centres
    ends = [day for day in (options.start, options.end) if day]
    any_year = data.typical_year or any(len(day) == 5 for day in ends)
    days = (times.month * 100 + times.day + (0 if any_year else times.year * 10_000)).to_numpy()
    first, last = (
        int(day.replace("-", "")[-4 if any_year else 0 :]) if day else default
        for day, default in ((options.start, days.min()), (options.end, days.max()))
    )
    wraps = any_year and len(ends) == 2 and first > last
    chosen = (np.logical_or if wraps else np.logical_and)(days >= first, days <= last)
    if not chosen.any():
        raise InputError(
            f"weather.start and weather.end select no rows: {path.name} runs from "
            f"{times[0]:%Y-%m-%d} to {times[-1]:%Y-%m-%d}."
        )
    return replace(data, table=data.table[chosen].copy())


def _plane_warnings(data: WeatherData, mount: Mount) -> list[str]:
    """Warn if the panel is not where the file's irradiance was taken, or faces the pole."""
    if data.plane is None:
        return _facing_pole(data, mount)
    tilt, azimuth = data.plane
    if mount.arrangement.follows_sun:
        return [
            f"The file's irradiance is for a fixed plane at tilt {tilt:g}, and is used as it is, "
            'but mounting.type is "tracker". Give horizontal irradiance instead.'
        ]
    azimuth = mount.azimuth if azimuth is None else azimuth
    if abs(tilt - mount.tilt) <= 1 and abs((azimuth - mount.azimuth + 180) % 360 - 180) <= 2:
        return []
    return [
        f"The file's irradiance is for tilt {tilt:g} and azimuth {azimuth:g}, and is used as it "
        f"is, but mounting.tilt is {mount.tilt:g} and mounting.azimuth is {mount.azimuth:g}. "
        'Change those, or set weather.columns.poa_global = "" to use horizontal irradiance.'
    ]


def _facing_pole(data: WeatherData, mount: Mount) -> list[str]:
    if mount.arrangement.follows_sun or mount.tilt < 5:
        return []
    if data.latitude is None or abs(data.latitude) < 10:
        return []
    equator = 180 if data.latitude > 0 else 0
    if np.cos(np.radians(mount.azimuth - equator)) > -0.5:
        return []
    return [
        f"At latitude {data.latitude:g}, mounting.azimuth = {mount.azimuth:g} faces away from "
        f"the midday sun. Set it to {equator} to face the equator."
    ]


def _missing_rows(data: WeatherData) -> list[str]:
    missing = data.missing
    if not missing.any():
        return []
    lacking = [name for name in REQUIRED if name in data.table and data.table[name].isna().any()]
    return [
        f"{missing.sum():,} of {len(missing):,} weather rows lack {' or '.join(lacking)}, the "
        f"first at {missing.idxmax():%Y-%m-%d %H:%M}."
    ]
