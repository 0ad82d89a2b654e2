"""From a table's time columns to what its clock showed at each row."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pvtherm.case.schema.weather import Weather
from pvtherm.errors import InputError
from pvtherm.weather.columns import TIME_PARTS, listing, quantity_of
from pvtherm.weather.date_parser import Fields, parse_stamps
from pvtherm.weather.numbers import to_numbers
from pvtherm.weather.origin import parse_zone
from pvtherm.weather.sensors import Column
from pvtherm.weather.sheet import Sheet
from pvtherm.weather.units import DURATION, find_unit, fold

Array = NDArray[np.float64]

DAY = 86400.0
COMMON_YEAR, LEAP_YEAR = 2001, 2004  # stand in where the rows have no year

_NOMINAL_DAY = "06-21"
_EXCEL_EPOCH = -25569 * DAY
_NEIGHBOURS = 3  # usual steps, within which one row follows another
_YEARS = (1700, 2200)
_LONGEST = 230 * 365 * DAY  # from 1970 to the last of these years


@dataclass
class Times:
    """Seconds from 1970-01-01 00:00 on the file's clock, NaN where a row has no time."""

    wall: Array
    offset: Array  # s ahead of UTC where the stamp says so, else NaN
    dated: bool = True
    yearless: bool = False
    hour_ending: bool = False  # the hours of the day are numbered from 1 to 24
    interval: float | None = None  # s that each row covers, if the rows are no series


def read_times(sheet: Sheet, columns: dict[str, Column], options: Weather, order: str) -> Times:
    """The time of each row. `order` is the format's order of day and month, or ""."""
    parts = {part: column for part, column in columns.items() if part in TIME_PARTS}
    if not parts.keys() & {"time", "date", "hour"}:
        parts["time"] = _first_column(sheet, columns)
    if "day" in parts and not parts.keys() & {"month", "date"}:
        numbered = sheet.cells[parts["day"].position].dtype.kind in "fiu"
        parts.setdefault("day_of_year" if numbered else "date", parts.pop("day"))
    fields = _fields(sheet, parts, options)
    if np.isnan(fields.offset).all():
        fields = _with_offsets(sheet, fields, columns)
    fields.seconds[np.abs(fields.seconds) > _LONGEST] = np.nan
    if np.isnan(fields.seconds).all():
        raise InputError(_no_clock(sheet, parts))
    if np.isnan(fields.day).all():
        if dating := parts.get("date") or parts.get("month"):
            raise InputError(
                f'"{dating.name}" gives no dates. Write them as 2024-06-21, or name their column '
                "in weather.columns.date or weather.columns.day."
            )
        return _undated(fields, options, sheet.cells.duplicated().to_numpy())
    stated = _stated_order(" ".join(f"{part.name} {part.unit}" for part in parts.values()))
    example = sheet.cells[(parts.get("date") or next(iter(parts.values()))).position]
    days = _days(fields, options.date_order or order or stated, example)
    yearless = bool(np.isnan(fields.year).all())
    hours = fields.seconds[np.isfinite(fields.seconds)] / 3600
    one_to_24 = "time" not in parts and hours.min() == 1 and hours.max() == 24
    wall = _with_midnights_in_place(days * DAY + fields.seconds, sheet.cells)
    return Times(wall, fields.offset, True, yearless, bool(one_to_24))


def days_since_1970(year: Array, month: Array, day: Array) -> Array:
    """The number of each date, NaN where there is no such date."""
    valid = (year >= _YEARS[0]) & (year <= _YEARS[1]) & (month >= 1) & (month <= 12) & (day >= 1)
    months = np.where(valid, (year - _YEARS[0]) * 12 + month - 1, 0).astype(int)
    calendar = np.arange(str(_YEARS[0]), str(_YEARS[1] + 2), dtype="datetime64[M]")
    firsts = calendar.astype("datetime64[D]").astype(float)
    days = firsts[months] + day - 1
    return np.where(valid & (days < firsts[months + 1]), days, np.nan)


