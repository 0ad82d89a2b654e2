"""What a chain has worked out for one array: its weather, its light, the sun and its angles."""

from typing import Any

import numpy as np
import pandas as pd
from pvlib.irradiance import aoi
from pvlib.modelchain import ModelChain
from pvlib.pvsystem import FixedMount

from pvtherm.errors import InputError
from pvtherm.weather.sun import sun_position

ANGLES = ["surface_tilt", "surface_azimuth"]


def array_table(chain: ModelChain, number: int) -> pd.DataFrame:
    """Columns under pvlib's names, on the chain's index. They always hold the surface's angles.

    A chain keeps the sun and the albedo of an earlier run, if this one starts from in-plane or
    effective irradiance. So the irradiance's columns decide whether they are used.
    """

    def of_array(result: Any) -> Any:
        return result[number] if isinstance(result, tuple) else result

    results, array = chain.results, chain.system.arrays[number]
    mount = array.mount
    table = of_array(results.weather).astype(float)
    for name, values in of_array(results.total_irrad).items():
        table[name] = values
    if "poa_global" not in table:
        table["effective_irradiance"] = of_array(results.effective_irradiance)
    albedo = of_array(results.albedo) if "poa_ground_diffuse" in table else array.albedo
    if np.ndim(albedo):
        table["albedo"] = albedo
    if table.empty:
        return table

    sun = None
    if "poa_direct" in table or type(mount).get_orientation is not FixedMount.get_orientation:
        sun = _sun(chain, table)
    if sun is not None:
        angles = mount.get_orientation(sun["apparent_zenith"], sun["azimuth"])
    elif isinstance(mount, FixedMount):
        angles = {"surface_tilt": mount.surface_tilt, "surface_azimuth": mount.surface_azimuth}
    else:
        raise InputError(
            f"A {type(mount).__name__} follows the sun, so the chain's weather needs a "
            "DatetimeIndex."
        )
    tilt, azimuth = (_on_rows(x, angles[x], table.index) for x in ANGLES)
    table["surface_tilt"] = np.abs(tilt)  # a negative tilt faces the other way
    table["surface_azimuth"] = np.where(tilt < 0, azimuth + 180, azimuth)
    if sun is not None and "poa_direct" in table:
        table["solar_zenith"], table["solar_azimuth"] = sun["apparent_zenith"], sun["azimuth"]
        plane = table["surface_tilt"], table["surface_azimuth"]
        table["aoi"] = aoi(*plane, table["solar_zenith"], table["solar_azimuth"])
    if sun is not None:  # pvlib gives a tracker no angles at night, and so no light
        light = "poa_global" if "poa_global" in table else "effective_irradiance"
        night = table["surface_tilt"].isna() & (sun["apparent_zenith"] > 90)
        table[light] = table[light].mask(night & table[light].isna(), 0.0)
    return table


def _sun(chain: ModelChain, table: pd.DataFrame) -> pd.DataFrame | None:
    """The sun at each row, as pvlib's columns. Like pvlib, it reads times with no zone as UTC."""
    times, known = table.index, chain.results.solar_position
    if not isinstance(times, pd.DatetimeIndex) or times.isna().all():
        return None
    if "poa_direct" in table and known is not None and known.index.equals(times):
        return known
    moments = times.dropna() if times.tz else times.dropna().tz_localize("UTC")
    sun = sun_position(moments, chain.location.latitude, chain.location.longitude)
    angles = np.full((len(times), 2), np.nan)
    angles[times.notna()] = np.column_stack([sun.zenith, sun.azimuth])
    return pd.DataFrame(angles, times, ["apparent_zenith", "azimuth"])


def _on_rows(name: str, angle: Any, index: pd.Index) -> Any:
    """A mount's angle at each row, from a number, an array, or a Series by time."""
    try:
        if isinstance(angle, pd.Series) and not angle.index.equals(index):
            angle = angle.loc[index]
        return np.broadcast_to(np.asarray(angle, float), len(index))
    except (KeyError, TypeError, ValueError):
        raise InputError(
            f"The mount's {name} must be one number, or have one for each of the chain's times."
        ) from None
