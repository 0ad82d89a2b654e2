"""The ground under a long row of panels: how warm it gets, and what it does to the wind.

Lengths are in m. The profiles hold in neutral and unstable air.

    Beljaars 1995        doi:10.1002/qj.49712152203
    Norman et al. 1995   doi:10.1016/0168-1923(95)02265-Y
    Paulson 1970         doi:10.1175/1520-0450(1970)009<0857:TMROWS>2.0.CO;2
    Raupach 1994         doi:10.1007/BF00709229
"""

import math

import numpy as np

from pvtherm.solvers.constants import GRAVITY
from pvtherm.solvers.correlations.sky import black_body
from pvtherm.solvers.log_law import REFERENCE_HEIGHT, wind_ratio
from pvtherm.solvers.properties.fluid import Array, Fluid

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

    Here the net radiation is 674.7 W/m2, and the losses grow by 40.9 + 5.8 W/(m2 K):

    >>> print(f"{sunlit_ground_temperature(750.0, 380.0, 300.0, 2.0):.1f}")
    314.4
    """
    emitted = black_body(temp_air)
    net_radiation = absorbed + GROUND_EMISSIVITY * (sky_infrared - emitted)
    to_air = _ground_coefficient(wind_speed) * (1 + 1 / BOWEN_RATIO) / (1 - SOIL_SHARE)
    return temp_air + net_radiation / (to_air + 4 * GROUND_EMISSIVITY * emitted / temp_air)


def convective_velocity(excess: Array, wind_speed: Array, air: Fluid) -> Array:
    """Speed of the gusts that thermals drive over ground `excess` K warmer than the air, m/s.

    w* = (g beta z_i H / (rho c_p))^(1/3), with H the ground's sensible heat. Beljaars (1995) adds
    it to the wind in quadrature, as weather models do. It is about 1.7 m/s at a clear noon.

    An h of 9.5 W/(m2 K) over 25 K is 0.198 K m/s, and (9.807/300 x 0.198 x 1000)^(1/3) is:

    >>> air = Fluid(1.2, 1000.0, 0.026, 1.8e-5, 1 / 300)
    >>> print(f"{convective_velocity(25.0, 1.0, air):.2f}")
    1.86
    """
    sensible = _ground_coefficient(wind_speed) * np.maximum(excess, 0.0)
    buoyancy_flux = GRAVITY * air.expansion * sensible / (air.density * air.heat_capacity)
    return np.cbrt(buoyancy_flux * MIXED_LAYER_DEPTH)


def unstable_wind(
    speed: Array, gusts: Array, read_at: float, wanted_at: float, roughness: float
) -> Array:
    """The wind `wanted_at` one height, m/s, from its mean `read_at` another, over warm ground.

    Thermals add their `gusts` at 10 m, and bring the wind nearer to the ground. The profile is
    Monin and Obukhov's, with the gusts counted in its friction velocity (Beljaars 1995). Without
    gusts it is the log law.

    With u* = 0.3 m/s and L = -20 m the gusts are 1.5 m/s and the mean at 10 m is 3.456 m/s.
    Dyer's gradient, integrated numerically up to 1 m, gives:

    >>> print(f"{unstable_wind(3.456, 1.5, 10.0, 1.0, 0.03):.2f}")
    2.53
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

    In the example of `unstable_wind`, Dyer's gradient for heat from 0.1 to 2 m integrates to:

    >>> air = Fluid(1.2, 1000.0, 0.026, 1.8e-5, 1 / 300)
    >>> print(f"{air_warming(3.456, 1.5, 10.0, 0.1, 0.03, air):.2f}")
    1.94
    """
    instability, mean, gust = _unstable_winds(read_at, roughness)
    low, screen = (
        np.log1p(z / roughness) - 2 * np.log(1 + np.sqrt(1 + 16 * instability * (z + roughness)))
        for z in (min(wanted_at, SCREEN_HEIGHT), SCREEN_HEIGHT)
    )  # with Paulson's term for heat
    per_flux = (screen - low) * np.hypot(mean, gust) / KARMAN**2  # over the whole wind's speed
    flux = gusts**3 / (GRAVITY * air.expansion * MIXED_LAYER_DEPTH)  # K m/s
    rise_per_flux = np.interp(np.arctan2(gusts, speed), np.arctan2(gust, mean), per_flux)
    return flux * rise_per_flux / np.maximum(np.hypot(speed, gusts), 1e-9)


def _unstable_winds(read_at: float, roughness: float) -> tuple[Array, Array, Array]:
    """From neutral to calm air: -1/L in 1/m, and the mean wind and the gusts in u*/kappa."""
    instability = np.append(0.0, np.geomspace(1e-9, 10, 400))
    at_reference, read = (_profile(instability, z, roughness) for z in (REFERENCE_HEIGHT, read_at))
    gust = KARMAN * np.cbrt(instability * MIXED_LAYER_DEPTH / KARMAN)
    mean = np.sqrt(np.maximum(at_reference**2 - gust**2, 0)) * read / at_reference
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

    A frontal area of 0.25 gives u*/U = 0.279, d/h = 0.558 and z0/h = 0.128. The wind at the top,
    1.6 m up, is then 0.377 of that at 10 m, against 0.687 in the open:

    >>> print(f"{row_shelter(30.0, 2.0, 0.6, 4.0, 0.03):.2f}")
    0.55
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
