"""Blank irradiance at night is darkness, and not a missing row."""

from __future__ import annotations

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pvtherm.weather.values import SUNLIGHT

_DARK, _TWILIGHT = 5.0, 200.0  # W/m2
_SHORTEST_NIGHT = 4  # hours


def darkened(table: pd.DataFrame, night: NDArray[np.bool_]) -> pd.DataFrame:
    """The table with no light wherever it is blank at `night`."""
    blank = [name for name in SUNLIGHT if name in table and table[name].isna().any()]
    return table.assign(
        **{name: table[name].mask(night & table[name].isna(), 0.0) for name in blank}
    )


def night_by_the_clock(table: pd.DataFrame) -> NDArray[np.bool_]:
    """Without the sun: the longest run of hours that is always dark, if twilight bounds it."""
    light, hours = table.filter(SUNLIGHT), table.index.hour.to_numpy()
    if not light.isna().any(axis=None):
        return np.zeros(len(table), bool)
    brightest = light.drop(columns="dni", errors="ignore").max(axis=1).groupby(hours).max()
    peaks = brightest.reindex(range(24)).fillna(0.0).to_numpy()
    lit = np.flatnonzero(peaks > _DARK)
    if not len(lit):
        return np.zeros(len(table), bool)
    lengths = np.diff(lit, append=lit[0] + 24) - 1
    dusk, length = lit[lengths.argmax()], lengths.max()
    if length < _SHORTEST_NIGHT or peaks[[dusk, (dusk + length + 1) % 24]].max() > _TWILIGHT:
        return np.zeros(len(table), bool)
    return np.asarray((hours - dusk - 1) % 24 < length)
