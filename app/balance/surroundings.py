"""A case and its weather table, as the arrays and choices that `solvers.surroundings` takes."""

import numpy as np
import pandas as pd

from pvtherm.case.schema.case import Case
from pvtherm.geometry.mounting.mount import Mount
from pvtherm.solvers.constants import ZERO_CELSIUS
from pvtherm.solvers.lumped.floor import Floor
from pvtherm.solvers.lumped.forcing import Conditions
from pvtherm.solvers.surroundings.conditions import Choices, Outdoors
from pvtherm.solvers.surroundings.infrared import cloud_cover
from pvtherm.solvers.surroundings.readings import Array, Station
from pvtherm.weather.readings import readings_of

BLOCK = 65_536  # records at a time, so that years of minutes need little memory
_YEAR = 365.25  # days


def surroundings(
    case: Case, mount: Mount, table: pd.DataFrame, station: Station, bare_roof: bool = False
) -> Array:
    """The `Conditions` for each record of `table`, which has no missing required value."""
    balance, module, readings = case.balance, case.module, readings_of(with_water(case, table))
    emissivity_back = 0.0 if module.insulated_back else module.emissivity_back
    choices = Choices(
        case.floor,
        balance.sky,
        sunlit_ground=balance.ground == "sunlit",
        thermals=has_thermals(case),
        reflection=balance.reflection,
        albedo=case.weather.albedo,
        neighbours=(emissivity_back, module.emissivity_front),
        open_back=not module.insulated_back,
    )
    rotation = mount.rotation_of(readings.surface_tilt, readings.surface_azimuth)
    cloud = cloud_cover(readings, elapsed_seconds(table.index), np.abs(rotation))
    values = np.empty((len(table), len(Conditions._fields)))
    for first in range(0, len(table), BLOCK):
        block = slice(first, first + BLOCK)
        outdoors = Outdoors(readings.part(block), cloud[block], mount, choices, station)
        if bare_roof:
            values[block] = outdoors.on_bare_roof(case.roof.temperature_inside + ZERO_CELSIUS)
        else:
            values[block] = outdoors.round_module()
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


def floor_of(case: Case) -> Floor:
    """The surface under the case's modules, as the time loop takes it."""
    return Floor(case.floor.emissivity, case.floor.conductance, case.floor.heat_capacity)


def elapsed_seconds(index: pd.DatetimeIndex) -> Array:
    """Seconds from the first stamp to each."""
    return (index - index[0]).to_numpy() / np.timedelta64(1, "s")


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
