"""Signs, in the values themselves, that a column is not what it was taken for."""

from __future__ import annotations

import pandas as pd

from pvtherm.case.schema.weather import Weather
from pvtherm.errors import InputError
from pvtherm.weather.columns import quantity_of
from pvtherm.weather.names import Fit
from pvtherm.weather.sensors import Column

_STORMY = 15.0  # m/s; hardly any site has a higher mean
_BRIGHT = 100.0  # W/m2
_DIM_SHARE = 0.35  # of the horizontal light; only a wall that faces the pole gets less in front
_ENOUGH_ROWS = 12
_MODULE_RISE = 18.0  # K for 1000 W/m2; the air's daily swing is smaller, and lags the sun


def without_dark_sensors(
    table: pd.DataFrame, columns: dict[str, Column], options: Weather
) -> tuple[pd.DataFrame, list[str]]:
    """Drop an in-plane sensor that sees nothing while another shows daylight."""
    warnings = []
    for quantity, witnesses in (("poa_global", ["ghi"]), ("poa_back", ["poa_global", "ghi"])):
        if quantity not in table or quantity not in columns or quantity in options.columns:
            continue
        name, brightest = columns[quantity].name, table[quantity].max()
        if not (table.filter(witnesses) > _BRIGHT).any(axis=None):
            continue
        if brightest <= 0 and name != quantity:
            table = table.drop(columns=quantity)
            warnings.append(
                f'"{name}" shows no light by day, and is left out. To use it all the same, name '
                f"it in weather.columns.{quantity}."
            )
        elif quantity == "poa_back" and brightest <= 0:
            warnings.append(
                f'"{name}" shows no light by day, and is used as it is. To model the light on the '
                'back instead, set weather.columns.poa_back = "".'
            )
        elif quantity == "poa_back" and 0 < brightest < 1.5 and quantity not in options.units:
            raise InputError(
                f'"{name}" stays under 1.5 W/m2 by day. If it is in kW/m2, set '
                'weather.units.poa_back = "kW/m2". To ignore it, set weather.columns.poa_back = "".'
            )
    return table, warnings


def doubts(table: pd.DataFrame, columns: dict[str, Column], options: Weather) -> list[str]:
    """Warnings about a table in the project's units."""
    return [
        *_of_wind(table, columns, options),
        *_of_faces(table, columns),
        *_of_dim_plane(table, columns, options),
        *_of_diffuse(table, columns),
        *_of_air(table, columns),
    ]


def _of_wind(table: pd.DataFrame, columns: dict[str, Column], options: Weather) -> list[str]:
    column, speed = columns.get("wind_speed"), table["wind_speed"]
    if column is None:
        return []
    if quantity_of(column.name) in ("wind_u", "wind_v"):
        return [
            f'"{column.name}" is one component of the wind. Remove weather.columns.wind_speed, and '
            "the speed is taken from both."
        ]
    if speed.mean() > _STORMY and "wind_speed" not in options.units:
        return [
            f"The wind averages {speed.mean():.0f} m/s. If it is in km/h, mph or tenths of a m/s, "
            'set weather.units.wind_speed to "km/h", "mph" or "0.1 m/s".'
        ]
    if speed.max() == 0 and speed.count() >= _ENOUGH_ROWS and column.name != "wind_speed":
        return [
            f'"{column.name}" is 0 in every row, as it is without an anemometer. Set '
            "weather.wind_speed to the site's usual wind, or to 0 to confirm the calm."
        ]
    return []


def _of_faces(table: pd.DataFrame, columns: dict[str, Column]) -> list[str]:
    if not {"poa_global", "poa_back"} <= set(table) & set(columns):
        return []
    front, back = table[["poa_global", "poa_back"]].dropna().clip(lower=0).sum()
    if back <= 2 * front or table["poa_back"].max() < _BRIGHT:
        return []
    return [
        f'The back, "{columns["poa_back"].name}", gets over twice the light of the front, '
        f'"{columns["poa_global"].name}". If they are swapped, set weather.columns.poa_global and '
        ".poa_back."
    ]


def _of_dim_plane(table: pd.DataFrame, columns: dict[str, Column], options: Weather) -> list[str]:
    """A sensor on the back, whose name does not say so, gets far less than the horizontal."""
    column = columns.get("poa_global")
    if column is None or not {"poa_global", "ghi"} <= set(table):
        return []
    if column.fit <= Fit.EXACT or "poa_global" in options.columns:
        return []
    plane, horizontal = table.loc[table["ghi"] > _BRIGHT, ["poa_global", "ghi"]].dropna().sum()
    if plane >= _DIM_SHARE * horizontal:
        return []
    return [
        f'"{column.name}" has only {plane / horizontal:.0%} of the horizontal light, and may face '
        'the back. Name the front\'s column in weather.columns.poa_global, or set that to "" to '
        "use the horizontal."
    ]


def _of_diffuse(table: pd.DataFrame, columns: dict[str, Column]) -> list[str]:
    """The diffuse is a part of the global, wherever the clock puts the sun."""
    if not {"ghi", "dhi"} <= set(table) or "poa_global" in table:
        return []
    bright = table[table["dhi"] > _BRIGHT]
    above = bright["dhi"] > 1.2 * bright["ghi"]
    if bright.empty or above.mean() < 0.1:
        return []
    return [
        f'The diffuse irradiance, "{columns["dhi"].name}", exceeds the global in {above.sum():,} '
        "bright rows, though it is a part of it. If columns are swapped, name them in "
        "weather.columns.ghi, .dni and .dhi."
    ]


def _of_air(table: pd.DataFrame, columns: dict[str, Column]) -> list[str]:
    """A bare "temperature" that follows the sun closely and far is a module's."""
    column, light = columns["temp_air"], table.get("poa_global", table.get("ghi"))
    if column.fit != Fit.VAGUE or light is None:
        return []
    both = light.notna() & table["temp_air"].notna()
    light, temperature = light[both], table["temp_air"][both]
    if both.sum() < _ENOUGH_ROWS or light.std() < _BRIGHT:
        return []
    rise = 1000 * temperature.cov(light) / light.var()
    if rise < _MODULE_RISE or temperature.corr(light) < 0.85:
        return []
    return [
        f'"{column.name}" is taken for the air, but rises by {rise:.0f} K in full sun, as a module '
        "does. Name the air's column in weather.columns.temp_air."
    ]
