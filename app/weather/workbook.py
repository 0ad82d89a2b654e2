"""An Excel workbook as tab-separated text, so that one reader serves both."""

from __future__ import annotations

import datetime as dt
import io
import warnings
import zipfile
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import Any

import openpyxl

from pvtherm.case.schema.weather import Weather
from pvtherm.errors import InputError
from pvtherm.runtime.limits import MAX_WEATHER_BYTES, refuse_above
from pvtherm.storage.text import read_bytes
from pvtherm.weather.columns import count_known
from pvtherm.weather.sheet import HEAD_LINES

_EXCEL_ROWS = 1_048_576
_COLUMNS = 500


def workbook_text(path: Path, options: Weather) -> str:
    """The cells of the chosen worksheet, one line to a row."""
    data = io.BytesIO(read_bytes(path))
    try:
        with zipfile.ZipFile(data) as archive:
            size = sum(entry.file_size for entry in archive.infolist())
        refuse_above(size, MAX_WEATHER_BYTES, f"bytes unpacked in {path.name}", "Save it as CSV.")
        with warnings.catch_warnings(action="ignore"):  # about styles, which do not matter here
            book = openpyxl.load_workbook(data, read_only=True, data_only=True)
            rows = islice(_rows(_worksheet(book, path.name, options)), _EXCEL_ROWS)
            return "".join("\t".join(row) + "\n" for row in rows)
    except InputError:
        raise
    except Exception:  # openpyxl lets through whatever its zip and XML parsers raise
        raise InputError(
            f"{path.name} is not a readable xlsx workbook. Unpack it if it is a zip archive, or "
            "save it again as xlsx or CSV."
        ) from None


def _worksheet(book: Any, name: str, options: Weather) -> Any:
    sheets = sorted(book.worksheets, key=lambda sheet: sheet.sheet_state != "visible")
    if options.sheet is None:
        return next((sheet for sheet in sheets if _holds_weather(sheet, options)), sheets[0])
    for sheet in sheets:
        if sheet.title.strip().casefold() == options.sheet.strip().casefold():
            return sheet
    titles = ", ".join(sheet.title for sheet in sheets)
    raise InputError(f'weather.sheet: {name} has no sheet "{options.sheet}", only {titles}.')


def _holds_weather(sheet: Any, options: Weather) -> bool:
    return any(count_known(row, options) >= 3 for row in islice(_rows(sheet), HEAD_LINES))


def _rows(sheet: Any) -> Iterator[list[str]]:
    sheet.reset_dimensions()  # some programs store the wrong extent
    for row in sheet.iter_rows(values_only=True):
        yield [_text(value) for value in row[:_COLUMNS]]


def _text(value: Any) -> str:
    """A cell's value as it would be typed. Times are rounded to the second, as Excel shows them."""
    if isinstance(value, dt.time):
        value = dt.datetime.combine(dt.date.min, value) - dt.datetime.min
    if isinstance(value, dt.datetime) and value.year <= 1900:  # a clock time past 24:00
        value -= dt.datetime(1899, 12, 31)
    if isinstance(value, dt.timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60:02d}:{minutes % 60:02d}:{seconds:02d}"
    if isinstance(value, dt.datetime):
        return (value + dt.timedelta(seconds=0.5)).isoformat(timespec="seconds")
    return "" if value is None else " ".join(str(value).split())
