"""Dates and clock times, however they are written, as arrays of numbers.

pandas rejects 24:00 and mixed offsets, guesses the order of day and month, and is slow on
anything but ISO 8601. Here the stamps are grouped by shape (the text with every digit as 0), each
shape is matched once, and the digits are read by position.
"""

from __future__ import annotations

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pvtherm.weather.units import fold

ZONES = {  # hours ahead of UTC
    **{"z": 0, "utc": 0, "gmt": 0, "wet": 0, "west": 1, "bst": 1, "cet": 1, "cest": 2, "mez": 1},
    **{"mesz": 2, "eet": 2, "eest": 3, "jst": 9, "aest": 10, "aedt": 11, "hst": -10, "est": -5},
    **{"edt": -4, "cst": -6, "cdt": -5, "mst": -7, "mdt": -6, "pst": -8, "pdt": -7},
}
_MONTHS = (  # how the names begin in English, German, French, Spanish and Italian
    *("jan|ene|gen", "feb|fev", "mar|mrz", "apr|avr|abr", "may|mai|mag", "jun|juin|giu"),
    *("jul|juil|lug", "aug|aou|ago", "sep|set", "oct|okt|ott", "nov", "dec|dez|dic"),
)
_NAME = r"(?P<name>[^\W\d_]{3,})"
_GAP = r"[-/., ]+"
_DAY = r"(?P<day>00?)(?:st|nd|rd|th)?"
_YEAR = r"(?P<year>0000|00(?![0:]))"
_DATES = (
    r"(?P<year>0000)(?P<month>00)(?P<day>00)",
    rf"(?P<year>0000)[-/._ 年]+(?:(?P<month>00?)|{_NAME})[-/._ 月]+(?P<day>00?)[日.]?(?!0)",
    rf"(?P<day>00?)\. ?(?P<month>00?)\. ?{_YEAR}",
    rf"(?P<unsure>)(?P<day>00?)[-/](?P<month>00?)(?:[-/]{_YEAR})?(?!0)",
    rf"{_DAY}[-/., ]*{_NAME}(?:[-/., ]*{_YEAR})?\.?",
    rf"{_NAME}{_GAP}{_DAY}(?:{_GAP}{_YEAR})?(?!0)",
    "",
)
_CLOCK = (
    r"(?P<hour>00?)(?:[:.h]?(?P<minute>00)(?:[:.]?(?P<second>00)(?:[.,](?P<fraction>0+))?)?)?"
    r" ?(?:(?P<half>[ap])\.? ?m?\.?|h|uhr)?"
)
_OFFSET = r"(?P<sign>[-+])(?P<offset_hour>00?)(?::?(?P<offset_minute>00))?"
_ZONE = rf"(?P<zone>{'|'.join(ZONES)})? ?(?:{_OFFSET})?(?: ?utc|\[.*)?"
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? )?"
_SHAPES = [rf"{_WEEKDAY}{date}(?:(?:[t_:, -]*| at ){_CLOCK} ?{_ZONE})?" for date in _DATES]

_WIDTH = 48  # characters of a stamp that are read
_BLOCK = 100_000  # stamps at a time, to bound the memory


@dataclass
class Fields:
    """The parts of each stamp, NaN where it has none. `unsure` rows may have the month first."""

    year: NDArray[np.float64]
    month: NDArray[np.float64]
    day: NDArray[np.float64]
    seconds: NDArray[np.float64]  # since midnight
    offset: NDArray[np.float64]  # s ahead of UTC
    unsure: NDArray[np.float64]


def parse_stamps(cells: pd.Series) -> Fields:
    """Split each stamp into its parts. One that cannot be read has none."""
    text = cells.to_numpy(dtype=object)
    parts = np.full((6, len(text)), np.nan)
    for start in range(0, len(text), _BLOCK):
        _parse_block(text[start : start + _BLOCK], parts[:, start : start + _BLOCK])
    return Fields(*parts)


def _parse_block(text: NDArray[np.object_], parts: NDArray[np.float64]) -> None:
    codes = text.astype(f"U{_WIDTH}").view(np.uint32).reshape(len(text), _WIDTH)
    codes = codes[:, : max(np.count_nonzero(codes.any(axis=0)), 1)]
    digits = codes - np.uint32(ord("0"))
    shapes = np.where(digits < 10, np.uint32(ord("0")), codes)
    if (shapes == shapes[0]).all():
        groups: list[NDArray[np.intp] | slice] = [slice(None)]
    else:
        keys = shapes @ np.cumprod(np.full(shapes.shape[1], 1_000_003, dtype=np.uint64))
        groups = list(pd.Series(keys).groupby(keys).indices.values())
    for rows in groups:
        shape = "".join(map(chr, shapes[rows][0])).rstrip("\0")
        if match := _match(shape):
            for target, values in zip(parts, _read(match, digits[rows]), strict=True):
                target[rows] = values


def _match(shape: str) -> re.Match[str] | None:
    shape = re.sub(r"[\s'\"=]", " ", shape.lower())
    if "0" not in shape:
        return None
    matches = (re.fullmatch(f" *{pattern} *", shape) for pattern in _SHAPES)
    return next((match for match in matches if match and _month_name(match) != 0), None)


def _month_name(match: re.Match[str]) -> int | None:
    """The number of the month that the stamp names: None if it names none, 0 if it is no month."""
    name = match.groupdict().get("name")
    if name is None:
        return None
    return next((n for n, start in enumerate(_MONTHS, 1) if re.match(start, fold(name))), 0)


def _read(match: re.Match[str], digits: NDArray[np.uint32]) -> list[NDArray[np.float64]]:
    groups = match.groupdict()

    def number(name: str, default: float = np.nan) -> NDArray[np.float64]:
        if not groups.get(name):
            return np.array(default, dtype=float)
        start, end = match.span(name)
        return digits[:, start:end] @ 10.0 ** np.arange(end - start - 1, -1, -1)

    hour, minute, second = number("hour"), number("minute", 0), number("second", 0)
    if groups["half"]:
        hour = np.where(hour > 12, hour, hour % 12 + 12 * (groups["half"] == "p"))
    second = second + number("fraction", 0) / 10 ** len(groups["fraction"] or "")
    seconds = 3600 * hour + 60 * minute + second
    invalid = (seconds > 86400) | (minute > 60) | (second > 60)
    offset = 3600 * number("offset_hour", ZONES.get(groups["zone"], np.nan))
    offset = (offset + 60 * number("offset_minute", 0)) * (-1 if groups["sign"] == "-" else 1)
    date = [number("year"), number("month", _month_name(match) or np.nan), number("day")]
    unsure = np.array(1.0 if "unsure" in groups else 0.0)
    return [np.where(invalid, np.nan, part) for part in (*date, seconds, offset, unsure)]
