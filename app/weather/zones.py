"""Clock readings made into unique, increasing times: zones, daylight saving, typical years."""

from __future__ import annotations

import datetime as dt
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd

from pvtherm.errors import InputError
from pvtherm.weather.time_columns import COMMON_YEAR, DAY, LEAP_YEAR, Array, days_since_1970

Zone = float | str

HOUR = 3600.0
_CONFLICTS_ALLOWED = 0.02  # share of rows that may repeat a time with other values


def tzinfo(zone: Zone) -> dt.tzinfo:
    """A zone from its name, or from hours ahead of UTC."""
    return ZoneInfo(zone) if isinstance(zone, str) else dt.timezone(dt.timedelta(hours=zone))


def standard_offset(zone: Zone, seconds: float) -> float:
    """Hours ahead of UTC without daylight saving, in the year of a moment."""
    year = to_index(np.array([seconds]))[0].year
    offsets = [dt.datetime(year, month, 1, tzinfo=tzinfo(zone)).utcoffset() for month in (1, 7)]
    return min(offset.total_seconds() for offset in offsets if offset is not None) / HOUR


def to_index(seconds: Array) -> pd.DatetimeIndex:
    """Seconds since 1970 as times without a zone."""
    microseconds = np.round(seconds * 1e3).astype(np.int64) * 1000
    return pd.DatetimeIndex(microseconds.view("datetime64[us]"), name="time")


def usual_step(seconds: Array) -> float:
    """The median spacing of the rows, s. A single row counts as an hour."""
    steps = np.diff(np.sort(seconds))
    steps = np.sort(steps[steps > 0])
    return round(float(steps[(len(steps) - 1) // 2]), 3) if len(steps) else HOUR


def as_one_year(wall: Array, ends: bool) -> Array | None:
    """The times on one nominal year, if the rows are a typical year; else None.

    That is so when the months come from different years, or a whole leap year lacks 29 February.
    With `ends`, a stamp at midnight belongs to the day before.
    """
    real_gaps = np.diff(np.sort(wall))
    joined = bool((real_gaps > 300 * DAY).any())
    if not joined and not (364 * DAY < np.ptp(wall) < 367 * DAY and (real_gaps > DAY).sum() == 1):
        return None
    for shift in (1.0, 0.0) if ends else (0.0, 1.0):
        index = to_index(wall - shift)
        month, day = index.month.to_numpy(float), index.day.to_numpy(float)
        leap_day = (month == 2) & (day == 29)
        if shift and leap_day.sum() == 1:  # 28 February's last row, written as 1 March 00:00
            day[leap_day], leap_day = 28, leap_day & False
        year = np.full(len(wall), float(LEAP_YEAR if leap_day.any() else COMMON_YEAR))
        nominal = days_since_1970(year, month, day) * DAY + (wall - shift) % DAY + shift
        steps = np.diff(np.unique(nominal))
        whole = len(steps) * usual_step(nominal) > 300 * DAY
        if len(steps) == np.count_nonzero(real_gaps) and (steps.max() < DAY or (joined and whole)):
            return nominal
    return None


def to_utc(wall: Array, zone: Zone | None) -> tuple[Array, list[str]]:
    """Seconds in UTC, or on an unbroken clock if the zone is unknown, and warnings."""
    if not isinstance(zone, str) or zone == "UTC":
        wall, warnings = _without_summer_time(wall)
        return wall - (0 if isinstance(zone, str) else zone or 0) * HOUR, warnings
    index = to_index(wall)
    early, late = (
        _seconds(index.tz_localize(zone, ambiguous=np.full(len(wall), summer), nonexistent="NaT"))
        for summer in (True, False)
    )
    skipped = np.isnan(early)
    if skipped.any():
        hours = standard_offset(zone, wall[0])
        return wall - hours * HOUR, [
            f"The clock shows {index[skipped][0]:%Y-%m-%d %H:%M}, which daylight saving skips in "
            f"{zone}, so it is read as standard time all year (UTC{hours:+g})."
        ]
    twice = np.flatnonzero(early != late)
    for _, rows in pd.Series(twice).groupby(wall[twice] // DAY):
        second = rows.to_numpy()[_second_pass(wall[rows], descending=wall[0] > wall[-1])]
        early[second] = late[second]
    return early, []


def _seconds(index: pd.DatetimeIndex) -> Array:
    return (index - pd.Timestamp(0, tz="UTC")).total_seconds().to_numpy(copy=True)


def _second_pass(wall: Array, descending: bool) -> np.ndarray:
    """Which rows of the hour that the clock shows twice belong to its second showing."""
    ordered = wall[::-1] if descending else wall
    falls = np.diff(ordered) <= 0
    if falls.sum() == 1:
        second = np.concatenate([[False], np.cumsum(falls) > 0])
    else:
        second = pd.Series(ordered).duplicated().to_numpy()
    return second[::-1] if descending else second


def _without_summer_time(wall: Array) -> tuple[Array, list[str]]:
    """Undo daylight saving where a clock of no named zone goes back an hour on an autumn night."""
    jumps = np.diff(wall) - usual_step(wall)
    changes = np.flatnonzero(np.abs(jumps) == HOUR)
    when = to_index(wall[changes + 1])
    changes = changes[
        (when.day_of_week == 6) & (when.hour <= 4) & when.month.isin([3, 4, 9, 10, 11])
    ]
    back = jumps[changes] < 0
    if not back.any() or (back[1:] == back[:-1]).any():
        return wall, []
    summer = np.zeros(len(wall))
    summer[0], summer[changes + 1] = back[0], np.where(back, -1, 1)
    day = to_index(wall[changes[back][:1]])[0]
    return wall - HOUR * np.cumsum(summer), [
        f"The clock goes back an hour on {day:%Y-%m-%d}. This is read as daylight saving, and "
        'times are given in standard time. Set site.timezone to a name such as "Europe/Berlin".'
    ]


class ClashError(InputError):
    """Many rows share a time and differ. `lines` are two of them."""

    def __init__(self, message: str, lines: tuple[int, int] = (0, 0)) -> None:
        super().__init__(message)
        self.lines = lines


def in_order(table: pd.DataFrame, seconds: Array) -> tuple[pd.DataFrame, Array, list[str]]:
    """Sort the rows, and merge those of one time. The table's index holds line numbers."""
    if (np.diff(seconds) > 0).all():
        return table, seconds, []
    groups = table.groupby(seconds)
    merged = groups.first()
    conflicts = merged.index[(groups.max() > groups.min()).any(axis=1)]
    warnings = []
    if len(conflicts):
        first, second = table.index[seconds == conflicts[0]][:2]
        clash = f"lines {first} and {second} have the same time and different values"
        if len(conflicts) > _CONFLICTS_ALLOWED * len(merged):
            raise ClashError(
                f"{clash}. Keep one row for each time or, if the clock changed for daylight "
                'saving, set site.timezone to a name such as "Europe/Berlin".',
                (first, second),
            )
        warnings = [f"The first row is kept where times repeat ({len(conflicts)}): {clash}."]
    return merged, merged.index.to_numpy(float), warnings
