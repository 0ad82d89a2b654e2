"""The wind, air and sun that a section meets, and the scales that follow from them."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from pvtherm.geometry.panel import Face
from pvtherm.geometry.section.shape import Section
from pvtherm.solvers.constants import GRAVITY
from pvtherm.solvers.fields.problem import Gain, Wall
from pvtherm.solvers.problems.sunlit import Cells
from pvtherm.solvers.problems.wind.atmosphere import SurfaceLayer
from pvtherm.solvers.properties.fluid import Fluid
from pvtherm.solvers.properties.solids import Laminate


@dataclass(frozen=True)
class Sunlit:
    """A laminate that gains heat (W/m2, of its temperature) in its cells and on each face."""

    laminate: Laminate
    cells: Cells
    faces: Mapping[Face, Gain]
    floor_view: float = 0.0  # of the back

    def rough_excess(self, temp_air: float, speed: float) -> float:
        """A guess at the excess in a wind, K. An error of 5 K in it moves h by 0.2 %."""
        convection = 6.0 + 4.5 * speed  # both faces, W/(m2 K)
        gains: list[Gain] = [self.cells, *self.faces.values()]
        terms = [gain(np.array([temp_air])) for gain in gains]
        gained, slope = (sum(float(np.sum(term[i])) for term in terms) for i in (0, 1))
        return gained / (convection - slope)


@dataclass(frozen=True)
class Exposure:
    """The wind, and the panel's `excess` over the air (K).

    The wind blows `yaw` degrees from square to the rows. With a `sunlit` for each row their
    temperatures are solved, and `excess` is only an estimate of them. A `roof` takes the place of
    one that is warmed by the panels alone.
    """

    wind: SurfaceLayer
    air: Fluid
    temp_air: float
    excess: float
    buoyancy: bool = True
    sunlit: tuple[Sunlit, ...] = ()
    yaw: float = 0.0
    roof: Wall | None = None

    @property
    def heading(self) -> tuple[float, float]:
        """The shares of the wind that blow across the rows and along them."""
        return math.cos(math.radians(self.yaw)), math.sin(math.radians(self.yaw))

    def buoyant_speed(self, chord: float) -> float:
        """sqrt(g beta dT L), m/s; zero without buoyancy."""
        if not self.buoyancy:
            return 0.0
        return math.sqrt(GRAVITY * self.air.expansion * abs(self.excess) * chord)


def typical_speed(section: Section, exposure: Exposure) -> float:
    """Of the wind and the buoyant flow together, m/s."""
    buoyant = exposure.buoyant_speed(section.panels[0].chord)
    return math.hypot(exposure.wind.at(section.top), buoyant / 2)


def wall_cell(section: Section, exposure: Exposure) -> float:
    """The height of the first cell that keeps y+ below about 1 round the whole panel, m."""
    # Shear peaks in the laminar layer on the round edge, where u* goes as U^(3/4) nu^(1/4).
    pace = typical_speed(section, exposure) / 7.0 * 1.6e-5 / exposure.air.kinematic_viscosity
    return float(4e-5 * min(2.0, pace**-0.75))


def wind_name(speed: float, onto: str, yaw: float) -> str:
    """What messages call a wind."""
    name = f"{speed:.3g} m/s onto the {onto}"
    return f"{name} at a yaw of {yaw:g}" if yaw else name
