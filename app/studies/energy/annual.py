"""Weights that count each part of the year once, however a record starts, ends or is broken.

The record is folded onto one calendar of hours. An hour that it covers twice counts half each time.
One that it lacks is filled from the same hour of the nearest days that it has.
"""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pvtherm.balance.setting import HOUR, Setting

Array = NDArray[np.float64]

YEAR = 8760 * HOUR  # s

_DAYS, _HOURS = 366, 24
_LEAP_DAY = 59  # 29 February, counted from 0
_NEARBY = 5.0  # days either way that fill a short gap
_ROUNDING = 1e-3  # s


def annual_weights(setting: Setting) -> Array:
    """The seconds of a year of 8760 h that each valid row stands for."""
    weather = setting.weather
    start = weather.table.index[0].tz_localize(None)
    return fold_onto_year(start, weather.ends[setting.valid], setting.forcing.duration)


def is_one_year(setting: Setting) -> bool:
    """Whether the rows are one unbroken year, to within a row, and so need no weights."""
    forcing = setting.forcing
    covered, step = forcing.duration.sum(), setting.weather.step
    unbroken = (forcing.time_gap[1:] < _ROUNDING).all()
    return bool(unbroken and any(0 <= x - covered <= step for x in (YEAR, YEAR + 24 * HOUR)))


def fold_onto_year(start: pd.Timestamp, ends: Array, duration: Array) -> Array:
    """The same for rows that last their `duration` up to their `ends`, in s after `start`.

    The weights add up to a year, less any nights that the record leaves out as a rule.
    """
    midnight = start.normalize()
    ends = ends + (start - midnight).total_seconds()
    starts = ends - duration
    edges = np.arange(starts[0] // HOUR, ends[-1] // HOUR + 2)  # in hours from midnight
    cells = _calendar_hours(midnight, edges[:-1].astype(int))

    def covered(first: Array, last: Array) -> Array:
        """The seconds of each hour of the calendar that these spans cover."""
        totals = np.append(0.0, np.cumsum(last - first))
        so_far = np.column_stack([totals[:-1], totals[1:]]).ravel()
        hourly = np.diff(np.interp(edges * HOUR, np.column_stack([first, last]).ravel(), so_far))
        return np.asarray(np.bincount(cells, hourly, _DAYS * _HOURS), float).reshape(_DAYS, _HOURS)

    seconds = covered(starts, ends)
    absent = np.flatnonzero(seconds.sum(axis=0) < _ROUNDING)
    if len(absent):
        seconds = covered(starts, _through_the_night(starts, ends, absent[len(absent) // 2]))
    wanted = _wanted(seconds)
    factors = np.divide(wanted, seconds, out=np.zeros_like(wanted), where=seconds > _ROUNDING)
    weighted_time = np.append(0.0, np.cumsum(factors.ravel()[cells] * HOUR))
    before, after = (np.interp(x, edges * HOUR, weighted_time) for x in (starts, ends))
    return np.asarray(after - before)


def _calendar_hours(midnight: pd.Timestamp, hours: NDArray[np.int_]) -> NDArray[np.int_]:
    """Where each of so many `hours` after `midnight` falls in a leap year, counted in hours."""
    dates = pd.DatetimeIndex(np.datetime64(midnight, "D") + hours // _HOURS)
    day = dates.day_of_year.to_numpy() - 1
    day = np.where((day >= _LEAP_DAY) & ~dates.is_leap_year, day + 1, day)
    return day * _HOURS + hours % _HOURS


def _through_the_night(starts: Array, ends: Array, night_hour: int) -> Array:
    """The rows' ends, with each day's last carried on to the next morning.

    In a record of daylight, which never has the `night_hour`, a night is no gap to be filled.
    """
    day = _HOURS * HOUR
    mornings = np.append(starts[1:], ends[-1])
    nights = (mornings - night_hour * HOUR - HOUR / 2) // day
    nights -= (ends - night_hour * HOUR - HOUR / 2) // day
    carried = np.where((nights == 1) & (mornings - ends < day), mornings, ends)
    return np.asarray(carried)


def _wanted(seconds: Array) -> Array:
    """The seconds that each hour of the calendar is to count for, given those that are covered."""
    wanted = np.full(seconds.shape, HOUR)
    # The leap day counts as far as the record has it: in full, in a single leap year.
    around = seconds[_LEAP_DAY - 1 : _LEAP_DAY + 2].sum(axis=1)
    wanted[_LEAP_DAY] *= around[1] / max(around.max(), _ROUNDING)
    wanted *= YEAR / wanted.sum()
    for hour in range(_HOURS):
        has = seconds[:, hour] > _ROUNDING
        if has.any():
            apart = np.abs(np.flatnonzero(~has)[:, None] - np.flatnonzero(has))
            apart = np.minimum(apart, _DAYS - apart)
            # Deep in a long gap the days at its edges are no better a guess than others near them.
            reach = _NEARBY + apart.min(axis=1, keepdims=True)
            shares = np.exp(-((apart / reach) ** 2))
            wanted[has, hour] += wanted[~has, hour] @ (shares / shares.sum(axis=1, keepdims=True))
    return wanted
