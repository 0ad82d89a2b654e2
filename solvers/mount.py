"""How the modules are mounted: the answer to every question about their geometry."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from pvtherm.geometry.mesh import Floats
from pvtherm.geometry.panel import Face, Panel
from pvtherm.geometry.section.shape import Polygon, Section
from pvtherm.solvers.constants import GRAVITY
from pvtherm.solvers.correlations.ground import row_shelter, sunlit_ground_views
from pvtherm.solvers.correlations.wind import REFERENCE_HEIGHT, log_law_ratio


@dataclass(frozen=True)
class Mount:
    """A long, fixed row on ground of `roughness` length, alone or `pitch` from the next.

    Angles are in degrees, with the azimuth clockwise from north, and lengths in metres. `chord` is
    the slope length of the table, and `clearance` the height of its low edge. The points of
    `obstacles` are measured from the ground under the low edge, with x running up the slope.
    """

    tilt: float
    azimuth: float
    chord: float
    clearance: float
    roughness: float
    pitch: float | None = None
    obstacles: tuple[Polygon, ...] = ()

    def rise(self, length: float) -> float:
        """The height gained over `length` up the slope."""
        return length * math.sin(math.radians(self.tilt))

    def run(self, length: float) -> float:
        """The ground covered by `length` up the slope."""
        return length * math.cos(math.radians(self.tilt))

    @property
    def top(self) -> float:
        """Height of the upper edge."""
        return self.clearance + self.rise(self.chord)

    @property
    def mid_height(self) -> float:
        """Height of the table's centre."""
        return self.clearance + self.rise(self.chord) / 2

    @property
    def gravity_along(self) -> float:
        """The part of gravity that acts down the slope, m/s2."""
        return self.rise(GRAVITY)

    def has_room_behind(self, depth: float) -> bool:
        """Whether something that stands `depth` out from the back clears the ground."""
        return self.run(depth) <= self.clearance

    def facing(self, face: Face) -> float:
        """The angle between a face's normal and the zenith."""
        return self.tilt if face == "front" else 180 - self.tilt

    def panel(self, onto: Face = "front") -> Panel:
        """The table in section, with the wind onto one face."""
        return Panel(self.tilt, self.chord, self.clearance, onto)

    def section(self, onto: Face = "front") -> Section:
        """The table and its obstacles, turned so that the wind meets one face."""
        panel, sense = self.panel(onto), 1 if onto == "front" else -1
        foot = float(panel.at(0)[0])
        placed = (
            replace(body, points=tuple((foot + sense * x, y) for x, y in body.points))
            for body in self.obstacles
        )
        return Section((panel,), tuple(placed))

    @cached_property
    def sunlit_ground_views(self) -> tuple[float, float]:
        """View factors from the front and from the back to ground that lies in the sun."""
        return sunlit_ground_views(self.tilt, self.chord, self.clearance, self.pitch)

    @cached_property
    def shelter(self) -> float:
        """The share of the wind that other rows leave."""
        if self.pitch is None:
            return 1.0
        return row_shelter(self.tilt, self.chord, self.clearance, self.pitch, self.roughness)

    def wind_ratio(self, height: float) -> float:
        """The undisturbed wind at `height`, over that at 10 m."""
        return log_law_ratio(height, REFERENCE_HEIGHT, self.roughness)

    def front_share(self, direction: Floats) -> Floats:
        """1 for wind from within 60 degrees of the way the panel faces, 0 from behind.

        Wind along the row, or from an unknown direction (NaN), gives one half.
        """
        share = np.full(len(direction), 0.5)
        known = ~np.isnan(direction)
        share[known] = np.clip(0.5 + np.cos(np.radians(direction[known] - self.azimuth)), 0.0, 1.0)
        return share
