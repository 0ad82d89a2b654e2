"""The areas, masses and passages of the parts that coolers are built from. Units are SI."""

import math
from dataclasses import dataclass

import numpy as np

from pvtherm.solvers.absorber import Absorber
from pvtherm.solvers.constants import GRAVITY
from pvtherm.solvers.correlations.channel import FRICTION_REYNOLDS
from pvtherm.solvers.correlations.fins import fin_spacing, view_of_base
from pvtherm.solvers.correlations.pipe import ROUND_FRICTION
from pvtherm.solvers.lumped import ring
from pvtherm.solvers.lumped.air_side import AirSide
from pvtherm.solvers.lumped.laws import Array
from pvtherm.solvers.properties.fluid import Fluid

Part = tuple[float, float, float, float, float, float]  # in the columns of `Ring.parts`

ABSENT: Part = (0.0, 0.0, 1.0, 1.0, 0.0, 0.0)


def slot(length: float, rise: float, gap: float, breadth: float, wall_capacity: float) -> Part:
    """Liquid between parallel walls, whose heat capacity is in J/K."""
    return length, rise, 2 * gap, gap * breadth, FRICTION_REYNOLDS, wall_capacity


def pipe(length: float, rise: float, bore: float) -> Part:
    """Liquid in a round pipe."""
    return length, rise, bore, math.pi * bore**2 / 4, ROUND_FRICTION, 0.0


def tubes(
    length: float, rise: float, absorber: Absorber, breadth: float, wall_capacity: float
) -> Part:
    """Liquid that is shared equally among an absorber's tubes."""
    section = absorber.shape.flow_area * breadth / absorber.shape.pitch
    return length, rise, absorber.diameter, section, absorber.developed[1], wall_capacity


def dry(heat_capacity: float) -> Part:
    """Metal without any liquid."""
    return *ABSENT[:-1], heat_capacity


def liquid_mass(parts: Array, liquid: Fluid) -> float:
    """What fills the parts."""
    return float(parts[:, ring.LENGTH] @ parts[:, ring.SECTION]) * liquid.density


def static_pressure(parts: Array, liquid: Fluid) -> float:
    """The weight of the liquid above the module's foot, Pa, with the highest point at 0."""
    return liquid.density * GRAVITY * float(np.cumsum(parts[: ring.COOLER, ring.RISE]).max())


def flow_pressure(parts: Array, liquid: Fluid, mass_flow: float) -> float:
    """What a pump adds at the module's foot, at least: friction in the gap and outlet pipe, Pa."""
    filled = ring.new_ring(parts)
    filled.density[:], filled.viscosity[:] = liquid.density, liquid.viscosity
    return float(sum(ring.friction(filled, part, mass_flow) for part in (ring.PANEL, ring.RISER)))


@dataclass(frozen=True)
class Fins:
    """`count` plate fins on each of some `faces`, with any `airflow` (m3/s) from a fan."""

    width: float  # of the base, across the fins
    length: float  # along the flow
    faces: int
    count: int
    height: float
    thickness: float
    conductivity: float
    density: float
    airflow: float
    fan_efficiency: float

    @property
    def mass(self) -> float:
        """Of the fins, without their base."""
        return self.faces * self.count * self.thickness * self.height * self.length * self.density

    @property
    def air_side(self) -> AirSide:
        """The passages between the fins."""
        spacing = fin_spacing(self.width, self.count, self.thickness)
        passages = self.faces * (self.count - 1)
        solid = self.count * self.thickness / self.width
        return AirSide(
            spacing=spacing,
            length=self.length,
            area=2 * passages * self.height * self.length,
            fin_height=self.height,
            fin_thickness=self.thickness,
            conductivity=self.conductivity,
            solid=solid,
            bare=(1 - solid) * view_of_base(spacing, self.height),
            fan_speed=self.airflow / (passages * spacing * self.height),
            fan_flow=self.airflow / self.fan_efficiency,
        )


@dataclass(frozen=True)
class Exchanger:
    """Upright, hollow plates with liquid inside: `count` of them `spacing` apart, or one finned."""

    width: float
    height: float
    gap: float  # of liquid
    wall: float
    conductivity: float
    density: float
    heat_capacity: float
    emissivity: float
    count: int = 1
    spacing: float = 0.0
    fins: Fins | None = None

    @property
    def wall_area(self) -> float:
        """Of both walls of every plate."""
        return 2 * self.count * self.width * self.height

    @property
    def wall_resistance(self) -> float:
        """To conduction through the walls, K/W."""
        return self.wall / (self.conductivity * self.wall_area)

    @property
    def mass(self) -> float:
        """Of the metal."""
        return self.wall_area * self.wall * self.density + (self.fins.mass if self.fins else 0.0)

    @property
    def part(self) -> Part:
        """The liquid's way down through the plates."""
        breadth, metal = self.count * self.width, self.mass * self.heat_capacity
        return slot(self.height, -self.height, self.gap, breadth, metal)

    @property
    def depth(self) -> float:
        """Of the whole block, square to its plates."""
        plates = self.count * (self.gap + 2 * self.wall) + (self.count - 1) * self.spacing
        return plates + (2 * self.fins.height if self.fins else 0.0)

    @property
    def sides(self) -> tuple[float, float, float]:
        """The areas of the block's top, its front and one end, as it stands at the row.

        Plates stand square to the row, so that the wind blows between them. A finned one faces it.
        """
        face, edge = self.width * self.height, self.depth * self.height
        return self.width * self.depth, *((face, edge) if self.fins else (edge, face))

    @property
    def air_side(self) -> AirSide:
        """The air's passages, and the outside of the block that they form."""
        face, envelope = self.width * self.height, 2 * sum(self.sides)
        plates = AirSide(self.spacing, self.height, 2 * (self.count - 1) * face)
        side = self.fins.air_side if self.fins else plates
        return side._replace(plain_area=2 * face, radiating_area=self.emissivity * envelope)
