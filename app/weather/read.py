"""From a weather file to its rows, in order and in the project's units. No sun is computed here."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from pvtherm.case.schema.site import Site
from pvtherm.case.schema.weather import Stamps, Weather
from pvtherm.errors import InputError
from pvtherm.weather import values
from pvtherm.weather.columns import TIME_PARTS, Column, assign, count_known, listing, prototypes
from pvtherm.weather.data import PLANE_PARTS, WeatherData
from pvtherm.weather.formats import read_format
from pvtherm.weather.numbers import to_numbers
from pvtherm.weather.origin import Origin
from pvtherm.weather.sheet import Sheet
from pvtherm.weather.source import weather_text
from pvtherm.weather.time_columns import DAY, Times, read_times
from pvtherm.weather.time_reference import Timeline, build_timeline
from pvtherm.weather.units import Unit, fold

_REMARK = r"(?i)\s*(#|((grand )?totals?|sum(me)?|mean|average|avg|max(imum)?|min(imum)?)\W*$)"
_USUAL_WIND_HEIGHT = 10.0
_STORMY = 15.0  # m/s; hardly any site has a higher mean


def read_weather(
    path: Path,
    options: Weather,
    site: Site,
    first: int = -1,
    measured: Mapping[str, str] | None = None,
) -> WeatherData:
    """Read a file of any format, or its `first` bytes. Irradiance stays in the file's own plane.

    `measured` names, by design, the columns that hold a cooled prototype's temperature.
    """
    text = weather_text(path, options, first)
    try:
        container = "xlsx" if path.suffix.lower() in (".xlsx", ".xlsm") else "CSV"
        sheet, origin = read_format(text, options, container)
        del text
        return _interpret(sheet, origin, options, site, measured or {})
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from None


def _interpret(
    sheet: Sheet, origin: Origin, options: Weather, site: Site, measured: Mapping[str, str]
) -> WeatherData:
    cooled = prototypes(measured, sheet.names, sheet.units)
    taken = {column.position for column in cooled.values()}
    free = ["" if position in taken else name for position, name in enumerate(sheet.names)]
    columns, doubts = assign(free, sheet.units, options, origin.meanings)
    columns |= cooled
    warnings = [*origin.warnings, *doubts]
    if origin.plane_warning and "poa_global" in columns.keys() - options.columns.keys():
        warnings.append(origin.plane_warning)
    if options.wind_speed is not None:
        columns.pop("wind_speed", None)
    _require(set(columns), sheet, options, "no column")
    _cut_at_next_table(sheet, columns, options, warnings)
    _drop_totals(sheet)
    written, units = _quantities(sheet, columns, options, warnings)
    times = read_times(sheet, columns, options, origin.date_order)
    written, times = _timed_rows(sheet, columns, written, times)
    stamps = options.stamps or _stamps(origin, times, columns, units)
    line = build_timeline(times, stamps, columns, origin, options, site)
    table = _in_project_units(written, columns, units, line, options, warnings)
    _require(set(table), sheet, options, "no usable value")
    table = line.arrange(_completed(table, options, warnings))
    wind = columns.get("wind_speed")
    height = options.wind_height or (wind and wind.height) or origin.wind_height
    offsets = {"instant": origin.offset, "start": line.step / 2, "end": -line.step / 2}
    return WeatherData(
        table,
        format=origin.format,
        stamps=stamps,
        step=line.step,
        offset=offsets.get(stamps, 0.0),
        wind_height=height or _USUAL_WIND_HEIGHT,
        latitude=origin.latitude if site.latitude is None else site.latitude,
        longitude=origin.longitude if site.longitude is None else site.longitude,
        altitude=origin.altitude if site.altitude is None else site.altitude,
        dated=times.dated,
        typical_year=line.typical_year,
        plane=origin.plane,
        columns={q: f"{columns[q].name} [{units[q].symbol}]" for q in units if q in table},
        warnings=warnings + line.warnings + _far_from_file(origin, site),
    )


def _require(found: set[str], sheet: Sheet, options: Weather, lack: str) -> None:
    """Refuse a file without irradiance, air temperature or wind."""
    sunlit = found & {"poa_global", "ghi"} or found >= set(PLANE_PARTS)
    if not (sunlit or ("dhi" in found and found & {"dni", "bhi"})):
        what, key = "irradiance", "weather.columns.poa_global (in-plane) or .ghi (horizontal)"
    elif "temp_air" not in found:
        what, key = "air temperature", "weather.columns.temp_air"
    elif "wind_speed" not in found and options.wind_speed is None:
        what, key = "wind speed", "weather.columns.wind_speed, or set a constant weather.wind_speed"
    else:
        return
    raise InputError(f"{lack} of {what} among {listing(sheet.names)}. Name its column in {key}.")


def _cut_at_next_table(
    sheet: Sheet, columns: dict[str, Column], options: Weather, warnings: list[str]
) -> None:
    """Stop at a second header that differs from the first: its columns mean other things."""
    measured = [column.position for name, column in columns.items() if name not in TIME_PARTS]
    cells = sheet.cells[min(measured)]
    if cells.dtype.kind in "fiu":
        return
    header = [fold(name) for name in sheet.names if name]
    words = [cell for cell in cells.unique() if isinstance(cell, str) and cell[:1].isalpha()]
    for line, row in sheet.cells[cells.isin(words)].head(200).iterrows():
        names = [cell for cell in row if isinstance(cell, str)]
        differs = list(map(fold, names)) != header
        if differs and fold(names[0]) in header and count_known(names, options):
            sheet.cells = sheet.cells.loc[: line - 1]
            warnings.append(f"Another table begins on line {line}, and is not read.")
            return


def _drop_totals(sheet: Sheet) -> None:
    """Drop the sums and means that people put under a table."""
    last = sheet.cells.tail(min(10, len(sheet.cells) // 2))
    totals = [line for line, row in last.iterrows() if _is_remark(row.dropna().head(1))]
    if totals:
        sheet.cells = sheet.cells.drop(index=totals)


def _is_remark(cells: pd.Series) -> bool:
    return any(re.match(_REMARK, cell) for cell in cells if isinstance(cell, str))


def _quantities(
    sheet: Sheet, columns: dict[str, Column], options: Weather, warnings: list[str]
) -> tuple[pd.DataFrame, dict[str, Unit]]:
    """The numbers as they are written, and their units."""
    written, units = {}, {}
    for quantity, column in columns.items():
        if quantity in TIME_PARTS:
            continue
        cells = sheet.cells[column.position]
        written[quantity], typed = to_numbers(cells, sheet.decimal)
        units[quantity], doubts = values.column_unit(_kind(quantity), column, typed, options)
        warnings += doubts
        if quantity == "wind_direction" and cells.dtype.kind not in "fiu":
            written[quantity] = written[quantity].fillna(values.compass_degrees(cells))
        if quantity in ("poa_global", "ghi") and options.decimal is None:
            values.refuse_grouping_points(column, written[quantity])
    return pd.DataFrame(written), units


def _kind(quantity: str) -> str:
    """A quantity without the name of any design."""
    return quantity.rpartition(".")[2]


def _timed_rows(
    sheet: Sheet, columns: dict[str, Column], written: pd.DataFrame, times: Times
) -> tuple[pd.DataFrame, Times]:
    """Drop notes, repeated headers and totals. Any other row must have a time."""
    timed = np.isfinite(times.wall)
    if timed.all():
        return written, times
    positions = sorted(column.position for part, column in columns.items() if part in TIME_PARTS)
    for line in written[~timed].dropna(thresh=2).index:
        row = sheet.cells.loc[line]
        if not _is_remark(row.dropna().head(1)):
            stamp = " ".join(map(str, row[positions or [0]].dropna()))[:60]
            problem = f'"{stamp}" is not a valid time' if stamp else "there is no time"
            raise InputError(f"line {line}: {problem}. Write it as 2024-06-21 09:00.")
    if not timed.any():
        raise InputError("no row has a valid time. Write times as 2024-06-21 09:00.")
    return written[timed], replace(times, wall=times.wall[timed], offset=times.offset[timed])


def _stamps(
    origin: Origin, times: Times, columns: dict[str, Column], units: dict[str, Unit]
) -> Stamps:
    """What the hours, the format or the time column's name imply. Energies end at their stamp."""
    if times.hour_ending:
        return "end"
    if origin.stamps:
        return origin.stamps
    name = fold(columns["time"].name) if "time" in columns else ""
    if re.search("start|begin", name):
        return "start"
    totals = any(unit.energy for unit in units.values())
    return "end" if totals or re.search("^end|end(ing)?$", name) else "instant"


