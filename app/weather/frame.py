"""The one way in for a DataFrame of weather. Its columns and times are read as a file's are.

A study needs a series in time. A temperature model also takes rows that stand alone, because they
have no times, have only dates, are a day or more apart, or share their times.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from pvtherm.case.schema.case import Case
from pvtherm.errors import InputError, require
from pvtherm.weather.columns import listing
from pvtherm.weather.data import WeatherData
from pvtherm.weather.frame_sheet import FrameSheet, as_sheet, column_names
from pvtherm.weather.load import for_case, measured_columns
from pvtherm.weather.read import interpret
from pvtherm.weather.time_columns import DAY, Times
from pvtherm.weather.values import SUNLIGHT
from pvtherm.weather.zones import HOUR, usual_step

_NAME = "The weather frame"
_TICK = 0.001  # s; times are kept to this
_SHORTEST_DAY = DAY - HOUR  # when the clocks go forward
_ALONE = "Each row is taken alone, in a steady state"


@dataclass(frozen=True)
class FrameRows:
    """A frame's weather. `stamps` finds each row of the frame in it, or is NaT for one left out.

    Where the weather is not `dated`, the stamps only number the rows.
    """

    weather: WeatherData
    stamps: pd.DatetimeIndex
    steady: bool = False  # whether the rows stand alone, so that no stored heat joins them
    has_clock: bool = True  # whether they have a time of day


def frame_weather(case: Case, frame: pd.DataFrame) -> WeatherData:
    """A frame as the weather of a study, in the plane of the case's panel."""
    require("weather", frame, "a pandas DataFrame", pd.DataFrame)
    try:
        if frame.empty:
            raise InputError("it has no rows, or no columns.")
        source = as_sheet(frame, case.weather)
        found = source.times()
        if found is None:
            raise InputError(
                f"no times were found in its index or among {listing(column_names(frame))}. Give "
                "it a DatetimeIndex, or name their column in weather.columns.time."
            )
        if _dates_alone(found[0]):
            raise InputError(
                "its rows have dates and no time of day, and a study needs hourly or finer "
                "weather. pvtherm.cell_temperature takes such rows."
            )
        rows = _in_series(source, case, *found)
    except InputError as error:
        raise InputError(f"{_NAME}: {error}") from None
    return for_case(rows.weather, case, _NAME)


def frame_rows(case: Case, frame: pd.DataFrame) -> FrameRows | None:
    """A frame for a temperature model, with its light as given. None if it has no values."""
    if not len(frame):
        return None
    try:
        if frame.empty:
            raise InputError("it has no columns.")
        source = as_sheet(frame, case.weather)
        try:
            return _in_series_or_alone(source, case)
        except InputError:
            if _is_blank(source):
                return None
            raise
    except InputError as error:
        raise InputError(f"{_NAME}: {error}") from None


def in_plane(rows: FrameRows, case: Case) -> FrameRows:
    """The rows in the plane of the case's panel, as `frame_weather` gives them."""
    weather = rows.weather
    if not rows.has_clock:
        if case.mounting.type == "tracker" or "poa_global" not in weather.table:
            needs = "A tracker" if "poa_global" in weather.table else "Horizontal irradiance"
            notes = [note for note in weather.warnings if _ALONE in note]
            reason = f"{needs} needs the sun's position, and so a date and time for each row."
            raise InputError(" ".join([f"{_NAME}:", reason, *notes]))
        weather = replace(weather, latitude=None, longitude=None)
        if not weather.dated:
            all_days = case.weather.model_copy(update={"start": None, "end": None})
            case = case.model_copy(update={"weather": all_days})
    return replace(rows, weather=for_case(weather, case, _NAME))


