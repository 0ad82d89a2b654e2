"""What a section holds, and the air round it. Lengths are in metres; the wind blows along +x."""

from dataclasses import dataclass

import numpy as np

from pvtherm.geometry.mesh import Floats
from pvtherm.geometry.panel import Face, Panel

Point = tuple[float, float]

OPEN_AIR = (-150.0, 100.0, 300.0)  # upwind, downwind and upwards, in the section's heights


@dataclass(frozen=True)
class Polygon:
    """A body of straight sides. One that reaches the ground, at y = 0, is part of the floor.

    If it is `heated`, its boundary layer is resolved.
    """

    name: str
    points: tuple[Point, ...]
    heated: bool = False

    @property
    def grounded(self) -> bool:
        """Whether it stands on the ground."""
        return min(y for _, y in self.points) <= 0


@dataclass(frozen=True)
class Section:
    """Panels, from upwind to downwind, and other bodies, over level ground."""

    panels: tuple[Panel, ...]
    polygons: tuple[Polygon, ...] = ()

    def boundary(self, part: Face | str, row: int = 0) -> str:
        """The name of a panel's face, "edges", "ends" or layer. Several panels are numbered."""
        return part if len(self.panels) == 1 else f"{part}_{row + 1}"

    def surface(self, body: Polygon) -> str:
        """The name of a polygon's boundary."""
        return f"body_{self.polygons.index(body) + 1}"

    @property
    def corners(self) -> Floats:
        """The ends of the panels, and the corners of the polygons."""
        ends = [panel.at(place) for panel in self.panels for place in (0, panel.chord)]
        return np.array([*ends, *(point for body in self.polygons for point in body.points)])

    @property
    def top(self) -> float:
        """The height of the tallest body."""
        heights = [y for body in self.polygons for _, y in body.points]
        return max([*(panel.top for panel in self.panels), *heights])

    def domain(self, scale: float | None = None) -> tuple[float, float, float]:
        """The inlet's and the outlet's x, and the height of the air.

        By default the air is as good as unbounded. A `scale` multiplies a box that reaches 10 m
        upwind, 28 m downwind and 11 m up, or more for large bodies.
        """
        chord, (first, last) = self.panels[0].chord, np.sort(self.corners[:, 0])[[0, -1]]
        if scale is None:
            size = max(self.top, chord / 2, (last - first) / 20)
            upwind, downwind, height = (size * reach for reach in OPEN_AIR)
            return float(first + upwind), float(last + downwind), height
        size = scale * max(1.0, self.top / 3.5, chord / 5)
        own = abs(self.panels[0].along[0]) * chord / 2  # the box is measured from a panel's centre
        return first + own - 10 * size, last - own + max(28 * size, 16 * self.top), 11 * size
