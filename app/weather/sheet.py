"""Delimited text as a table: its separator, header and units, and the lines around it."""

from __future__ import annotations

import csv
import io
import re
import warnings
from dataclasses import dataclass, field
from functools import partial

import pandas as pd

from pvtherm.case.schema.weather import Weather
from pvtherm.errors import InputError
from pvtherm.runtime.limits import MAX_WEATHER_BYTES, refuse_above
from pvtherm.weather.columns import count_known, listing
from pvtherm.weather.numbers import decimal_mark
from pvtherm.weather.units import fold

HEAD_LINES = 200  # the header must be among these

_HEAD_CHARACTERS = 400_000
_PREAMBLE_DATA_ROWS = 20  # more rows of numbers than any provider puts above its header
_GROUP_ROWS = 3  # above the header, which may name each column's device
_SEPARATORS = ",;\t|"
_SPACES = (  # between aligned columns, between any, and between any but a date and its time
    re.compile(r"[ \t]*\t[ \t]*| {2,}"),
    re.compile(r"[ \t]+"),
    re.compile(r"(?!(?<=\d) (?:\d\d?:\d\d|[AaPp][Mm]\b))[ \t]+"),
)
_NUMERIC = re.compile(r"[-+\u2212]?[.,]?\d")
_MISSING = ["NAN", "Nan", "-", "--", "---", "?", "none", "n.a.", "M", "missing", "null"]


@dataclass
class Sheet:
    """A table as the file has it. `cells` has numbered columns, and line numbers for an index."""

    names: list[str]
    units: list[str]
    cells: pd.DataFrame
    above: list[list[str]] = field(default_factory=list)  # the rows above the header
    below: list[list[str]] = field(default_factory=list)  # those between it and the data
    decimal: str | None = "."  # None if the file leaves it in doubt
    header: list[str] = field(default_factory=list)  # as written, where `names` say more

    @property
    def folded(self) -> set[str]:
        """The columns' names, without case or punctuation."""
        return {fold(name) for name in self.names}

    @property
    def heading(self) -> str:
        """The text above the header."""
        return "\n".join(" ".join(row) for row in self.above)


def head_lines(text: str) -> list[str]:
    """The first lines of a text."""
    return text[:_HEAD_CHARACTERS].split("\n")[:HEAD_LINES]


def split(line: str, separator: str) -> list[str]:
    """The cells of one line, trimmed, without the empty ones at its end."""
    try:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    except csv.Error:
        return []
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def read_sheet(text: str, options: Weather, workbook: bool = False) -> Sheet:
    """Find the header among title and unit rows, and read the table under it."""
    text = _unwrapped(text)
    lines = head_lines(text)
    layouts = [(_header(lines, mark, options), mark, None) for mark in _SEPARATORS]
    best: tuple[tuple[int, bool, int], str, re.Pattern[str] | None] = max(layouts, key=_merit)
    if best[0][0] < 4 and not best[0][1]:  # spaces may lie within the names of a delimited table
        spaced = [(_header(_tabbed(lines, gap), "\t", options), "\t", gap) for gap in _SPACES]
        best = max([best, *spaced], key=_merit)
    (known, _, header), separator, gap = best
    if gap:
        lines, text = _tabbed(lines, gap), "\n".join(_tabbed(text.split("\n"), gap))
    rows = [split(line, separator) for line in lines]
    if not known:
        raise InputError(_no_header(lines))
    start = next((i for i in range(header + 1, len(rows)) if _numeric_cells(rows[i])), None)
    if start is None:
        raise InputError("there are no rows of data under the header.")
    names, below = rows[header], [row for row in rows[header + 1 : start] if row]
    units = [*(below[0] if below else []), *[""] * len(names)][: len(names)]
    cells, decimal = read_cells(text, start, separator, options, len(names))
    _refuse_surplus(cells, len(names), separator, workbook)
    units = [unit.strip("()[]- ") for unit in units]
    above = [row for row in rows[:header] if row]
    return Sheet(_told_apart(names, above), units, cells, above, below, decimal, header=names)


def _told_apart(names: list[str], above: list[list[str]]) -> list[str]:
    """Put before a repeated name the device or group that a row above gives its column."""
    told = list(names)
    for name in {name for name in names if name and names.count(name) > 1}:
        positions = [at for at, other in enumerate(names) if other == name]
        for row in reversed(above[-_GROUP_ROWS:]):
            # A merged cell leaves the rest of its group blank.
            groups = [next(filter(None, reversed(row[1 : at + 1])), "") for at in positions]
            if len(set(groups)) == len(groups):
                for at, group in zip(positions, groups, strict=True):
                    told[at] = f"{group} {name}".strip()
                break
    return told


