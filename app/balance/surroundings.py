"""A case and its weather table, as the arrays and choices that `solvers.surroundings` takes."""

from dataclasses import fields

import numpy as np
import pandas as pd

from pvtherm.case.schema.case import Case
from pvtherm.solvers.constants import ZERO_CELSIUS
from pvtherm.solvers.lumped.floor import WATER, Floor, Roofing, soil
from pvtherm.solvers.lumped.forcing import Conditions
from pvtherm.solvers.mount import Mount
from pvtherm.solvers.surroundings.conditions import Choices, Outdoors
from pvtherm.solvers.surroundings.infrared import cloud_cover
from pvtherm.solvers.surroundings.readings import Array, Readings

BLOCK = 65_536  # rows at a time, so that years of minutes need little memory
_YEAR = 365.25  # days


def surroundings(
    case: Case,
    mount: Mount,
    table: pd.DataFrame,
    seconds: Array,
    wind_height: float,
    altitude: float,
    bare_roof: bool = False,
) -> Array:
    """A row of `Conditions` for each row of `table`, which has no missing required value."""
    balance, module, readings = case.balance, case.module, readings_of(with_water(case, table))
    choices = Choices(
        balance.sky,
        sunlit_ground=balance.ground == "sunlit",
        thermals=has_thermals(case),
        reflection=balance.reflection,
        albedo=case.weather.albedo,
        neighbours=(module.emissivity_back * (not module.insulated_back), module.emissivity_front),
        open_back=not module.insulated_back,
        roof=roofing(case) if mount.roof else None,
    )
    lean = mount.lean_of(readings.surface_tilt, readings.surface_azimuth)
    cloud = cloud_cover(readings, seconds, np.abs(lean))
    values = np.empty((len(table), len(Conditions._fields)))
    for first in range(0, len(table), BLOCK):
        rows = slice(first, first + BLOCK)
        outdoors = Outdoors(readings.part(rows), cloud[rows], mount, choices, wind_height, altitude)
        values[rows] = outdoors.on_bare_roof() if bare_roof else outdoors.round_module()
    return values


def with_water(case: Case, table: pd.DataFrame) -> pd.DataFrame:
    """The table with the temperature of the case's water, which is linear between months."""
    monthly = case.site.water_temperature
    if monthly is None or "temp_water" in table:
        return table
    middles = (np.arange(len(monthly)) + 0.5) / len(monthly) * _YEAR
    return table.assign(
        temp_water=np.interp(table.index.day_of_year, middles, monthly, period=_YEAR)
    )


def roofing(case: Case) -> Roofing:
    """What the case's roof takes from the sun, and what lies beneath it."""
    return Roofing(case.roof.absorptance, case.roof.temperature_inside + ZERO_CELSIUS)


def floor_of(case: Case) -> Floor:
    """The surface under the case's modules."""
    if case.mount.roof:
        return Floor(case.roof.emissivity, 1 / case.roof.resistance, case.roof.heat_capacity)
    return WATER if case.site.water_temperature else soil()


def elapsed_seconds(index: pd.DatetimeIndex) -> Array:
    """Seconds from the first stamp to each."""
    return (index - index[0]).to_numpy() / np.timedelta64(1, "s")


def readings_of(table: pd.DataFrame) -> Readings:
    """The table's columns, with temperatures in kelvin."""

    def column(name: str) -> Array:
        if name not in table:
            return np.broadcast_to(np.nan, len(table))
        values = table[name].to_numpy(dtype=float)
        return values + ZERO_CELSIUS if name.startswith("temp_") else values

    return Readings(*(column(field.name) for field in fields(Readings)))


def has_thermals(case: Case) -> bool:
    """Whether gusts join the wind. Published correlations are used as their authors gave them."""
    balance = case.balance
    return balance.thermals and balance.ground == "sunlit" and case.convection.model == "field"


def sky_source(case: Case, table: pd.DataFrame) -> dict[str, str]:
    """Say where the sky's infrared comes from."""
    if case.balance.sky != "auto":
        detail = {"swinbank": "Swinbank's clear sky", "air": "a sky at the air's temperature"}
        return {
            "quantity": "sky infrared",
            "kind": "correlation",
            "detail": detail[case.balance.sky],
        }
    clear = "Berdahl and Martin's" if "temp_dew" in table else "Swinbank's"
    cloud = "from the sunlight that is lacking" if "solar_zenith" in table else "as on average"
    estimate = f"{clear} clear sky at the site's altitude, with cloud {cloud}"
    if "ir_down" in table:
        estimate = f"the weather's ir_down; where that is missing, {estimate}"
    return {"quantity": "sky infrared", "kind": "correlation", "detail": estimate}
