"""A column's values in the project's units, with slips refused and bad values made missing."""

from __future__ import annotations

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pvtherm.case.schema.weather import Weather
from pvtherm.errors import InputError
from pvtherm.weather.data import PLANE_PARTS
from pvtherm.weather.sensors import Column
from pvtherm.weather.units import IRRADIANCE, SPEED, TEMPERATURE, Unit, find_unit, fold, units_of

SUNLIGHT = ("poa_global", "poa_back", "ghi", "dni", "dhi", "bhi", *PLANE_PARTS)

Step = float | NDArray[np.float64]  # s that a row covers

_IRRADIANCE_RANGE = (-50.0, 2000.0)  # pyranometers read a little below zero at night
_RANGES = {
    "temp_air": (-90.0, 60.0),
    "temp_module": (-90.0, 125.0),
    "temp_dew": (-90.0, 45.0),
    "relative_humidity": (0.5, 105.0),
    "wind_speed": (0.0, 75.0),
    "wind_u": (-75.0, 75.0),
    "wind_v": (-75.0, 75.0),
    "wind_direction": (0.0, 360.0),
    "ir_down": (40.0, 700.0),
    "albedo": (0.01, 0.99),  # typical years write 0 for unknown
}
_MISSING_CODES = (-99999, -9999, -9999.9, -9900, -7999, -6999, -999.9, -999, -99.9, -99)
_HIGH_MISSING_CODES = (6999, 7999, 9999, 9999.9, 99999, 999999)
_NINES = (99, 99.9, 999, 999.9)  # possible for irradiance, so codes only where out of range
_SLIP_SHARE = 0.05  # more values than this out of range are a wrong unit, not faults
_SLIPS = {
    IRRADIANCE: ("kW/m2", "J/m2", "kJ/m2", "MJ/m2"),
    TEMPERATURE: ("K", "F", "0.1 C"),
    SPEED: ("km/h", "0.1 m/s"),
}
_SPOKEN = {"K": "kelvin", "F": "Fahrenheit", "0.1 C": "tenths of a degree", "0.1 m/s": "tenths"}
_OFFSET = 0.5  # m/s, by which an anemometer may read below zero
_FEWEST_DIRECTIONS = 6  # fewer may all be northerly by chance
_FEWEST_AGAINST_HEADING = 200  # to doubt a heading that says degrees
_COMPASS = "n nne ne ene e ese se sse s ssw sw wsw w wnw nw nnw"


def column_unit(
    quantity: str, column: Column, typed: list[str], options: Weather, likely: str = ""
) -> tuple[Unit | None, list[str]]:
    """The unit that the case, the heading or the cells (`typed`) state, and warnings.

    Failing those, it is the one that is `likely` from the provider, or else None.
    """
    units = units_of(quantity)
    key = f"weather.units.{quantity}"
    symbols = ", ".join(unit.symbol for unit in units)
    if stated := {str(name): text for name, text in options.units.items()}.get(quantity):
        if unit := find_unit(stated, units):
            return unit, []
        raise InputError(f'{key}: "{stated}" is not one of {symbols}.')
    in_cells = {unit for text in typed if (unit := find_unit(text, units))}
    if len(in_cells) > 1:
        raise InputError(f'"{column.name}" mixes units. Write all its values in one.')
    if unit := next(iter(in_cells), None) or find_unit(column.unit, units):
        return unit, []
    unknown = fold(column.unit) or "".join(map(fold, typed[:1]))
    if unknown and quantity in ("poa_global", "poa_back", "ghi", "temp_air", "wind_speed"):
        return units[0], [
            f'The unit "{column.unit or typed[0]}" of "{column.name}" is not known, and is taken '
            f"as {units[0].symbol}. Set {key} to one of {symbols}."
        ]
    if unit := find_unit(likely, units):
        return unit, [
            f'"{column.name}" states no unit, and is taken in its provider\'s default, {likely}. '
            f"If it was ordered in another, set {key}."
        ]
    return None, []


def compass_degrees(cells: pd.Series) -> pd.Series:
    """Directions written as N, NNE and so on."""
    points = {name: 22.5 * number for number, name in enumerate(_COMPASS.split())}
    return cells.map(lambda cell: points.get(str(cell).strip().lower(), np.nan)).astype(float)


def convert(quantity: str, written: pd.Series, unit: Unit, step: Step) -> pd.Series:
    """Values in W/m2, Celsius or m/s, with NaN for the codes that stand for a missing value."""
    values = written * (unit.scale / (step if unit.energy else 1)) + unit.shift
    low, high = _RANGES.get(quantity, _IRRADIANCE_RANGE)
    coded = written.isin(_MISSING_CODES) | np.isinf(written)
    if unit.symbol != "J/m2":
        coded |= written.isin(_HIGH_MISSING_CODES)
    coded |= written.isin(_NINES) & ~values.between(low, high)
    if unit.symbol == "0.1 m/s":
        coded |= written == 999
    return values.mask(coded)


def calmed(wind_speed: pd.Series) -> pd.Series:
    """A wind that an anemometer's offset has put just below zero is calm."""
    return wind_speed.mask(wind_speed.between(-_OFFSET, 0), 0.0)


