"""Numbers as people write them: decimal commas, grouped thousands, a unit after the value."""

from __future__ import annotations

import re

import pandas as pd

from pvtherm.errors import InputError

_GROUPED = r"[-+]?[1-9]\d{0,2}(?:%s\d{3})+"
_VALUE = r"^([-+]?(?:\d[\d.,]*|[.,]\d+)(?:[eE][-+]?\d+)?)([^\d:.,/-][^:]{0,11})?$"
_NEGATIVE = r"^(?:[\u2212\u2013](.+)|\(([\d.,]+)\)|([\d.,]+)-)$"
_SAMPLE = 200_000  # bytes


def decimal_mark(body: bytes, separator: str) -> str | None:
    """The decimal mark that a table's cells show, or None where only the likes of 1,234 occur."""
    edge = re.escape(separator) + "\n"
    if separator == ",":
        first, cell = body.find(b'"'), r'"\s*([-+]?[\d.]*,\d+)[^\d",]*"'
    else:
        first, cell = body.find(b","), rf'(?<![^{edge}])[" ]*([-+]?[\d.\' ]*,\d+)(?![\d,:])'
    if first < 0:
        return "."
    sample = body[max(first - 1000, 0) : first + _SAMPLE].decode(errors="ignore")
    commas = re.findall(cell, sample)
    if any(not re.fullmatch(_GROUPED % ",", number) for number in commas):
        return ","
    points = re.findall(rf'(?<![^{edge}])[" ]*([-+]?[\d,]*?\d*\.\d+)(?![\d.:])', sample)
    if not commas or any(not re.fullmatch(_GROUPED % r"\.", number) for number in points):
        return "."
    return None


def to_numbers(cells: pd.Series, decimal: str | None) -> tuple[pd.Series, list[str]]:
    """A column as floats, with NaN for what is no number, and the units typed after the values."""
    if cells.dtype.kind in "fiu":
        return cells.astype(float), []
    codes, distinct = pd.factorize(cells)
    parsed = pd.Series([isinstance(cell, int | float) for cell in distinct], dtype=bool)
    text = pd.Series(distinct, dtype=object).map(str).astype(object)
    if text.empty:
        return pd.Series(float("nan"), index=cells.index), []
    text = text.str.normalize("NFKC").str.replace(r"[\s'\u2019\"=]", "", regex=True)
    text = text.str.replace(_NEGATIVE, r"-\1\2\3", regex=True)
    parts = text.str.extract(_VALUE)
    digits = parts[0].fillna("")
    digits[~parsed] = _with_point(digits[~parsed], decimal)
    values = pd.to_numeric(digits, errors="coerce").reindex(codes).to_numpy(float)
    return pd.Series(values, index=cells.index), list(parts[1].dropna().unique())


def _with_point(digits: pd.Series, decimal: str | None) -> pd.Series:
    grouped = digits.str.fullmatch(_GROUPED % "," + r"(?:\.\d*)?")
    if decimal is None and grouped.any():
        raise InputError(
            f'"{digits[grouped].iloc[0]}" may have a decimal comma or a thousands separator. '
            'Set weather.decimal = "," or ".".'
        )
    if decimal != ",":
        commas = digits.str.contains(",")
        if (grouped == commas).all():
            return digits.str.replace(",", "")
        return digits.str.replace(",", ".")  # typed by hand among decimal points
    grouped = digits.str.fullmatch(_GROUPED % r"\." + r"(?:,\d*)?")
    if (grouped == digits.str.contains(".", regex=False)).all():
        digits = digits.str.replace(".", "")
    return digits.str.replace(",", ".")
