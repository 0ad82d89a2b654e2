"""Several sensors of one quantity: which of them is used, or their mean."""

from __future__ import annotations

import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from pvtherm.errors import InputError
from pvtherm.weather.names import Fit
from pvtherm.weather.units import TEMPERATURE, find_unit, units_of

_SPARSE = 0.2  # of a rival's values; a sensor with fewer is out of service
_SUNLIT_EXCESS = 8.0  # K; two thermometers in the shade differ by less
_REAR_SHARE = 0.5  # a sensor with less of another's light does not face the same way
_ALIKE = 0.7  # the least ratio of the means of two sensors that measure the same
_ENOUGH_ROWS = 12
_MOST_NAMED = 6


@dataclass(frozen=True)
class Column:
    """A column's place and name, and what its heading states."""

    position: int
    name: str
    unit: str = ""
    height: float | None = None  # m
    fit: Fit = Fit.EXACT
    partial: bool = False  # whether some of the name's words are not understood
    order: int = 0  # among names of one fit, the lowest is the plainest


Sampler = Callable[[str, Column], pd.Series | None]
"""A column's possible values as a quantity, in the project's units; None if they are in doubt."""


def choose(
    quantity: str, columns: Sequence[Column], sample: Sampler | None
) -> tuple[Column, list[str]]:
    """The best named sensor that works, and warnings that say which others there are."""
    ranked = sorted(columns, key=lambda column: (*_standing(quantity, column), column.order))
    if len(ranked) == 1:
        return ranked[0], []
    values = {column: sample(quantity, column) for column in ranked} if sample else {}
    counts = {
        column: int(found.count()) if column.name == quantity or not _stuck(found) else 0
        for column, found in values.items()
        if found is not None
    }
    least = _SPARSE * max(counts.values(), default=0)
    best, *others = [column for column in ranked if counts.get(column, least) >= least]
    if best.fit == Fit.VAGUE and ranked[0].fit != Fit.VAGUE:  # it may measure something else
        return ranked[0], []
    warnings = []
    if idle := ranked[: ranked.index(best)]:
        warnings.append(
            f'"{best.name}" is used for {quantity}, since {_names(idle)} is stuck or mostly '
            f"empty. Set weather.columns.{quantity} to choose."
        )
    if best.name == quantity:
        return best, warnings
    equals = [x for x in others if _standing(quantity, x) == _standing(quantity, best)]
    for rival in others:
        if _is_sum(quantity, best) == _is_sum(quantity, rival) and (
            doubt := _misplaced(quantity, best, rival, values.get(best), values.get(rival))
        ):
            if rival in equals:  # nothing but their order speaks for the first
                raise InputError(doubt)
            warnings.append(doubt)
            break
    if equals:
        listed = json.dumps([best.name, equals[0].name], ensure_ascii=False)
        warnings.append(
            f'"{best.name}" is used for {quantity}, not {_names(equals)}. Set '
            f"weather.columns.{quantity} to choose one, or to a list such as {listed} to average."
        )
    return best, warnings


def averaged(quantity: str, readings: Mapping[str, pd.Series]) -> tuple[pd.Series, list[str]]:
    """The mean of the sensors that have a value in each row, and a warning if they are unlike."""
    if len(readings) == 1:
        return next(iter(readings.values())), []
    table = pd.DataFrame(readings)
    if quantity == "wind_direction":  # the mean of 350 and 10 degrees is north
        angles = np.radians(table)
        east, north = np.sin(angles).mean(axis=1), np.cos(angles).mean(axis=1)
        return np.degrees(np.arctan2(east, north)).round(9) % 360, []
    means = table.dropna().mean()
    low, high = means.min(), means.max()
    if units_of(quantity) is TEMPERATURE:
        unlike = high - low > _SUNLIT_EXCESS / 2
    else:
        unlike = high > 0 and low < _ALIKE * high and quantity not in ("wind_u", "wind_v")
    if not unlike:
        return table.mean(axis=1), []
    return table.mean(axis=1), [
        f'The sensors averaged for {quantity} disagree: "{means.idxmin()}" has a mean of '
        f'{low:.4g}, and "{means.idxmax()}" of {high:.4g} {units_of(quantity)[0].symbol}. Remove '
        f"any that is faulty from weather.columns.{quantity}."
    ]


def _standing(quantity: str, column: Column) -> tuple[bool, bool, Fit, float, bool, bool]:
    """Lower is better: a sure name, the usual height, and a mean power rather than a sum."""
    usual = 10.0 if quantity.startswith("wind") else 2.0  # m
    return (
        column.fit == Fit.VAGUE,
        column.partial,
        column.fit,
        abs((column.height or usual) - usual),
        "instant" in column.name.lower(),
        _is_sum(quantity, column),
    )


def _is_sum(quantity: str, column: Column) -> bool:
    unit = find_unit(column.unit, units_of(quantity))
    return unit is not None and unit.energy


def _stuck(values: pd.Series) -> bool:
    """An input with nothing plugged in reads zero throughout, or one end of its range."""
    return not values.fillna(0).any() or (values.count() >= _ENOUGH_ROWS and values.nunique() == 1)


def _misplaced(
    quantity: str, best: Column, rival: Column, first: pd.Series | None, second: pd.Series | None
) -> str:
    """Why their values suggest that the best named sensor is on the back or on a module, or ""."""
    if first is None or second is None:
        return ""
    both = first.notna() & second.notna()
    first, second = first[both], second[both]
    if quantity == "poa_global" and 0 < first.sum() < _REAR_SHARE * second.sum():
        evidence = f'has {first.sum() / second.sum():.0%} of the light of "{rival.name}"'
        doubt = "may face the back"
    elif (
        quantity == "temp_air"
        and best.fit == Fit.VAGUE
        and (first - second).quantile(0.9) > _SUNLIT_EXCESS
    ):
        evidence = f'is up to {(first - second).max():.0f} K warmer than "{rival.name}"'
        doubt = "may be on a module"
    else:
        return ""
    return (
        f'"{best.name}" {evidence}, and {doubt}. Name the right column in '
        f"weather.columns.{quantity}."
    )


def _names(columns: Sequence[Column]) -> str:
    shown = " or ".join(f'"{column.name}"' for column in columns[:_MOST_NAMED])
    more = len(columns) - _MOST_NAMED
    return f"{shown} or {more} more" if more > 0 else shown
