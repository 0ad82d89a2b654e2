"""What a weather station reads, and the sun's place at each reading."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

USUAL_ALBEDO = 0.2


@dataclass(frozen=True)
class Station:
    """Where the readings were taken. Lengths are in m."""

    wind_height: float
    altitude: float
    roughness: float  # the roughness length of the land around


@dataclass(frozen=True)
class Readings:
    """Arrays under pvlib's names, in K, m/s, W/m2 and degrees.

    The first three are required. In the others, NaN stands for what is not known.
    """

    poa_global: Array
    temp_air: Array
    wind_speed: Array
    wind_direction: Array
    poa_back: Array
    temp_dew: Array
    temp_water: Array  # under a floating array
    ir_down: Array
    ghi: Array
    dni: Array
    dhi: Array
    poa_direct: Array
    poa_sky_diffuse: Array
    poa_ground_diffuse: Array
    albedo: Array
    aoi: Array
    solar_zenith: Array
    solar_azimuth: Array
    surface_tilt: Array
    surface_azimuth: Array

    def part(self, records: slice | NDArray[np.intp]) -> "Readings":
        """Some of the records."""
        return Readings(**{name: values[records] for name, values in vars(self).items()})


def known(values: Array) -> bool:
    """Whether any record has a value."""
    return not np.isnan(values).all()


def or_else(values: Array, fallback: Array | float) -> Array:
    """`values`, with `fallback` where they are not known."""
    return np.where(np.isnan(values), fallback, values)
