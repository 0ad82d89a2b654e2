"""Long-wave radiation from the sky. Temperatures are in K, and arrays are welcome."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pvtherm.solvers.constants import STEFAN_BOLTZMANN, ZERO_CELSIUS
from pvtherm.solvers.properties.altitude import pressure_at

Array = NDArray[np.float64]

HOT_DAY_DEW_POINT = ZERO_CELSIUS + 20.0


def black_body(temperature: ArrayLike) -> Array:
    """Emissive power, W/m2."""
    return STEFAN_BOLTZMANN * np.square(np.square(temperature))


def sky_view_factor(tilt: ArrayLike) -> Array:
    """Share of the sky in the view of a face `tilt` degrees from facing straight up, in the open.

    The back of a panel has the remainder, or `sky_view_factor(180 - tilt)`.
    """
    return (1 + np.cos(np.radians(tilt))) / 2


def sky_coldness(tilt: ArrayLike) -> Array:
    """The radiation deficit of the sky that a tilted face sees, over that of the whole sky.

    The sky near the horizon is as warm as the air. As in EnergyPlus, this is the square root of
    the view factor.
    """
    return np.sqrt(sky_view_factor(tilt))


def swinbank_sky_temperature(temp_air: ArrayLike) -> Array:
    """Temperature of a clear sky near sea level, 0.0552 T^1.5 (Swinbank)."""
    return 0.0552 * np.asarray(temp_air) * np.sqrt(temp_air)


def dew_point_emissivity(temp_dew: ArrayLike) -> Array:
    """Emissivity of a clear sky near sea level, from the dew point (Berdahl and Martin 1984).

    The parabola is held at its least value for dew points below -38 C.
    """
    x = np.maximum((np.asarray(temp_dew) - ZERO_CELSIUS) / 100, -0.38)
    return 0.711 + 0.56 * x + 0.73 * x * x


def clear_sky_emissivity(temp_air: Array, temp_dew: Array, altitude: float) -> Array:
    """Emissivity of a clear sky over a site at `altitude`, m.

    With a dew point it is Berdahl and Martin's, with their term for pressure. Where the dew point
    is NaN it is Swinbank's, less Deacon's (1970) 0.035 a kilometre for the thinner and drier air.
    Swinbank's law lets humidity rise with temperature without end, whereas the hottest air is dry,
    so it stops at the emissivity of a 20 C dew point.
    """
    humid = dew_point_emissivity(temp_dew) + 0.00012 * (pressure_at(altitude) / 100 - 1000)
    swinbank = black_body(swinbank_sky_temperature(temp_air)) / black_body(temp_air)
    guessed = np.minimum(swinbank, dew_point_emissivity(HOT_DAY_DEW_POINT)) - 0.035e-3 * altitude
    return np.minimum(np.where(np.isnan(temp_dew), guessed, humid), 1.0)


def cloudy_sky_emissivity(clear: Array, cloud: Array) -> Array:
    """Cloud radiates as a black body at the air's temperature (Crawford and Duchon 1999).

    `cloud` is the share of the clear-sky sunlight that fails to arrive.
    """
    return cloud + (1 - cloud) * clear
