"""A rough idea of a duct's flow, and the mesh that it calls for."""

import math
from typing import NamedTuple

import numpy as np

from pvtherm.geometry.channel import Channel
from pvtherm.solvers.problems.duct.duct import Duct, Flux, Isothermal, Sheet, Side

TAIL = 10  # gaps of unheated duct, through which a driven, buoyant flow leaves
_DEVELOPMENT = 80  # gaps of unheated duct, in which turbulent flow develops


class Estimate(NamedTuple):
    """Good to a factor of two or so. It sizes the mesh and starts the solve; no result uses it."""

    speed: float  # m/s
    h: float  # W/(m2 K), on wall less bulk temperature
    rise: float  # K, of the bulk from inlet to outlet
    walls: tuple[float, ...]  # K, mean excess of each heated plate over the inlet

    @property
    def excess(self) -> float:
        """The excess of the plate that is furthest from the inlet's temperature, K."""
        return max(self.walls, key=abs)


def estimate(duct: Duct) -> Estimate:
    """Balance heat, and for an open duct momentum, with textbook orders of magnitude."""
    fluid = duct.fluid
    guess = Estimate(duct.speed or 0.1, 1.0, 0.0, (1.0,))
    for _ in range(40):
        speed = duct.speed or math.sqrt(guess.speed * _draught(duct, guess))
        reynolds = duct.reynolds(speed)
        graetz = reynolds * fluid.prandtl * 2 * duct.gap / duct.length
        nusselt = math.hypot(6.0, 1.9 * graetz ** (1 / 3))
        if duct.turbulent:
            nusselt = max(nusselt, 0.023 * reynolds**0.8 * fluid.prandtl**0.4)
        h = nusselt * fluid.conductivity / (2 * duct.gap)
        if duct.tilt is not None:
            layer = 0.55 * duct.rayleigh(guess.excess - guess.rise / 2, duct.length) ** 0.25
            h = max(h, layer * fluid.conductivity / duct.length)
        guess = Estimate(speed, h, *_warming(duct, speed, h))
    return guess


def channel_of(duct: Duct) -> Channel:
    """The duct's shape, with cells small enough for its boundary layers."""
    guess, fluid, gap = estimate(duct), duct.fluid, duct.gap
    wall_cell = min(gap / 80, fluid.conductivity / guess.h / 25)
    if duct.turbulent:
        speed = guess.speed if duct.speed else plume_speed(duct, guess)
        friction_velocity = 0.2 * speed * duct.reynolds(speed) ** -0.125
        y_plus = 0.4 / max(fluid.prandtl, 1.0) ** (1 / 3)
        wall_cell = min(wall_cell, y_plus * fluid.kinematic_viscosity / friction_velocity)
    lead = 0.0
    if duct.speed:  # long enough for the flow to carry back the heat that is conducted upstream
        lead = min(max(2 * gap, 10 * fluid.diffusivity / duct.speed), 200 * gap)
    lower, upper = (
        tuple(thickness for thickness, _ in side.layers) if isinstance(side, Sheet) else ()
        for side in duct.sides.values()
    )
    return Channel(
        gap,
        duct.length,
        wall_cell,
        first_cell=min(duct.length / 2000, gap / 40 * max(1, duct.reynolds(guess.speed) / 250)),
        lead=_DEVELOPMENT * gap if duct.turbulent and duct.developed else lead,
        tail=TAIL * gap if duct.speed and duct.tilt is not None else 0.0,
        lower=lower,
        upper=upper,
        blunt=duct.blunt and duct.speed is not None,
    )


def plume_speed(duct: Duct, guess: Estimate) -> float:
    """The speed that buoyancy gives the layer on a plate, where viscosity allows it, m/s."""
    along, across = duct.gravity
    lift = abs(duct.fluid.expansion * (guess.excess - guess.rise / 2))
    free = lift * (abs(along) * duct.length + abs(across) * duct.gap) / max(duct.fluid.prandtl, 1)
    viscous = lift * math.hypot(along, across) * duct.gap**2 / 60 / duct.fluid.kinematic_viscosity
    return max(guess.speed, min(math.sqrt(free) / 2, viscous))


def _draught(duct: Duct, guess: Estimate) -> float:
    """The speed at which friction and the leaving jet use up the buoyancy, m/s."""
    along, across = duct.gravity
    head = abs(along) * duct.length + abs(across) * duct.gap / 4
    warmth = max(0.7 * abs(guess.rise), 0.02 * abs(guess.excess), 1e-9)
    drive = 2 * head * abs(duct.fluid.expansion) * warmth
    drag = 12 * duct.fluid.kinematic_viscosity * duct.length / duct.gap**2
    return max(drive / (drag + math.sqrt(drag**2 + 2 * drive)), 1e-12)


def _warming(duct: Duct, speed: float, h: float) -> tuple[float, tuple[float, ...]]:
    """The bulk's rise and the walls' excess, if each gives `heat - loss * bulk excess`."""
    terms = [_exchange(side, h, duct.temp_inlet) for side in duct.heated.values()]
    heat, loss = (sum(column) for column in zip(*terms, strict=True))
    capacity = duct.fluid.density * duct.fluid.heat_capacity * speed * duct.gap / duct.length
    units = max(loss / capacity, 1e-4)
    rise = heat / capacity * -math.expm1(-units) / units
    bulk = heat / capacity * (1 + math.expm1(-units) / units) / units
    return rise, tuple(bulk + (gain - slope * bulk) / h for gain, slope in terms)


def _exchange(side: Side, h: float, temp_inlet: float) -> tuple[float, float]:
    if isinstance(side, Isothermal):
        return h * (side.temperature - temp_inlet), h
    if isinstance(side, Flux):
        return side.heat_flux, 0.0
    gain, slope = (float(np.sum(term)) for term in side.gain(np.array([temp_inlet])))
    outer = side.coefficient - slope
    share = h / (h + outer)
    return share * (gain + side.coefficient * (side.temp_outside - temp_inlet)), share * outer
