"""Heat from an array of plates or fins to the air, by buoyancy, wind or a fan."""

import math
from typing import NamedTuple

from numba.extending import register_jitable

from pvtherm.solvers.constants import GRAVITY, STEFAN_BOLTZMANN
from pvtherm.solvers.correlations import pipe
from pvtherm.solvers.correlations.fins import fin_efficiency, fin_tip
from pvtherm.solvers.correlations.natural import churchill_chu
from pvtherm.solvers.lumped.laws import FORCED, NATURAL, Array, nusselt_at
from pvtherm.solvers.properties.air import air_state


class AirSide(NamedTuple):
    """Parallel air passages, and the outside of the block that they form. The default is none."""

    spacing: float = 1.0  # m
    length: float = 1.0  # m, along the flow
    area: float = 0.0  # m2 of passage wall
    plain_area: float = 0.0  # m2 of upright outer face
    radiating_area: float = 0.0  # m2 of envelope, times its emissivity
    fin_height: float = 0.0  # m; 0 for walls with liquid behind them
    fin_thickness: float = 1.0  # m
    conductivity: float = 1.0  # W/(m K)
    gravity: float = GRAVITY  # m/s2 along the passages
    solid: float = 1.0  # the share of the base that the fins stand on
    bare: float = 1.0  # the share of the block's outer face through which the base is seen
    fan_speed: float = 0.0  # m/s between the fins
    fan_flow: float = 0.0  # m3/s, over the fan's efficiency
    pressure: float = 101_325.0  # Pa


class AirState(NamedTuple):
    """What an air side does at one moment. El or Re* is 0 if its law carries little heat."""

    conductance: float  # W/K, on wall minus air
    elenbaas: float
    re_star: float
    fan_power: float  # W
    # The block's outer face acts as one at this share of the wall's excess, behind this resistance.
    outer_ratio: float
    outer_resistance: float  # m2 K/W


@register_jitable
def loss_coefficient(side: AirSide, speed: float, viscosity: float) -> float:
    """Pressure lost over the dynamic pressure in a passage: friction, and the jet at its exit."""
    diameter = 2 * side.spacing
    slenderness = side.length / diameter
    return 1.0 + slenderness * pipe.apparent_friction(speed * diameter / viscosity, slenderness)


@register_jitable
def wind_driven_speed(side: AirSide, wind: float, viscosity: float) -> float:
    """The speed in a passage whose losses use up the dynamic pressure of the wind at its end."""
    if wind < 1e-6:
        return 0.0
    drag = 12 * viscosity * side.length / side.spacing**2
    speed = wind * wind / (drag + math.sqrt(drag * drag + wind * wind))  # exact in developed flow
    for _ in range(4):
        speed = wind / math.sqrt(loss_coefficient(side, speed, viscosity))
    return speed


@register_jitable
def _forced_nusselt(
    side: AirSide, laws: Array, speed: float, viscosity: float, prandtl: float
) -> tuple[float, float]:
    """Nu on the spacing and the inlet air, and Re* while the laminar law applies."""
    re_star = speed * side.spacing**2 / (viscosity * side.length)
    laminar = nusselt_at(laws, FORCED, re_star)[0]
    reynolds = speed * 2 * side.spacing / viscosity
    share = pipe.turbulent_share(reynolds)
    if share == 0.0:
        return laminar, re_star
    saturated = re_star * prandtl / 2  # the air would leave at the wall's temperature
    local = pipe.gnielinski(max(reynolds, pipe.TURBULENT_REYNOLDS), prandtl) / 2
    turbulent = -saturated * math.expm1(-local / saturated)
    if turbulent <= laminar:
        return laminar, re_star
    return laminar + share * (turbulent - laminar), re_star if share < 1.0 else 0.0


@register_jitable
def air_side_state(
    side: AirSide, laws: Array, temp_wall: float, temp_air: float, wind: float, fan_runs: bool
) -> AirState:
    """Convection in the passages and on the outer faces, and radiation from the envelope.

    `wind` is the speed that reaches the passages. Natural and forced convection add in cubes. The
    outer face loses its heat through the fins' tips, but where it shows the base. The surroundings
    are at the air's temperature.
    """
    film = (temp_wall + temp_air) / 2
    density, heat_capacity, conductivity, dynamic = air_state(film, side.pressure)
    viscosity, prandtl = dynamic / density, dynamic * heat_capacity / conductivity
    rayleigh_per_volume = side.gravity * abs(temp_wall - temp_air) / film * prandtl / viscosity**2

    elenbaas = rayleigh_per_volume * side.spacing**4 / side.length
    natural = nusselt_at(laws, NATURAL, elenbaas)[0]
    forced = re_star = fan_power = 0.0
    speed = wind_driven_speed(side, wind, viscosity)
    if fan_runs and side.fan_speed > 0.0:
        speed = max(speed, side.fan_speed)
        dynamic_pressure = 0.5 * density * side.fan_speed**2
        loss = loss_coefficient(side, side.fan_speed, viscosity)
        fan_power = side.fan_flow * dynamic_pressure * loss
    if speed > 0.0:
        forced, re_star = _forced_nusselt(side, laws, speed, viscosity, prandtl)

    h = (natural**3 + forced**3) ** (1 / 3) * conductivity / side.spacing
    efficiency = fin_efficiency(h, side.fin_height, side.fin_thickness, side.conductivity)
    conductance = h * efficiency * side.area
    tip, resistance = fin_tip(h, side.fin_height, side.fin_thickness, side.conductivity)
    outer_ratio = side.bare + (1 - side.bare) * tip
    resistance *= (1 - side.bare) ** 2 / side.solid
    if side.plain_area > 0.0:
        nusselt = churchill_chu(rayleigh_per_volume * side.length**3, prandtl)
        radiative = STEFAN_BOLTZMANN * (temp_wall**2 + temp_air**2) * (temp_wall + temp_air)
        outer = nusselt * conductivity / side.length * side.plain_area
        outer += radiative * side.radiating_area
        conductance += outer_ratio**2 * outer / (1 + outer * resistance / side.plain_area)
    elenbaas = elenbaas if 2 * natural > forced else 0.0
    re_star = re_star if 2 * forced > natural else 0.0
    return AirState(conductance, elenbaas, re_star, fan_power, outer_ratio, resistance)