def _with_midnights_in_place(wall: Array, cells: pd.DataFrame) -> Array:
    """Move a midnight that is a day out, where the rows on either side of it show that.

    Some loggers write 00:00 under the date of the day that ends, and some 24:00 under the next.
    """
    rows = np.flatnonzero(np.isfinite(wall))
    steps = np.diff(wall[rows])
    if len(steps) < 3 or not (wall[rows] % DAY == 0).any():
        return wall
    if np.median(steps) < 0:
        rows, steps = rows[::-1], -steps[::-1]
    step, times = np.median(steps), wall[rows]
    if not 0 < step < DAY / 2 or (steps == step).mean() < 0.5:  # the rows are in no order
        return wall
    before, after = np.append(np.nan, times[:-1]), np.append(times[1:], np.nan)
    placed = wall.copy()
    for shift in (DAY, -DAY):
        moved = times + shift
        follows = (before < moved) & (moved - before <= _NEIGHBOURS * step)
        precedes = (moved < after) & (after - moved <= _NEIGHBOURS * step)
        misplaced = (times <= before) | (times >= after)
        wrong = (times % DAY == 0) & (follows | precedes) & misplaced
        if wrong.any():  # a row at either end of the file can then be a day out, and yet in order
            wrong |= (times % DAY == 0) & (follows | precedes) & np.isnan(before + after)
            wrong &= ~cells.duplicated().to_numpy()[rows] & ~np.isin(moved, times[~wrong])
            placed[rows[wrong]] = moved[wrong]
    return placed


def _first_column(sheet: Sheet, columns: dict[str, Column]) -> Column:
    """A column of stamps under any name, such as the nameless index that pandas saves."""
    taken = {column.position for column in columns.values()}
    for position, name in enumerate(sheet.names):
        cells = sheet.cells[position].head(20)
        textual = position not in taken and cells.dtype.kind not in "fiu"
        if textual and np.isfinite(parse_stamps(cells).seconds).any():
            return Column(position, name)
    raise InputError(
        f"no column of times was found among {listing(sheet.names)}. Name it in "
        "weather.columns.time."
    )


def _with_offsets(sheet: Sheet, fields: Fields, columns: dict[str, Column]) -> Fields:
    """Take the offsets from UTC that another column gives: whole stamps, or the offsets alone."""
    measured = {column.position for name, column in columns.items() if name not in TIME_PARTS}
    for position, name in enumerate(sheet.names):
        cells = sheet.cells[position]
        if position in measured or cells.dtype.kind in "fiu":
            continue
        if re.fullmatch("(utc|tz|timezone)?offset|tz|(time)?zone", fold(name)):
            hours = {cell: parse_zone(str(cell)) for cell in cells.dropna().unique()[:50]}
            if len(hours) > 1 and all(isinstance(zone, float) for zone in hours.values()):
                return replace(fields, offset=3600 * cells.map(hours).to_numpy(float))
        elif quantity_of(name) in ("time", "date") or not name:
            first = parse_stamps(cells.dropna().head(1))
            if np.isfinite(first.offset + first.year).any():
                return parse_stamps(cells)
    return fields


def _fields(sheet: Sheet, parts: dict[str, Column], options: Weather) -> Fields:
    """Gather date and clock from one column or several."""

    def numbers(part: str) -> Array:
        return to_numbers(sheet.cells[parts[part].position], sheet.decimal)[0].to_numpy()

    fields = Fields(*np.full((6, len(sheet.cells)), np.nan))
    has_date = bool(parts.keys() & {"date", "day", "day_of_year"})
    if clock := parts.get("time") or parts.get("hour"):
        fields = _column_fields(sheet, clock, options, has_date)
        if np.isfinite(fields.day).any() and (not has_date or np.isfinite(fields.year).any()):
            return fields
        if "time" not in parts:
            fields.seconds += 60 * numbers("minute") if "minute" in parts else 0
            fields.seconds += numbers("second") if "second" in parts else 0
    if "date" in parts:
        date = _column_fields(sheet, parts["date"], options, has_date=False)
        if clock is None or (date.seconds % DAY > 0).any():
            return date
        seconds = np.nan_to_num(date.seconds) + fields.seconds
        offset = np.where(np.isnan(fields.offset), date.offset, fields.offset)
        return replace(date, seconds=seconds, offset=offset)
    if "year" in parts and has_date:
        fields.year = numbers("year")
    if "month" in parts and "day" in parts:
        fields.month, fields.day = _months(sheet.cells[parts["month"].position]), numbers("day")
    elif "day_of_year" in parts:
        fields.month = fields.day = np.ones(len(sheet.cells))
        fields.seconds += (np.floor(numbers("day_of_year")) - 1) * DAY
    return fields


