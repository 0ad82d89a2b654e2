"""The ground under a long row of panels: how warm it gets, and what it does to the wind."""

import math

import numpy as np
from numpy.typing import NDArray

from pvtherm.solvers.constants import GRAVITY
from pvtherm.solvers.correlations.sky import black_body
from pvtherm.solvers.log_law import REFERENCE_HEIGHT, wind_ratio
from pvtherm.solvers.properties.fluid import Fluid

Array = NDArray[np.float64]

GROUND_EMISSIVITY = 0.95
SOIL_SHARE = 0.35  # of the net radiation, conducted downwards (Norman et al. 1995)
BOWEN_RATIO = 1.0  # sensible over latent heat: between a lawn and a desert
KARMAN = 0.4
MIXED_LAYER_DEPTH = 1000.0  # m
SCREEN_HEIGHT = 2.0  # m, at which the air's temperature is read


def sunlit_ground_temperature(
    absorbed: Array, sky_infrared: Array, temp_air: Array, wind_speed: Array
) -> Array:
    """Surface temperature of open ground, K, from its energy balance linearised about the air.

    `absorbed` is sunlight and `sky_infrared` is long-wave, in W/m2. The wind, in m/s near the
    ground, sets h by McAdams's law. It gives about 12 K over the air at noon, 2 K under at night.
    """
    emitted = black_body(temp_air)
    net_radiation = absorbed + GROUND_EMISSIVITY * (sky_infrared - emitted)
    to_air = _ground_coefficient(wind_speed) * (1 + 1 / BOWEN_RATIO) / (1 - SOIL_SHARE)
    return temp_air + net_radiation / (to_air + 4 * GROUND_EMISSIVITY * emitted / temp_air)


def convective_velocity(excess: Array, wind_speed: Array, air: Fluid) -> Array:
    """Speed of the gusts that thermals drive over ground `excess` K warmer than the air, m/s.

    w* = (g beta z_i H / (rho c_p))^(1/3), with H the ground's sensible heat. Beljaars (1995) adds
    it to the wind in quadrature, as weather models do. It is about 1.7 m/s at a clear noon.
    """
    sensible = _ground_coefficient(wind_speed) * np.maximum(excess, 0.0)
    buoyancy_flux = GRAVITY * air.expansion * sensible / (air.density * air.heat_capacity)
    return np.cbrt(buoyancy_flux * MIXED_LAYER_DEPTH)


def stirred_wind(
    speed: Array, gusts: Array, read_at: float, wanted_at: float, roughness: float
) -> Array:
    """The wind `wanted_at` one height, m/s, from its mean `read_at` another, over warm ground.

    Thermals add their `gusts` at 10 m, and bring the wind nearer to the ground. The profile is
    Monin and Obukhov's, with the gusts counted in its friction velocity (Beljaars 1995). Without
    gusts it is the log law.
    """
    instability, mean, gust = _unstable_winds(read_at, roughness)
    gain = _profile(instability, wanted_at, roughness) / np.hypot(mean, gust)
    return np.hypot(speed, gusts) * np.interp(
        np.arctan2(gusts, speed), np.arctan2(gust, mean), gain
    )


def air_warming(
    speed: Array, gusts: Array, read_at: float, wanted_at: float, roughness: float, air: Fluid
) -> Array:
    """How much warmer the air is near sunlit ground than at a thermometer 2 m up, K.

    It is Monin and Obukhov's profile of temperature, for the heat flux that drives the `gusts`. At
    a calm noon it gives about 3 K at 5 cm, and 0.3 K at 1 m. Above 2 m it is taken as none.
    """
    instability, mean, gust = _unstable_winds(read_at, roughness)
    low, screen = (
        np.log1p(z / roughness) - 2 * np.log(1 + np.sqrt(1 + 16 * instability * (z + roughness)))
        for z in (min(wanted_at, SCREEN_HEIGHT), SCREEN_HEIGHT)
    )  # with Paulson's term for heat
    per_flux = (screen - low) * np.hypot(mean, gust) / KARMAN**2  # over the whole wind's speed
    flux = gusts**3 / (GRAVITY * air.expansion * MIXED_LAYER_DEPTH)  # K m/s
    own = np.interp(np.arctan2(gusts, speed), np.arctan2(gust, mean), per_flux)
    return flux * own / np.maximum(np.hypot(speed, gusts), 1e-9)


def _unstable_winds(read_at: float, roughness: float) -> tuple[Array, Array, Array]:
    """From neutral to calm air: -1/L in 1/m, and the mean wind and the gusts in u*/kappa."""
    instability = np.append(0.0, np.geomspace(1e-9, 10, 400))
    usual, read = (_profile(instability, z, roughness) for z in (REFERENCE_HEIGHT, read_at))
    gust = KARMAN * np.cbrt(instability * MIXED_LAYER_DEPTH / KARMAN)
    mean = np.sqrt(np.maximum(usual**2 - gust**2, 0)) * read / usual
    known = slice(np.argmin(mean > 0) + 1)
    return instability[known], mean[known], gust[known]


def _profile(instability: Array, height: float, roughness: float) -> Array:
    """The wind at a height, in units of u*/kappa."""
    shortfall = _paulson(instability * (height + roughness)) - _paulson(instability * roughness)
    return np.log1p(height / roughness) - shortfall


def _paulson(zeta: Array) -> Array:
    """How far an unstable wind falls short of the log law, at -z/L = `zeta` (Paulson 1970)."""
    x = (1 + 16 * zeta) ** 0.25
    return np.log((1 + x) ** 2 * (1 + x**2) / 8) - 2 * np.arctan(x) + np.pi / 2


def _ground_coefficient(wind_speed: Array) -> Array:
    return 5.7 + 3.8 * wind_speed


def row_shelter(
    tilt: float, chord: float, clearance: float, pitch: float, roughness: float
) -> float:
    """Wind at the top of a row deep in an array, over that at a lone row, for one wind aloft.

    The rows are a canopy whose drag and displacement follow Raupach (1994) from the frontal area
    per ground area. It holds from about the fifth row inwards, for wind across the rows.
    """
    rise = chord * math.sin(math.radians(tilt))
    top, frontal = clearance + rise, max(rise / pitch, 1e-9)
    top_over_friction = 1 / min(math.sqrt(0.003 + 0.3 * frontal), 0.3)
    density = math.sqrt(7.5 * 2 * frontal)
    displacement = top * (1 + math.expm1(-density) / density)
    aloft = max(REFERENCE_HEIGHT, 3 * top)
    rise_aloft = (math.log((aloft - displacement) / (top - displacement)) - 0.193) / KARMAN
    in_array = top_over_friction / (top_over_friction + rise_aloft)
    return min(in_array / wind_ratio(top, roughness, aloft), 1.0)
