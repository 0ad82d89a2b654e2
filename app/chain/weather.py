"""A chain's weather, joined by the columns that pvlib dropped, and read as any other frame is."""

from dataclasses import replace

import numpy as np
import pandas as pd
from pvlib.modelchain import ModelChain

from pvtherm.case.schema.case import Case
from pvtherm.case.schema.site import Site
from pvtherm.case.schema.weather import Weather
from pvtherm.chain.light import ANGLES
from pvtherm.errors import InputError
from pvtherm.weather.data import PLANE_PARTS
from pvtherm.weather.frame import FrameRows, frame_rows
from pvtherm.weather.frame_sheet import as_sheet, column_names, seconds_since_1970
from pvtherm.weather.units import fold
from pvtherm.weather.zones import to_utc

_UNITS = {"poa_global": "W/m2", "temp_air": "C", "wind_speed": "m/s"}  # pvlib's
_WORKED_OUT = ["ghi", "dni", "dhi", "albedo", "aoi", "solar_zenith", "solar_azimuth"]
_NOT_NEEDED = ["ghi", "dni", "dhi", "bhi", *PLANE_PARTS, "temp_module"]
_SHORTEST_SERIES = 10  # rows, on average, in a chain that holds several series
_WHOSE_BACK = (
    "The measured light on the back is not used, since it may belong to any of the system's "
    "arrays. Give each array a separate chain."
)


def on_chain_times(frame: pd.DataFrame, times: pd.Index, case: Case) -> pd.DataFrame:
    """The frame's row for each of the chain's `times`. Its times may be in a column."""
    if frame.index.equals(times):
        return frame
    labels, wanted = frame.index, times
    if isinstance(times, pd.DatetimeIndex):
        labels, wanted = (
            _seconds(frame, case, zoned=times.tz is not None),
            seconds_since_1970(times),
        )
        labels, wanted = pd.Index(labels.round(3)), pd.Index(wanted.round(3))
    first = np.flatnonzero(~labels.duplicated())
    found = labels[first].get_indexer(wanted)
    lacking = (found < 0) & ~pd.isna(wanted.to_numpy())
    if lacking.any():
        raise InputError(
            "The weather given to temperature_model lacks some of the chain's times, such as "
            f"{times[lacking][0]}. Give it the chain's index."
        )
    return frame.iloc[first[found]].set_axis(times)


def series_in(times: pd.Index) -> list[slice]:
    """The whole of a chain's rows or, if it goes through the same times again, each passage."""
    if not isinstance(times, pd.DatetimeIndex) or times.is_unique:
        return [slice(None)]
    starts = [0, *(np.flatnonzero(times[1:] <= times[:-1]) + 1)]
    if len(starts) * _SHORTEST_SERIES > len(times):
        return [slice(None)]
    return [slice(*ends) for ends in zip(starts, [*starts[1:], None], strict=True)]


def chain_rows(
    case: Case, chain: ModelChain, number: int, table: pd.DataFrame, dropped: pd.DataFrame
) -> FrameRows | None:
    """Read the `table` of an array with the `dropped` columns, which have the same index."""
    others = dropped.set_axis(column_names(dropped), axis=1).set_axis(table.index)
    others = others.loc[:, ~others.columns.isin(list(table))]
    options = _for_columns(case.weather, others)
    one_plane = chain.system.num_arrays == 1

    given = table[["temp_air", "wind_speed"]]
    if "poa_global" in table:
        given = given.assign(poa_global=table["poa_global"].clip(lower=0))
    elif not (one_plane and "poa_global" in as_sheet(others, options).positions()):
        given = given.assign(poa_global=table["effective_irradiance"].clip(lower=0))
    others = others.loc[:, ~others.columns.isin(list(given))]
    columns = options.columns | dict.fromkeys(_NOT_NEEDED, "") | {name: name for name in given}
    units = options.units | {name: _UNITS[name] for name in given}
    as_pvlib = {"columns": columns, "units": units, "stamps": "instant", "timezone": None}
    options = options.model_copy(update=as_pvlib | {"decimal": options.decimal or "."})
    reading = {"weather": options, "site": _nowhere(case.site), "cooling": {}}
    rows = frame_rows(case.model_copy(update=reading), pd.concat([given, others], axis=1))
    if rows is None:
        return None

    worked_out = table.filter([*_WORKED_OUT, *ANGLES])
    if set(PLANE_PARTS) <= set(table):
        worked_out = worked_out.assign(**table[PLANE_PARTS])
    worked_out = worked_out.set_axis(rows.stamps)
    read, warnings = rows.weather.table, rows.weather.warnings
    read = read.assign(**worked_out[~rows.stamps.duplicated()].reindex(read.index))
    read["poa_global"] = read["poa_global"].clip(lower=0)
    if "albedo" not in read:
        read["albedo"] = chain.system.arrays[number].albedo
    if "poa_back" in read and not one_plane:
        read, warnings = read.drop(columns="poa_back"), [*warnings, _WHOSE_BACK]
    weather = replace(rows.weather, table=read, altitude=chain.location.altitude, warnings=warnings)
    return replace(rows, weather=weather)


def _for_columns(options: Weather, frame: pd.DataFrame) -> Weather:
    """The case's [weather], less the names of columns that only its file has."""
    present = {"", *map(fold, column_names(frame))}
    columns = {
        quantity: names
        for quantity, names in options.columns.items()
        if all(fold(name) in present for name in np.atleast_1d(names))
    }
    return options.model_copy(update={"columns": columns})


def _nowhere(site: Site) -> Site:
    """The site without its place and clock, since the chain has placed the sun."""
    return site.model_copy(update=dict.fromkeys(["latitude", "longitude", "timezone"]))


def _seconds(frame: pd.DataFrame, case: Case, zoned: bool) -> np.ndarray:
    """Each row's time in seconds since 1970: in UTC if the chain's are `zoned`. NaN for none."""
    try:
        found = as_sheet(frame, _for_columns(case.weather, frame)).times()
    except InputError as error:
        raise InputError(f"The weather given to temperature_model: {error}") from None
    seconds = np.full(len(frame), np.nan)
    if found is None:
        return seconds
    times, lines = found
    timed = np.isfinite(times.wall)
    wall, offset = times.wall[timed], times.offset[timed]
    zone = case.site.timezone if case.weather.timezone is None else case.weather.timezone
    if np.isfinite(offset).any() and zoned:
        wall = wall - offset
    elif zoned and zone is not None:
        wall = to_utc(wall, zone)[0]
    elif zoned or np.nan_to_num(offset).any():
        raise InputError(
            "Of the chain's weather and that given to temperature_model, only one has a time "
            "zone. Give it to both."
        )
    seconds[lines[timed] - 1] = wall
    return seconds
