"""A weather table as the `Readings` that the solvers take, and in the shade of other rows."""

from dataclasses import fields, replace

import numpy as np
import pandas as pd

from pvtherm.geometry.mounting.mount import Mount
from pvtherm.solvers.constants import ZERO_CELSIUS
from pvtherm.solvers.surroundings.readings import Array, Readings
from pvtherm.solvers.surroundings.shading import unshaded_shares
from pvtherm.weather.data import PLANE_PARTS, WeatherData


def readings_of(table: pd.DataFrame) -> Readings:
    """The table's columns, with temperatures in kelvin."""

    def column(name: str) -> Array:
        if name not in table:
            return np.broadcast_to(np.nan, len(table))
        values = table[name].to_numpy(dtype=float)
        return values + ZERO_CELSIUS if name.startswith("temp_") else values

    return Readings(*(column(field.name) for field in fields(Readings)))


def among_rows(data: WeatherData, mount: Mount, model: str) -> WeatherData:
    """Shade the in-plane irradiance of the mount's `row`, unless it was measured."""
    if not data.transposed or mount.pitch is None:
        return data
    table = data.table.copy()
    shares = unshaded_shares(readings_of(table), mount, isotropic=model == "isotropic")
    parts = table[PLANE_PARTS].to_numpy() * shares
    table[PLANE_PARTS], table["poa_global"] = parts, parts.sum(axis=1)
    return replace(data, table=table, transposed=False)
