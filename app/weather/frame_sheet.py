"""A DataFrame as the sheet that its CSV file would give, and the times of its rows."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from pvtherm.case.schema.weather import Weather
from pvtherm.errors import InputError
from pvtherm.weather.columns import TIME_PARTS, assign, quantity_of
from pvtherm.weather.date_parser import parse_stamps
from pvtherm.weather.formats import described
from pvtherm.weather.origin import Origin
from pvtherm.weather.rows import drop_totals
from pvtherm.weather.sheet import Sheet
from pvtherm.weather.time_columns import Array, Times, read_times

_SAMPLE = 20  # cells that show what a column holds
_YEARS = (1678, 2261)  # those that pandas can hold at any resolution


@dataclass(frozen=True)
class FrameSheet:
    """A frame's cells, numbered from line 1. An `index` of times outranks any column of them."""

    sheet: Sheet
    origin: Origin
    options: Weather
    index: pd.DatetimeIndex | None

    def positions(self) -> dict[str, int]:
        """The column of each quantity and each part of the time."""
        sheet, origin = self.sheet, self.origin
        columns, _ = assign(sheet.names, sheet.units, self.options, origin.meanings, origin.legend)
        return {quantity: column.position for quantity, column in columns.items()}

    def times(self) -> tuple[Times, pd.Index] | None:
        """The times, and the lines that they belong to, without those whose time is blank.

        It is None if the frame has no times. A date alone stands for its midnight.
        """
        if self.index is not None:
            return _of_index(self.index)
        sheet, origin = replace(self.sheet), self.origin
        columns, _ = assign(sheet.names, sheet.units, self.options, origin.meanings, origin.legend)
        parts = {part: column.position for part, column in columns.items() if part in TIME_PARTS}
        if parts.keys() & {"time", "date", "hour"}:
            needed = ("time", "date") if "time" in parts else TIME_PARTS
            positions = [position for part, position in parts.items() if part in needed]
        elif self.options.columns.get("time") == "":
            return None
        else:
            positions = [x for x, cells in sheet.cells.items() if _holds_stamps(cells)][:1]
        blank = sheet.cells[positions].isna()
        blank = blank.loc[:, ~blank.all()]
        if blank.empty:
            return None
        sheet.cells = sheet.cells[~blank.any(axis=1)]
        drop_totals(sheet)
        dates = parts.get("time", parts.get("date"))
        if dates is not None and "hour" not in parts and _holds_dates(sheet.cells[dates]):
            sheet.cells = sheet.cells.copy()
            sheet.cells[dates] = sheet.cells[dates].map("{} 00:00".format)
        return read_times(sheet, columns, self.options, origin.date_order), sheet.cells.index


def as_sheet(frame: pd.DataFrame, options: Weather) -> FrameSheet:
    """The frame's columns, and after them whatever its index says."""
    names = column_names(frame)
    columns = [_plain(frame.iloc[:, position]) for position in range(len(names))]
    index = None
    if frame.index.nlevels == 1 and isinstance(stamps := _plain(frame.index), pd.DatetimeIndex):
        # Only the index's name is read as a column's is: "period_end" says what a stamp marks.
        index, name = stamps, str(frame.index.name)
        heading = dict.fromkeys(TIME_PARTS, "")
        if quantity_of(name) == "time":
            heading["time"] = name
            if name not in names:
                names.append(name)
                columns.append(pd.Index(np.full(len(frame), np.nan)))
        options = options.model_copy(update={"columns": options.columns | heading})
    else:
        for level in range(frame.index.nlevels):
            values = _plain(frame.index.get_level_values(level))
            label = _level_name(frame.index.names[level], values, options)
            if label is not None and label not in names:
                names.append(label)
                columns.append(values)
    units = ["s" if values.dtype.kind == "m" else "" for values in columns]
    cells = pd.DataFrame(dict(enumerate(map(_cells, columns))), index=range(1, len(frame) + 1))
    sheet, origin = described(Sheet(names, units, cells), "DataFrame")
    if index is not None and isinstance(frame.index, pd.IntervalIndex):
        origin.stamps = "middle"
    return FrameSheet(sheet, origin, options, index)


def column_names(frame: pd.DataFrame) -> list[str]:
    """Each column's name as text. The levels of a MultiIndex are joined by spaces."""
    return [
        " ".join(map(str, name)).strip() if isinstance(name, tuple) else str(name)
        for name in frame.columns
    ]


def seconds_since_1970(stamps: pd.DatetimeIndex) -> Array:
    """In UTC if the stamps have a zone, else on their clock. NaT gives NaN."""
    naive = stamps if stamps.tz is None else stamps.tz_convert(None)
    return np.asarray((naive.to_numpy() - np.datetime64(0, "s")) / np.timedelta64(1, "s"))


def _plain(values: pd.Series | pd.Index) -> pd.Index:
    """Categories as their values, periods as their starts, and spans of time as their middles."""
    index = pd.Index(values)
    if isinstance(index, pd.CategoricalIndex):
        index = pd.Index(index.to_numpy())
    if isinstance(index, pd.PeriodIndex):
        return index.to_timestamp()
    if isinstance(index, pd.IntervalIndex) and isinstance(index.left, pd.DatetimeIndex):
        return index.mid
    return index


def _cells(values: pd.Index) -> Any:
    """Numbers as they are, durations in seconds, and all else as text."""
    if values.dtype.kind == "m":
        return pd.TimedeltaIndex(values).total_seconds().to_numpy()
    if values.dtype.kind in "fiu":
        return values.array
    return pd.Series(values, dtype=object).map(str, na_action="ignore").to_numpy(object)


def _level_name(name: object, values: pd.Index, options: Weather) -> str | None:
    """What to call a level of the index as a column, or None if it only labels the rows."""
    given = None if name is None else str(name)
    known = given and (quantity_of(given) or given in options.columns.values())
    if known or values.dtype.kind in "fiu":
        return given
    if values.dtype.kind == "m":
        return "elapsed"
    if isinstance(values, pd.DatetimeIndex) and values.is_normalized:
        return "date"
    first = pd.Series(_cells(values.dropna()[:_SAMPLE]))
    if _holds_dates(first):
        return "date"
    return "timestamp" if _holds_stamps(first) else given


def _holds_dates(cells: pd.Series) -> bool:
    """Whether the cells are dates with no time of day."""
    if not np.isfinite(parse_stamps(cells.head(_SAMPLE).map(str)).day).any():
        return False
    return bool(np.isnan(parse_stamps(cells.map(str)).seconds).all())


def _holds_stamps(cells: pd.Series) -> bool:
    """Whether text gives a time of day. A bare number, which may be a label, does not."""
    if cells.dtype.kind in "fiu":
        return False
    first = cells.dropna().head(_SAMPLE).astype(object)
    fields = parse_stamps(first)
    labels = np.isnan(fields.day) & np.array([cell.strip().isdecimal() for cell in first], bool)
    return bool((np.isfinite(fields.seconds) & ~labels).any())


def _of_index(index: pd.DatetimeIndex) -> tuple[Times, pd.Index] | None:
    lines, index = pd.Index(np.flatnonzero(index.notna()) + 1), index.dropna()
    if index.empty:
        return None
    first, last = _YEARS
    if index.min().year < first or index.max().year > last:
        raise InputError(f"its times must lie in the years {first} to {last}.")
    wall = seconds_since_1970(index.tz_localize(None))
    if index.tz is None:
        return Times(wall, np.full(len(wall), np.nan)), lines
    return Times(wall, np.round(wall - seconds_since_1970(index))), lines
