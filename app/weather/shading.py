"""The light that reaches a row's front among other rows, by pvlib's infinite sheds."""

from dataclasses import replace

import numpy as np
import pandas as pd

from pvtherm.solvers.correlations.sky import sky_view_factor
from pvtherm.solvers.mount import Mount
from pvtherm.solvers.surroundings.views import cover_at
from pvtherm.weather.data import DEFAULT_ALBEDO, PLANE_PARTS, WeatherData
from pvtherm.weather.time_columns import Array

_BLOCK = 8192  # rows at a time; pvlib holds some eighty numbers for each
_SOLAR_CONSTANT = 1366.0  # W/m2
_LOW_SUN = 87.0  # degrees of zenith, beyond which the sky is taken as isotropic


def among_rows(data: WeatherData, mount: Mount, model: str) -> WeatherData:
    """Shade the in-plane irradiance of the mounting's leading row, unless it was measured."""
    if not data.transposed or mount.pitch is None:
        return data
    table = data.table.copy()
    rows = table.assign(
        surface_tilt=table.get("surface_tilt", mount.tilt),
        surface_azimuth=table.get("surface_azimuth", mount.azimuth),
        albedo=table.get("albedo", DEFAULT_ALBEDO),
    )
    lean = mount.lean_of(rows["surface_tilt"].to_numpy(), rows["surface_azimuth"].to_numpy())
    shaded = np.flatnonzero((cover_at(mount, "front", lean) > 0) & (table["poa_global"] > 0))
    parts = table[PLANE_PARTS].to_numpy(copy=True)
    for first in range(0, len(shaded), _BLOCK):
        own = shaded[first : first + _BLOCK]
        parts[own] *= _shares_left(rows.iloc[own], mount, isotropic=model == "isotropic")
    table[PLANE_PARTS], table["poa_global"] = parts, parts.sum(axis=1)
    return replace(data, table=table, transposed=False)


def _shares_left(rows: pd.DataFrame, mount: Mount, isotropic: bool) -> Array:
    """Of the open plane's direct, sky and ground parts, one to a column.

    The sheds know no Perez sky, so any but an isotropic one is shaded as Hay and Davies's is: the
    bright part round the sun goes with the beam.
    """
    from pvlib.bifacial.infinite_sheds import get_irradiance_poa

    assert mount.pitch is not None
    angles = ("surface_tilt", "surface_azimuth", "solar_zenith", "solar_azimuth")
    light = {name: rows[name].to_numpy().clip(min=0) for name in ("ghi", "dhi", "dni", "albedo")}
    sheds = get_irradiance_poa(
        *(rows[name].to_numpy() for name in angles),
        gcr=mount.chord / mount.pitch,
        height=mount.mid_height,
        pitch=mount.pitch,
        **light,
    )
    direct, sky, ground = rows[PLANE_PARTS].to_numpy().T
    dome = light["dhi"] * sky_view_factor(rows["surface_tilt"].to_numpy())
    lit = 1 - sheds["shaded_fraction"]
    cosine = np.cos(np.radians(rows["solar_zenith"].to_numpy().clip(max=_LOW_SUN)))
    round_sun = np.minimum(light["dhi"] * direct / (_SOLAR_CONSTANT * cosine), sky) * (
        not isotropic
    )
    with np.errstate(all="ignore"):
        of_sun, of_dome = round_sun / sky, sheds["poa_sky_diffuse"] / dome
        shares = lit, of_sun * lit + (1 - of_sun) * of_dome, sheds["poa_ground_diffuse"] / ground
    return np.nan_to_num(np.column_stack(shares), nan=1.0).clip(0, 1)
