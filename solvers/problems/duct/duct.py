"""A flow between parallel plates, as it is given."""

import math
from dataclasses import dataclass
from typing import Literal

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
    def alike(self) -> bool:
        """Whether one plate is heated, or both in the same way and not so as to cancel.

        Unequal heating is then equal heating plus a transfer from plate to plate.
        """
        match list(self.heated.values()):
            case [Isothermal(first), Isothermal(second)]:
                first, second = first - self.temp_inlet, second - self.temp_inlet
            case [Flux(first), Flux(second)]:
                pass
            case sides:
                return sides[0] == sides[-1]
        return abs(first + second) > 0.2 * abs(first - second)

    @property
    def wall(self) -> Literal["isothermal", "flux"]:
        """The kind of heating: "isothermal" if either plate is."""
        fixed = any(isinstance(side, Isothermal) for side in self.sides.values())
        return "isothermal" if fixed else "flux"

    @property
    def isothermal(self) -> bool:
        """Whether the heated plates are `alike`, and at fixed temperatures."""
        return self.alike and self.wall == "isothermal"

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
        """g beta dT size^3/(nu alpha), with g and not g sin(tilt); never negative."""
        return abs(self.fluid.rayleigh(excess, size))