def screen(quantity: str, column: Column, values: pd.Series) -> tuple[pd.Series, list[str]]:
    """Make impossible values missing. The index holds line numbers."""
    low, high = _RANGES.get(quantity, _IRRADIANCE_RANGE)
    if quantity == "wind_direction":
        values = values.mask(values.between(-180, 0, inclusive="left"), values + 360)
    elif quantity == "wind_speed":
        values = calmed(values)
    wrong = (values < low) | (values > high)
    if not wrong.any():
        return values, []
    warning = (
        f'"{column.name}" is outside {low:g} to {high:g} {units_of(quantity)[0].symbol} in '
        f"{wrong.sum():,} of its rows, first on line {wrong.idxmax()}. These values are left out."
    )
    return values.mask(wrong), [] if quantity in ("albedo", "relative_humidity") else [warning]


def refuse_slips(
    quantity: str, column: Column, written: pd.Series, unit: Unit, step: Step, daytime: bool
) -> None:
    """Refuse values that make no sense in their `unit`, naming those in which they would.

    `daytime` says whether the rows reach midday.
    """
    known = convert(quantity, written, unit, step).dropna()
    if quantity == "albedo" and unit.scale == 1:
        _refuse_percent(column, known)
    if known.empty or quantity not in (*SUNLIGHT, "temp_air", "temp_module", "wind_speed"):
        return
    too_high = (known > _RANGES.get(quantity, _IRRADIANCE_RANGE)[1]).mean() > _SLIP_SHARE
    too_dim = quantity in ("poa_global", "ghi") and daytime and 0.05 < known.max() < 4.5
    if not (too_high or too_dim):
        return
    line, key = known.idxmax(), f"weather.units.{quantity}"
    fault = f'"{column.name}" reaches {written[line]:.5g} on line {line}, which'
    likely = [slip for slip in _SLIPS[units_of(quantity)] if _fits(quantity, written, slip, step)]
    if not likely:
        raise InputError(
            f"{fault} is impossible in {unit.symbol}, and fits no usual unit. Is it the right "
            f"column? Name that in weather.columns.{quantity}, or its unit in {key}."
        )
    settings = " or ".join(f'{key} = "{symbol}"' for symbol in likely)
    guesses = " or ".join(_SPOKEN.get(symbol, symbol) for symbol in likely)
    raise InputError(f"{fault} looks like {guesses}, not {unit.symbol}. If so, set {settings}.")


def _refuse_percent(column: Column, albedo: pd.Series) -> None:
    measured = albedo[albedo > 0]
    if len(measured) and 1.5 < measured.median() <= 100:
        raise InputError(
            f'"{column.name}" is about {measured.median():.3g}, and an albedo is at most 1. If it '
            'is in per cent, set weather.units.albedo = "%". To ignore it, set '
            'weather.columns.albedo = "".'
        )


def not_in_degrees(column: Column, directions: pd.Series, unit: Unit | None) -> list[str]:
    """A warning of directions, taken for degrees, that keep to the first tenth of the compass."""
    if unit is not None and unit.scale != 1:
        return []
    fewest = _FEWEST_DIRECTIONS if unit is None else _FEWEST_AGAINST_HEADING
    known = directions[directions.between(0, 360)]
    top = known.max()
    if len(known) < fewest or known.nunique() < 2 or top > 36 or not (known % 5).any():
        return []
    if not (known % 1).any():
        likely = [f"{count} sectors" for count in (8, 16, 36) if top <= count]
    elif top < 6.3:
        likely = ["radians"]
    else:
        return []
    symbols = " or ".join(f'"{symbol}"' for symbol in likely)
    return [
        f'"{column.name}" reaches only {top:.3g}, so it may not be in degrees, and is left out. '
        f"Set weather.units.wind_direction to {symbols} (clockwise, with north at 0), or to "
        '"degrees".'
    ]


def _fits(quantity: str, written: pd.Series, symbol: str, step: Step) -> bool:
    """Whether the values would be ordinary weather in this unit. Tenths are whole numbers."""
    unit = next(unit for unit in units_of(quantity) if unit.symbol == symbol)
    values = convert(quantity, written, unit, step).dropna()
    if symbol.startswith("0.1") and (written.dropna() % 1).any():
        return False
    lowest, highest = values.quantile([0.02, 0.98])
    if quantity in SUNLIGHT:
        return bool(150 < values.max() < 1600)
    if quantity == "wind_speed":
        return bool(highest < 60)
    return bool(-60 < lowest <= highest < _RANGES[quantity][1])


def refuse_grouping_points(column: Column, written: pd.Series) -> None:
    """Refuse 1.020 among whole numbers such as 980: its point may group thousands."""
    broken = written[written % 1 > 0]
    if len(broken) and broken.between(1, 1.6).all() and 800 < written.max() < 1000:
        raise InputError(
            f'line {broken.index[0]}: {broken.iloc[0]:.3f} in "{column.name}" may have a decimal '
            'point or a thousands separator. Set weather.decimal = "." or ",".'
        )


def dew_point(temp_air: pd.Series, relative_humidity: pd.Series) -> pd.Series:
    """Dew point, C, by the Magnus formula with the coefficients that pvlib takes from the WMO."""
    b, c = 17.62, 243.12
    saturation = np.log(relative_humidity.clip(upper=100) / 100) + b * temp_air / (c + temp_air)
    return c * saturation / (b - saturation)
