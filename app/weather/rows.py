"""Which of a sheet's rows are weather: not another table, totals or notes, nor another site's."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from pvtherm.case.schema.weather import Weather
from pvtherm.errors import InputError
from pvtherm.weather.columns import TIME_PARTS, count_known, listing
from pvtherm.weather.sensors import Column
from pvtherm.weather.sheet import Sheet
from pvtherm.weather.time_columns import Times
from pvtherm.weather.units import fold
from pvtherm.weather.zones import ClashError

_REMARK = r"(?i)\s*(#|((grand )?totals?|sum(me)?|mean|average|avg|max(imum)?|min(imum)?)\W*$)"
_MOST_SERIES = 200


def cut_at_next_table(
    sheet: Sheet, columns: dict[str, Column], options: Weather, any_header: bool
) -> list[str]:
    """Stop at a second header that differs from the first, or at `any_header`; and warn."""
    measured = [column.position for name, column in columns.items() if name not in TIME_PARTS]
    cells = sheet.cells[min(measured)]
    if cells.dtype.kind in "fiu":
        return []
    header = [fold(name) for name in sheet.header or sheet.names if name]
    words = [cell for cell in cells.unique() if isinstance(cell, str) and cell[:1].isalpha()]
    for line, row in sheet.cells[cells.isin(words)].head(200).iterrows():
        names = [cell for cell in row if isinstance(cell, str)]
        differs = any_header or list(map(fold, names)) != header
        if differs and fold(names[0]) in header and count_known(names, options):
            sheet.cells = sheet.cells.loc[: line - 1]
            return [f"Another table begins on line {line}, and is not read."]
    return []


def drop_totals(sheet: Sheet) -> None:
    """Drop the sums and means that people put under a table."""
    last = sheet.cells.tail(min(10, len(sheet.cells) // 2))
    totals = [line for line, row in last.iterrows() if _is_remark(row.dropna().head(1))]
    if totals:
        sheet.cells = sheet.cells.drop(index=totals)


def _is_remark(cells: pd.Series) -> bool:
    return any(re.match(_REMARK, cell) for cell in cells if isinstance(cell, str))


def timed_rows(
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


def several_series(sheet: Sheet, columns: dict[str, Column], clash: ClashError) -> InputError:
    """Blame a column that tells the rows of one time apart, such as a site's name, if one does."""
    used = {column.position for column in columns.values()}
    for position, name in enumerate(sheet.names):
        cells = sheet.cells[position]
        first, second = cells.reindex(clash.lines)
        values = cells.dropna().unique()
        few = len(values) <= min(_MOST_SERIES, len(cells) / 4)
        if name and position not in used and few and first != second and pd.notna(first):
            return InputError(
                f'each time has several rows, one for each value of "{name}": '
                f"{listing([str(value) for value in values])}. Keep the rows of just one."
            )
    return clash