def _in_project_units(
    written: pd.DataFrame,
    columns: dict[str, Column],
    units: dict[str, Unit],
    line: Timeline,
    options: Weather,
    warnings: list[str],
) -> pd.DataFrame:
    """Convert and screen each column, and drop those with nothing in them."""
    daytime = bool((np.abs(line.wall % DAY - DAY / 2) <= DAY / 8).any())
    table = {}
    for quantity, unit in units.items():
        kind = _kind(quantity)
        converted = values.convert(kind, written[quantity], unit, line.step)
        if kind not in options.units:
            values.refuse_slips(kind, columns[quantity], converted, daytime)
        screened, notes = values.screen(kind, columns[quantity], converted)
        warnings += notes
        if screened.notna().any():
            table[quantity] = screened
    return pd.DataFrame(table, index=written.index)


def _completed(table: pd.DataFrame, options: Weather, warnings: list[str]) -> pd.DataFrame:
    """Add what follows from the other columns or from the case."""
    if options.wind_speed is not None:
        table["wind_speed"] = options.wind_speed
    elif table["wind_speed"].mean() > _STORMY and "wind_speed" not in options.units:
        warnings.append(
            f"The wind averages {table['wind_speed'].mean():.0f} m/s. If it is in km/h or mph, "
            "set weather.units.wind_speed."
        )
    if options.albedo is not None:
        table["albedo"] = options.albedo
    if "relative_humidity" in table:
        humidity = table.pop("relative_humidity")
        if "temp_dew" not in table and humidity.max() > 1:
            table["temp_dew"] = values.dew_point(table["temp_air"], humidity)
    if not set(PLANE_PARTS) <= set(table):
        return table.drop(columns=PLANE_PARTS, errors="ignore")
    if "poa_global" not in table:
        table["poa_global"] = table[PLANE_PARTS].sum(axis=1, skipna=False)
    return table


def _far_from_file(origin: Origin, site: Site) -> list[str]:
    pairs = {
        "latitude": (site.latitude, origin.latitude, 2),
        "longitude": (site.longitude, origin.longitude, 2),
        "altitude": (site.altitude, origin.altitude, 500),
    }
    return [
        f"site.{name} is {ours:g}, but the weather is for {theirs:g}."
        for name, (ours, theirs, far) in pairs.items()
        if ours is not None and theirs is not None and abs(ours - theirs) > far
    ]
