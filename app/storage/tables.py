"""Tables as CSV that a spreadsheet opens as data, and that reads back exactly."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from typing import IO, Any

import numpy as np
import pandas as pd
from pydantic_core import to_json

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_NEEDS_QUOTES = re.compile(r'[",\r\n]')
_ROWS_AT_ONCE = 20_000


def write_csv(table: pd.DataFrame, path: Path) -> None:
    """Write UTF-8 without the index, with ISO 8601 times and nothing where a value is missing.

    `DataFrame.to_csv` takes far longer over a year of minutes than solving it does.
    """
    with path.open("w", encoding="utf-8", errors="replace", newline="") as stream:
        stream.write(",".join(_cell(str(name)) for name in table.columns) + "\n")
        for start in range(0, len(table), _ROWS_AT_ONCE):
            rows = zip(*_formatted(table.iloc[start : start + _ROWS_AT_ONCE]), strict=True)
            stream.write("\n".join(map(",".join, rows)) + "\n")


def read_csv(stream: IO[bytes]) -> pd.DataFrame:
    """Read what `write_csv` wrote. A `time` column, if there is one, becomes the index."""
    # Before 3.1, pandas loses the last digit unless asked; from then, it warns if asked.
    release = tuple(map(int, pd.__version__.split(".")[:2]))
    exactly = {"float_precision": "round_trip"} if release < (3, 1) else {}
    table = pd.read_csv(stream, **exactly).rename(columns=unguarded)
    if "time" not in table or pd.api.types.is_numeric_dtype(table["time"]):
        return table
    offsets = table["time"].str.extract(r"([+-]\d\d:\d\d)$")[0].nunique()
    times = pd.to_datetime(table.pop("time"), format="ISO8601", utc=offsets > 1)
    return table.set_index(times)


def unguarded(text: str) -> str:
    """A cell's text, without the apostrophe that keeps a spreadsheet from running it."""
    guarded = text[:1] == "'" and text[1:].lstrip(" ").startswith(_FORMULA_STARTS)
    return text[1:] if guarded else text


def _formatted(table: pd.DataFrame) -> Iterator[list[str]]:
    """Yield the text of each column, or of each run of adjacent columns of floats."""
    columns = [column for _, column in table.items()]
    for floats, run in groupby(columns, key=pd.api.types.is_float_dtype):
        if floats:
            yield _floats(np.column_stack([column.to_numpy(float) for column in run]))
            continue
        for column in run:
            if pd.api.types.is_datetime64_any_dtype(column):
                yield _iso_times(pd.DatetimeIndex(column)).tolist()
            else:
                yield [_cell(value) for value in column]


def _floats(block: np.ndarray) -> list[str]:
    """Format rows of numbers exactly, by way of a compiled JSON writer."""
    nested = to_json(block.tolist(), inf_nan_mode="null").decode()
    return nested[2:-2].replace("null", "").split("],[")


def _cell(value: Any) -> str:
    """Text that a spreadsheet would run as a formula gets its sign for text, an apostrophe."""
    if not isinstance(value, str):
        return "" if pd.isna(value) is True else _quoted(str(value))
    return _quoted(f"'{value}" if value.lstrip(" ").startswith(_FORMULA_STARTS) else value)


def _quoted(text: str) -> str:
    return '"{}"'.format(text.replace('"', '""')) if _NEEDS_QUOTES.search(text) else text


def _iso_times(times: pd.DatetimeIndex) -> np.ndarray:
    """Format times with their UTC offsets, many times faster than strftime."""
    clock = times.tz_localize(None)
    whole_seconds = not (clock.dropna().microsecond != 0).any()
    text = np.datetime_as_string(clock.to_numpy(), unit="s" if whole_seconds else "us")
    if times.tz is not None:
        minutes = (clock - times.tz_convert(None)).total_seconds().fillna(0).astype(int) // 60
        offsets, which = np.unique(minutes, return_inverse=True)
        labels = [f"{'-' if m < 0 else '+'}{abs(m) // 60:02}:{abs(m) % 60:02}" for m in offsets]
        text = np.char.add(text, np.array(labels, dtype=str)[which])
    return np.where(times.isna(), "", text)
