"""The time that each row covers, which may change within a file; and sums that run on."""

from __future__ import annotations

import numpy as np
import pandas as pd

from pvtherm.case.schema.weather import Stamps
from pvtherm.weather.time_columns import DAY, Array

_SHORTEST_RUN = 4  # equal spacings in a row that make an interval, and not a string of gaps
_LONGEST = 3 * 3600.0  # s
_ALIKE = 0.1


def row_intervals(seconds: Array, usual: float, stamps: Stamps) -> Array | None:
    """Each row's interval in s, if the spacing of the rows changes from the `usual`.

    A row beside a gap takes the interval of the rows on its other side.
    """
    moments, row = np.unique(seconds, return_inverse=True)
    spacing = np.diff(moments)
    other = (np.abs(spacing / usual - 1) > _ALIKE) & (spacing <= _LONGEST)
    if other.sum() < _SHORTEST_RUN:
        return None
    run = np.append(0, np.cumsum(np.abs(spacing[1:] / spacing[:-1] - 1) > _ALIKE))
    other &= np.bincount(run)[run] >= _SHORTEST_RUN
    if not other.any():
        return None
    steady = np.where(np.abs(spacing / usual - 1) <= _ALIKE, usual, np.nan)
    steady = np.where(other, pd.Series(spacing).groupby(run).transform("median"), steady)
    if stamps == "start":
        return pd.Series([*steady, np.nan]).ffill().bfill().to_numpy()[row]
    return pd.Series([np.nan, *steady]).bfill().ffill().to_numpy()[row]


def unaccumulated(values: pd.Series, seconds: Array, certain: bool = False) -> pd.Series | None:
    """Each row's part of a sum that runs on through the day, if the values are one.

    Such a sum falls only where it starts again. It stands still at night, well above zero, or else
    rises all day long. One that is `certain` to be such a sum is not put to that test.
    """
    ordered = values.groupby(seconds).first()
    rise, top = ordered.diff(), ordered.max()
    falls, stands = rise < -1e-3 * top, (rise.abs() < 1e-6 * top) & (ordered > 0.01 * top)
    days, rises = np.ptp(seconds) / DAY, (rise > 1e-6 * top).sum()
    seldom = rises > 0 and falls.sum() <= min(days + 1, rises / 2)
    all_day = days > 0.9 and rises >= 5 * max(falls.sum(), 1)
    if not (certain or (seldom and (stands.mean() >= 0.1 or all_day))):
        return None
    parts = rise.mask(falls | (ordered == 0), ordered).clip(lower=0)
    return parts.reindex(seconds).set_axis(values.index)
