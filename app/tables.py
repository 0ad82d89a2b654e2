"""Writing tables as CSV that a spreadsheet opens as data."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def write_csv(table: pd.DataFrame, path: Path) -> None:
    """Write UTF-8 without the index, with ISO 8601 times and nothing where a value is missing."""
    cells = pd.DataFrame({place: _column(table.iloc[:, place]) for place in range(table.shape[1])})
    header = [_as_text(str(name)) for name in table.columns]
    cells.to_csv(path, index=False, header=header, lineterminator="\n", errors="replace")


def _column(column: pd.Series) -> Any:
    if pd.api.types.is_datetime64_any_dtype(column):
        return _iso_times(pd.DatetimeIndex(column))
    if pd.api.types.is_numeric_dtype(column):
        return column.array
    return np.array([_as_text(cell) for cell in column], dtype=object)


def _as_text(cell: Any) -> Any:
    """Mark text that a spreadsheet would run as a formula with its sign for text, an apostrophe."""
    risky = isinstance(cell, str) and cell.lstrip(" ").startswith(_FORMULA_STARTS)
    return f"'{cell}" if risky else cell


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
