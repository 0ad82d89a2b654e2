"""From the cells of a sheet's chosen columns to a table in the project's units."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from pvtherm.case.schema.weather import Weather
from pvtherm.errors import InputError
from pvtherm.weather import values
from pvtherm.weather.columns import TIME_PARTS, Column, quantity_of
from pvtherm.weather.data import PLANE_PARTS
from pvtherm.weather.numbers import to_numbers
from pvtherm.weather.origin import Origin
from pvtherm.weather.sheet import Sheet
from pvtherm.weather.units import Unit, units_of

_STORMY = 15.0  # m/s; hardly any site has a higher mean


@dataclass
class Written:
    """The numbers as the file has them, by quantity. Those that are `bare` state no unit."""

    numbers: pd.DataFrame
    units: dict[str, Unit] = field(default_factory=dict)
    bare: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def as_written(
    sheet: Sheet, columns: dict[str, Column], origin: Origin, options: Weather
) -> Written:
    """Read each column's numbers and unit. What the file says is no data becomes NaN."""
    written = Written(pd.DataFrame(index=sheet.cells.index))
    for quantity, column in columns.items():
        if quantity in TIME_PARTS:
            continue
        cells, kind = sheet.cells[column.position], _kind(quantity)
        numbers, typed = to_numbers(cells, sheet.decimal)
        likely = origin.likely_units.get(kind, "")
        unit, doubts = values.column_unit(kind, column, typed, options, likely)
        written.units[quantity] = unit or units_of(kind)[0]
        written.bare += [quantity] * (unit is None)
        written.warnings += doubts
        if quantity == "wind_direction" and cells.dtype.kind not in "fiu":
            numbers = numbers.fillna(values.compass_degrees(cells))
        if quantity in ("poa_global", "ghi") and options.decimal is None:
            values.refuse_grouping_points(column, numbers)
        codes = [*origin.no_data.get("", []), *origin.no_data.get(column.name, [])]
        written.numbers[quantity] = numbers.mask(numbers.isin(codes)) if codes else numbers
    return written


def converted(
    written: Written, columns: dict[str, Column], step: values.Step, daytime: bool, options: Weather
) -> pd.DataFrame:
    """Convert and screen each column, and drop those with nothing in them."""
    table = {}
    for quantity, unit in written.units.items():
        kind, numbers, column = _kind(quantity), written.numbers[quantity], columns[quantity]
        if kind not in options.units:
            values.refuse_slips(kind, column, numbers, unit, step, daytime)
        found = values.convert(kind, numbers, unit, step)
        screened, notes = values.screen(kind, column, found)
        written.warnings += notes
        if screened.notna().any():
            table[quantity] = screened
        elif kind in options.units and found.notna().any():
            raise InputError(
                f'no value of "{column.name}" is possible in {unit.symbol}. Correct '
                f"weather.units.{kind}, or remove it to be told what they look like."
            )
    return pd.DataFrame(table, index=written.numbers.index)


def completed(table: pd.DataFrame, options: Weather) -> pd.DataFrame:
    """Add what follows from the other columns or from the case."""
    if {"wind_u", "wind_v"} <= set(table):
        east, north = table["wind_u"], table["wind_v"]
        found = {"wind_speed": np.hypot(east, north)}
        found["wind_direction"] = np.degrees(np.arctan2(-east, -north)) % 360
        table = table.assign(**{name: own for name, own in found.items() if name not in table})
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


def wind_warnings(table: pd.DataFrame, columns: dict[str, Column], options: Weather) -> list[str]:
    """Warn of a wind that seems to be in other units, or to be only one of its components."""
    column, mean = columns.get("wind_speed"), table["wind_speed"].mean()
    if column and quantity_of(column.name) in ("wind_u", "wind_v"):
        return [
            f'"{column.name}" is one component of the wind. Remove weather.columns.wind_speed, and '
            "the speed is taken from both."
        ]
    if column is None or mean <= _STORMY or "wind_speed" in options.units:
        return []
    return [
        f"The wind averages {mean:.0f} m/s. If it is in km/h, mph or tenths of a m/s, set "
        'weather.units.wind_speed to "km/h", "mph" or "0.1 m/s".'
    ]


def _kind(quantity: str) -> str:
    """A quantity without the name of any design."""
    return quantity.rpartition(".")[2]