def _months(cells: pd.Series) -> Array:
    numbers = to_numbers(cells, ".")[0].to_numpy()
    return parse_stamps(cells.map("1 {}".format)).month if np.isnan(numbers).all() else numbers


def _column_fields(sheet: Sheet, column: Column, options: Weather, has_date: bool) -> Fields:
    """Read one column, of text or of numbers."""
    cells = sheet.cells[column.position]
    sample = cells.dropna().head(20).map(str)
    if cells.dtype.kind not in "fiu" and not sample.str.fullmatch(r"[\d]+([.,]\d+)?\s*").any():
        fields = parse_stamps(cells)
        if np.isfinite(fields.seconds).any():  # spreadsheets leave out 00:00 after a date
            fields.seconds[np.isnan(fields.seconds) & np.isfinite(fields.day)] = 0
        return fields
    values = to_numbers(cells, sheet.decimal)[0].to_numpy()
    values = np.where(np.abs(values) < 1e18, values, np.nan)
    fields = Fields(*np.full((6, len(values)), np.nan))
    if np.isnan(values).all():
        return fields
    low = np.nanmin(values)
    if re.fullmatch(r"(19|20)\d\d[01]\d[0-3]\d(\d\d){0,3}", f"{low:.0f}"):  # 2024062109
        return parse_stamps(pd.Series(values).map("{:.0f}".format))
    unit = find_unit(options.units.get("time", column.unit), DURATION)
    if low > 1e8:  # Unix time in s, ms, us or ns
        return _from_epoch(values / 1000 ** max((np.log10(low) - 8) // 3, 0), offset=0.0)
    if 10_000 < low < 80_000 and not has_date and (unit is None or unit.symbol == "days"):
        return _from_epoch(np.round(values * DAY) + _EXCEL_EPOCH, offset=np.nan)
    fields.seconds = values * unit.scale if unit else _bare_clock(values, column, has_date)
    if re.fullmatch("hy|hoy|hourofyear", fold(column.name)):
        fields.month = fields.day = np.ones(len(values))
    return fields


def _bare_clock(values: Array, column: Column, has_date: bool) -> Array:
    """Seconds from numbers without a unit: hours, 930 or 9.30 for 09:30, or parts of a day."""
    known = np.unique(values[np.isfinite(values)])
    hours = re.match("h(ou)?r?s?$|hy|hoy|hourofyear", fold(column.name))
    if known[-1] <= 1 and (known % 1).any() and not hours:
        return np.round(values * DAY)
    if has_date and np.median(known) <= 24:
        values, known = np.where(values <= 24, values, np.nan), known[known <= 24]
    if known[-1] <= 24:
        as_written = known // 1 * 3600 + np.round(known % 1 * 100) * 60
        if _even(as_written) and not _even(known * 3600):
            return values // 1 * 3600 + np.round(values % 1 * 100) * 60
        return np.round(values * 3600)
    if 100 <= known[-1] <= 2400 and (known % 100 < 60).all() and not (known % 1).any():
        military = values // 100 * 3600 + values % 100 * 60
        if has_date or not (known % 100).any() or not _even(known):
            return military
    if hours and not has_date:
        return np.round(values * 3600)
    raise InputError(
        f'"{column.name}" holds numbers up to {known[-1]:g}, in an unknown unit. Set '
        'weather.units.time to "s", "min", "h" or "days".'
    )


def _even(values: Array) -> bool:
    return len(values) > 2 and bool(np.ptp(np.diff(values)) < 1e-3)


def _from_epoch(seconds: Array, offset: float) -> Fields:
    ones = np.ones(len(seconds))
    day = np.where(np.isnan(seconds), np.nan, 1)
    return Fields(1970 * ones, ones, day, seconds, offset * ones, 0 * ones)


def _stated_order(heading: str) -> str:
    """The order in a heading such as "Date (MM/DD/YYYY)"."""
    orders = {"mdy": r"mm?\W?dd?\W?yy", "dmy": r"dd?\W?mm?\W?yy", "ymd": r"yy\W?mm\W?dd"}
    return next((order for order, form in orders.items() if re.search(form, heading.lower())), "")


def _days(fields: Fields, order: str, example: pd.Series) -> Array:
    """Each row's day, in the one order of day and month that the file's dates allow."""
    unsure = fields.unsure == 1
    if order or not unsure.any():
        return _days_in_order(fields, order or "dmy")
    readings = [_days_in_order(fields, order) for order in ("dmy", "mdy")]
    first, second = (np.isnan(days[unsure]).sum() for days in readings)
    short_year = (fields.year[unsure] <= 31).all() and np.ptp(fields.year[unsure]) > 1
    if not short_year and (
        first != second or np.array_equal(readings[0], readings[1], equal_nan=True)
    ):
        return readings[int(second < first)]
    row = int(np.argmax(unsure))
    raise InputError(
        f'line {example.index[row]}: "{example.iloc[row]}" may have the day or the month first. '
        'Set weather.date_order to "dmy", "mdy" or "ymd".'
    )


def _days_in_order(fields: Fields, order: str) -> Array:
    year, month, day = fields.year, fields.month, fields.day
    unsure = fields.unsure == 1
    if order == "mdy":
        month, day = np.where(unsure, day, month), np.where(unsure, month, day)
    elif order == "ymd":
        year, day = np.where(unsure, day, year), np.where(unsure, year, day)
    if np.isnan(year).all():
        leap = ((month == 2) & (day == 29)).any()
        year = np.full(len(day), float(LEAP_YEAR if leap else COMMON_YEAR))
    year = np.where(year < 100, year + np.where(year < 60, 2000, 1900), year)
    return days_since_1970(year, month, day)


def _undated(fields: Fields, options: Weather, repeats: NDArray[np.bool_]) -> Times:
    """Put clock times on the case's day, or a nominal one. `repeats` rows copy earlier ones."""
    day = options.date or _NOMINAL_DAY
    year = LEAP_YEAR if day == "02-29" else COMMON_YEAR
    midnight = pd.Timestamp(day if len(day) > 5 else f"{year}-{day}").timestamp()
    seconds = fields.seconds.copy()
    timed = np.isfinite(seconds)
    once = seconds[timed & ~repeats]
    if len(np.unique(once)) == len(once):
        seconds[timed] = pd.Series(_run_on(once), once)[seconds[timed]]
    else:
        seconds[timed] = _run_on(seconds[timed])
    return Times(midnight + seconds, fields.offset, options.date is not None, len(day) == 5)


def _run_on(seconds: Array) -> Array:
    """Carry clock times past noon or midnight, where the order of the rows shows that they pass."""
    steps = np.diff(seconds)
    falls = steps < 0
    if not falls.any() or seconds.max() > DAY:
        return seconds
    turns = np.concatenate([[0], np.cumsum(falls)])
    longest = steps.max()
    twelve_hour = seconds.min() >= 3600 and seconds.max() < 13 * 3600
    for period in (DAY / 2, DAY) if twelve_hour else (DAY,):
        if (steps[falls] + period <= longest).all():
            return seconds + period * turns
    days = np.split(seconds, np.flatnonzero(falls) + 1)
    daytime_only = all(len(day) > 2 and abs(day[0] - seconds[0]) <= 2 * 3600 for day in days)
    overlapping = len(np.unique(seconds)) <= 0.7 * len(seconds)
    return seconds + DAY * turns if daytime_only and overlapping else seconds


def _no_clock(sheet: Sheet, parts: dict[str, Column]) -> str:
    column = parts.get("time") or parts.get("hour") or parts["date"]
    cells = sheet.cells[column.position].dropna()
    found = f'line {cells.index[0]}: "{str(cells.iloc[0])[:60]}" in' if len(cells) else "column"
    return (
        f'{found} "{column.name}" gives no time of day. Hourly or finer rows are needed, with '
        "times such as 2024-06-21 09:00; weather.columns.time names their column."
    )