def _in_series_or_alone(source: FrameSheet, case: Case) -> FrameRows:
    try:
        found = source.times()
    except InputError as error:
        note = f"{_ALONE}, because the frame's times cannot be read: {error}"
        return _with_warning(_without_times(source, case), note)
    if found is None:
        return _without_times(source, case)
    times, lines = found
    if _dates_alone(times):
        return replace(_alone(source, case, _parted(times), lines), has_clock=False)
    wall = times.wall[np.isfinite(times.wall)]
    if usual_step(wall) >= _SHORTEST_DAY:
        steady = np.diff(np.unique(wall)).min() >= _SHORTEST_DAY
        return replace(_alone(source, case, _parted(times), lines), steady=bool(steady))
    try:
        return _in_series(source, case, times, lines)
    except InputError as error:
        if len(np.unique(wall)) == len(wall):
            raise
        note = f"{_ALONE}, because the frame is not one series: {error}"
        return _with_warning(_alone(source, case, _parted(times), lines), note)


def _in_series(source: FrameSheet, case: Case, times: Times, lines: pd.Index) -> FrameRows:
    """Read the `lines` that have these `times`."""
    timed = np.isfinite(times.wall)
    distinct = np.unique(times.wall[timed])
    if (np.diff(np.round(distinct / _TICK)) == 0).any():
        raise InputError("its rows are under a millisecond apart. Average them over longer steps.")
    cells = source.sheet.cells
    sheet = replace(source.sheet, cells=cells if len(lines) == len(cells) else cells.loc[lines])
    weather, stamps = interpret(
        sheet, source.origin, source.options, case.site, measured_columns(case), times
    )
    rows = FrameRows(
        weather, pd.DatetimeIndex(pd.Series(stamps, lines[timed]).reindex(cells.index))
    )
    if not rows.stamps.hasnans:
        return rows
    untimed = rows.stamps.isna().sum()
    return _with_warning(rows, f"{untimed:,} of {len(cells):,} rows have no time, and no result.")


def _alone(source: FrameSheet, case: Case, times: Times, lines: pd.Index) -> FrameRows:
    """Read rows whose spacing says nothing of the time that each covers."""
    stated = source.options.interval
    options = source.options.model_copy(update={"interval": stated or HOUR})
    times = replace(times, interval=options.interval)
    rows = replace(_in_series(replace(source, options=options), case, times, lines), steady=True)
    if rows.weather.means and stated is None:
        return _with_warning(rows, "Each row is taken to cover an hour. Set weather.interval.")
    return rows


def _without_times(source: FrameSheet, case: Case) -> FrameRows:
    """Number the rows by ticks from a noon, so that none of them is taken for a night."""
    lines = source.sheet.cells.index
    numbers = DAY / 2 + _TICK * np.arange(len(lines))
    times = Times(numbers, np.full(len(lines), np.nan), dated=False)
    source = replace(source, options=source.options.model_copy(update={"stamps": None}))
    return replace(_alone(source, case, times, lines), has_clock=False)


def _dates_alone(times: Times) -> bool:
    """Whether there are several rows, and all stand at midnight."""
    wall = times.wall[np.isfinite(times.wall)]
    return len(wall) > 1 and not (wall % DAY).any()


def _parted(times: Times) -> Times:
    """The times, with any that repeat a tick apart, so that each row keeps its values."""
    repeats = pd.Series(times.wall).groupby(times.wall, dropna=False).cumcount().to_numpy()
    return replace(times, wall=times.wall + _TICK * repeats)


def _is_blank(source: FrameSheet) -> bool:
    """Whether the frame has a column for the sunlight, the air or the wind, and no value in it."""
    positions = source.positions()
    needed = [SUNLIGHT, ("temp_air",)]
    if source.options.wind_speed is None:
        needed.append(("wind_speed", "wind_u"))
    for quantities in needed:
        columns = [positions[quantity] for quantity in quantities if quantity in positions]
        if columns and source.sheet.cells[columns].isna().all(axis=None):
            return True
    return False


def _with_warning(rows: FrameRows, warning: str) -> FrameRows:
    return replace(rows, weather=replace(rows.weather, warnings=[*rows.weather.warnings, warning]))