def read_cells(
    text: str, start: int, separator: str, options: Weather, width: int
) -> tuple[pd.DataFrame, str | None]:
    """The cells from line `start` (counted from 0) on, and their decimal mark."""
    begin = sum(len(line) + 1 for line in head_lines(text)[:start])
    body = text[begin : _end_of_data(text, separator)].encode()
    decimal = options.decimal or decimal_mark(body, separator)
    parse = partial(_parse, body, separator, "," if decimal == "," else ".")
    try:
        try:
            cells = parse(max(width, body[: body.find(b"\n")].count(separator.encode()) + 1))
        except (pd.errors.ParserError, pd.errors.ParserWarning):  # some later row is longer
            cells = parse(max(line.count(separator.encode()) for line in io.BytesIO(body)) + 1)
    except (pd.errors.ParserError, pd.errors.ParserWarning, pd.errors.EmptyDataError):
        raise InputError("the rows cannot be split into cells. Look for a stray quote.") from None
    cells.index += start + 1
    return cells.dropna(how="all"), decimal


def _parse(body: bytes, separator: str, decimal: str, width: int) -> pd.DataFrame:
    count = (body.count(b"\n") + 1) * width
    refuse_above(count, MAX_WEATHER_BYTES // 8, "cells", "Remove the columns that are not needed.")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", pd.errors.DtypeWarning)
        warnings.simplefilter("error", pd.errors.ParserWarning)
        return pd.read_csv(
            io.BytesIO(body),
            sep=separator,
            names=range(width),
            index_col=False,
            decimal=decimal,
            skipinitialspace=True,
            skip_blank_lines=False,
            na_values=_MISSING,
        )


def _merit(layout: tuple[tuple[int, bool, int], str, object]) -> tuple[int, bool]:
    return layout[0][:2]


def _header(lines: list[str], separator: str, options: Weather) -> tuple[int, bool, int]:
    """For the likeliest header: its known names, whether the data fit under it, and its line."""
    rows, known, data_rows = [], [], 0
    for text in lines:
        rows.append(row := split(text, separator) if separator in text else [])
        data = _numeric_cells(row) > sum(map(bool, row)) / 3
        known.append(0 if data else count_known(row, options))
        data_rows += data
        if data_rows > _PREAMBLE_DATA_ROWS and max(known) >= 4:
            break
    for line in range(len(rows) - 3):  # a table of one row, such as the weather of this moment
        if not lines[line + 2].strip(f" {separator}") and max(known[line + 3 :]) >= 4:
            known[line] = 0 if _numeric_cells(rows[line + 1]) else known[line]
    line = known.index(max(known))
    first = next((row for row in rows[line + 1 :] if _numeric_cells(row)), [])
    return known[line], len(first) == len(rows[line]) > 2 and known[line] > 0, line


def _numeric_cells(row: list[str]) -> int:
    return sum(bool(_NUMERIC.match(cell)) for cell in row)


def _tabbed(lines: list[str], gap: re.Pattern[str]) -> list[str]:
    return [gap.sub("\t", line.strip().removeprefix("# ")) for line in lines]


def _unwrapped(text: str) -> str:
    """Undo the quotes that a spreadsheet puts round whole lines that it took for one cell."""
    lines = [line for line in head_lines(text)[:-1] if line.strip()]
    if lines and all(re.fullmatch(r'"([^"]|"")*"[,;]*', line) for line in lines[-5:]):
        return re.sub(r'(?m)^"(.*)"[,;]*$', lambda match: match[1].replace('""', '"'), text)
    return text


def _end_of_data(text: str, separator: str) -> int:
    """Where the legend or notes under the table begin."""
    end = len(text)
    for line in reversed(text[-10_000:].split("\n")[1:]):
        cells = split(line, separator)
        if _numeric_cells(cells[:1]) or _numeric_cells(cells) > 1:
            break
        end -= len(line) + 1
    return end


def _refuse_surplus(cells: pd.DataFrame, width: int, separator: str, workbook: bool) -> None:
    """A number just beyond the last heading means that the cells before it have slipped.

    What follows an empty cell or a word is a note. A workbook's rows cannot slip one by one.
    """
    if cells.shape[1] <= width:
        return
    beyond = cells[width].dropna()
    surplus = beyond[beyond.astype(str).str.fullmatch(r"\s*[-+]?[\d.,]*\d([eE][-+]?\d+)?\s*")]
    if surplus.empty or (workbook and len(surplus) < len(cells) / 2):
        return
    remedy = "Give each column a heading, or leave an empty column before a note."
    if separator == ",":
        remedy = f"With decimal commas, separate the cells by semicolons. {remedy}"
    raise InputError(
        f"line {surplus.index[0]} has more values than the header's {width} columns. {remedy}"
    )


def _no_header(lines: list[str]) -> str:
    filled = [line.strip() for line in lines if line.strip()]
    if not filled:
        return "the file is empty."
    cells = max((split(filled[0], separator) for separator in _SEPARATORS), key=len)
    return (
        f"no weather columns were found; the first line has {listing(cells)}. Head the columns "
        "time, poa_global, temp_air, wind_speed, or name yours under [weather.columns]."
    )
