"""A flow between parallel plates: what is given, and a rough idea of the outcome."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pvtherm.geometry.channel import PLATES, Plate
from pvtherm.solvers.constants import GRAVITY
from pvtherm.solvers.fields.problem import Gain
from pvtherm.solvers.properties.fluid import Fluid


@dataclass(frozen=True)
class Isothermal:
    """A plate at one temperature, K."""

    temperature: float


@dataclass(frozen=True)
class Flux:
    """A plate that gives the fluid a uniform `heat_flux`, W/m2. Zero insulates it."""

    heat_flux: float = 0.0


@dataclass(frozen=True)
class Sheet:
    """A conducting plate of `layers`: (thickness, conductivity), from the fluid outwards.

    Layer number `source` gains heat, in W per m2 of plate. The dry face loses it to
    `temp_outside` (K) through `coefficient` (W/(m2 K)).
    """

    layers: tuple[tuple[float, float], ...]
    gain: Gain
    source: int = 0
    coefficient: float = 0.0
    temp_outside: float = 300.0


Side = Isothermal | Flux | Sheet
INSULATED = Flux()


@dataclass(frozen=True)
class Duct:
    """Plates `gap` apart and `length` long (m), with fluid entering at `temp_inlet` (K).

    With a mean `speed` (m/s) the flow is forced, and enters uniform or `developed`. Without one,
    both ends are open to still fluid. `tilt` is the angle at which the flow climbs, from -90 to 90
    degrees; None leaves buoyancy out. `lengthwise` keeps only the part of gravity along the flow.
    `turbulent` selects k-omega SST. `blunt` sheets meet a uniform stream with their ends.
    """

    gap: float
    length: float
    fluid: Fluid
    lower: Side
    upper: Side
    temp_inlet: float = 300.0
    speed: float | None = None
    tilt: float | None = None
    developed: bool = False
    turbulent: bool = False
    blunt: bool = False
    lengthwise: bool = False

    @property
    def sides(self) -> dict[Plate, Side]:
        """Both plates, by name."""
        return dict(zip(PLATES, (self.lower, self.upper), strict=True))

    @property
    def heated(self) -> dict[Plate, Side]:
        """The plates that are not insulated."""
        return {plate: side for plate, side in self.sides.items() if side != INSULATED}

    @property
    def isothermal(self) -> bool:
        """Whether the heated plates are held at one and the same temperature."""
        first, *others = self.heated.values()
        return isinstance(first, Isothermal) and all(side == first for side in others)

    @property
    def gravity(self) -> tuple[float, float]:
        """Along the flow, and from the lower plate to the upper, m/s2."""
        if self.tilt is None:
            return 0.0, 0.0
        angle = math.radians(self.tilt)
        across = 0.0 if self.lengthwise or abs(self.tilt) == 90 else math.cos(angle)
        return -GRAVITY * math.sin(angle), -GRAVITY * across

    def reynolds(self, speed: float) -> float:
        """On the hydraulic diameter, which is twice the gap."""
        return speed * 2 * self.gap / self.fluid.kinematic_viscosity

    def rayleigh(self, excess: float, size: float) -> float:
        """g beta dT size^3/(nu alpha), with the whole of g; never negative."""
        fluid = self.fluid
        lift = GRAVITY * abs(fluid.expansion * excess)
        return lift * size**3 / (fluid.kinematic_viscosity * fluid.diffusivity)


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
        turbulent = duct.turbulent * 0.023 * reynolds**0.8 * fluid.prandtl**0.4
        nusselt = max(math.hypot(6.0, 1.9 * graetz ** (1 / 3)), turbulent)
        h = nusselt * fluid.conductivity / (2 * duct.gap)
        if duct.tilt is not None:
            layer = 0.55 * duct.rayleigh(guess.excess - guess.rise / 2, duct.length) ** 0.25
            h = max(h, layer * fluid.conductivity / duct.length)
        guess = Estimate(speed, h, *_warming(duct, speed, h))
    return guess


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
    return rise, tuple(bulk + (own - leak * bulk) / h for own, leak in terms)


def _exchange(side: Side, h: float, temp_inlet: float) -> tuple[float, float]:
    if isinstance(side, Isothermal):
        return h * (side.temperature - temp_inlet), h
    if isinstance(side, Flux):
        return side.heat_flux, 0.0
    gain, slope = (float(np.sum(term)) for term in side.gain(np.array([temp_inlet])))
    outer = side.coefficient - slope
    share = h / (h + outer)
    return share * (gain + side.coefficient * (side.temp_outside - temp_inlet)), share * outer
