"""From the cells of a sheet's chosen columns to a table in the project's units."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from pvtherm.case.schema.weather import Weather
from pvtherm.errors import InputError
from pvtherm.weather import values
from pvtherm.weather.columns import TIME_PARTS, quantity_in, without_number
from pvtherm.weather.data import DEFAULT_ALBEDO, PLANE_PARTS
from pvtherm.weather.numbers import to_numbers
from pvtherm.weather.origin import Origin
from pvtherm.weather.sensors import Column, averaged
from pvtherm.weather.sheet import Sheet
from pvtherm.weather.units import Unit, find_unit, units_of
from pvtherm.weather.zones import HOUR


@dataclass
class Written:
    """The numbers as the file has them, keyed as its columns are.

    The `bare` state no unit, and the `empty` turn out to have no usable value.
    """

    numbers: pd.DataFrame
    units: dict[str, Unit] = field(default_factory=dict)
    bare: list[str] = field(default_factory=list)
    empty: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def as_written(
    sheet: Sheet, columns: dict[str, Column], origin: Origin, options: Weather
) -> Written:
    """Read each column's numbers and unit. What the file says is no data becomes NaN."""
    written = Written(pd.DataFrame(index=sheet.cells.index))
    for key, column in columns.items():
        if key in TIME_PARTS:
            continue
        cells, quantity = sheet.cells[column.position], quantity_in(key)
        numbers, typed = to_numbers(cells, sheet.decimal)
        codes = [*origin.no_data.get("", []), *origin.no_data.get(column.name, [])]
        numbers = numbers.mask(numbers.isin(codes)) if codes else numbers
        likely = origin.likely_units.get(quantity, "")
        unit, doubts = values.column_unit(quantity, column, typed, options, likely)
        written.warnings += doubts
        if unit is None:
            written.bare.append(key)
        if quantity == "wind_direction":
            if quantity not in options.units and (
                doubts := values.not_in_degrees(column, numbers, unit)
            ):
                written.warnings += doubts
                continue
            if cells.dtype.kind not in "fiu":
                numbers = numbers.fillna(values.compass_degrees(cells))
        if quantity == "relative_humidity" and unit is None and 0 < numbers.max() <= 1.05:
            unit = find_unit("fraction", units_of(quantity))  # no air is that dry
        if quantity in ("poa_global", "ghi") and options.decimal is None:
            values.refuse_grouping_points(column, numbers)
        written.units[key], written.numbers[key] = unit or units_of(quantity)[0], numbers
    return written


def sampled(
    sheet: Sheet, origin: Origin, options: Weather, quantity: str, column: Column
) -> pd.Series | None:
    """A column's possible values, to compare sensors by; None if they are in doubt."""
    try:
        written = as_written(sheet, {quantity: column}, origin, options)
        if quantity not in written.units:
            return None
        numbers, unit = written.numbers[quantity], written.units[quantity]
        values.refuse_slips(quantity, column, numbers, unit, HOUR, daytime=False)
    except InputError:  # it is raised again if the column is used
        return None
    return values.screen(quantity, column, values.convert(quantity, numbers, unit, HOUR))[0]


def converted(
    written: Written, columns: dict[str, Column], step: values.Step, daytime: bool, options: Weather
) -> pd.DataFrame:
    """Convert and screen each column, drop the empty ones, and average the sensors of a list."""
    sensors: dict[str, dict[str, pd.Series]] = {}
    for key, unit in written.units.items():
        quantity, numbers, column = quantity_in(key), written.numbers[key], columns[key]
        if quantity not in options.units:
            values.refuse_slips(quantity, column, numbers, unit, step, daytime)
        found = values.convert(quantity, numbers, unit, step)
        screened, notes = values.screen(quantity, column, found)
        written.warnings += notes
        if screened.notna().any():
            sensors.setdefault(without_number(key), {})[column.name] = screened
            continue
        written.empty.append(key)
        if quantity in options.units and found.notna().any():
            raise InputError(
                f'no value of "{column.name}" is possible in {unit.symbol}. Correct '
                f"weather.units.{quantity}, or remove it to be told what they look like."
            )
        if quantity == "albedo" and (found > 0).any():
            written.warnings.append(
                f'"{column.name}" holds no possible albedo, so {DEFAULT_ALBEDO:g} is used. Set '
                'weather.units.albedo to "fraction" or "%", or give weather.albedo.'
            )
        elif without_number(key) in options.columns:
            written.warnings.append(f'"{column.name}" has no usable value of {quantity}.')
    table = {}
    for key, readings in sensors.items():
        table[key], notes = averaged(key, readings)
        written.warnings += notes
    return pd.DataFrame(table, index=written.numbers.index)


def completed(table: pd.DataFrame, options: Weather) -> pd.DataFrame:
    """Add what follows from the other columns or from the case."""
    if {"wind_u", "wind_v"} <= set(table):
        east, north = table["wind_u"], table["wind_v"]
        found = {"wind_speed": np.hypot(east, north)}
        found["wind_direction"] = np.degrees(np.arctan2(-east, -north)) % 360
        table = table.assign(**{name: found[name] for name in found if name not in table})
    table = table.drop(columns=["wind_u", "wind_v"], errors="ignore")
    if options.wind_speed is not None:
        table["wind_speed"] = options.wind_speed
    if "wind_direction" in table and "wind_speed" in table:
        table["wind_direction"] = table["wind_direction"].mask(table["wind_speed"] == 0)
    if options.albedo is not None:
        table["albedo"] = options.albedo
    if "relative_humidity" in table:
        humidity = table.pop("relative_humidity")
        if "temp_dew" not in table and humidity.max() > 1:
            table["temp_dew"] = values.dew_point(table["temp_air"], humidity)
    if not set(PLANE_PARTS) <= set(table):
        return table.drop(columns=PLANE_PARTS, errors="ignore")
    if "poa_global" not in table:
        table["poa_global"] = table[PLANE_PARTS].sum(axis=1, skipna=False)
    return table
