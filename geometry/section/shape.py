"""What a section holds, and the air round it. Lengths are in metres; the wind blows along +x."""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pvtherm.geometry.mesh import Floats
from pvtherm.geometry.panel import Face, Panel

Point = tuple[float, float]

OPEN_AIR = (-150.0, 100.0, 300.0)  # upwind, downwind and upwards, in the section's heights
GROUND, ROOF, BUILDING = "ground", "roof", "building"  # the floor's boundaries
ON_FLOOR = 1e-9  # m; a point that is no higher lies on the floor
_LID, _LEAST_LID = 5.0, 10.0  # over an endless array: in its heights, and in metres


@dataclass(frozen=True)
class Polygon:
    """A body of straight sides. One that stands on the ground or a roof is part of the floor."""

    name: str
    points: tuple[Point, ...]

    def moved(self, shift: float, sense: int = 1) -> "Polygon":
        """The body `shift` further along x, after it is mirrored if `sense` is -1."""
        return replace(self, points=tuple((shift + sense * x, y) for x, y in self.points))


@dataclass(frozen=True)
class Roof:
    """The smooth, warm surface under the panels, from its upwind end to its downwind end.

    It is a side of a `building`, whose corners run from upwind, or else a part of the ground.
    """

    start: Point
    end: Point
    building: tuple[Point, ...] = ()


@dataclass(frozen=True)
class Section:
    """Panels, from upwind to downwind, and other bodies, over level ground or a `roof`.

    With a `period`, they repeat at that distance without end. Each panel is so many `modules` long.
    They are endless along z unless they have a `length`, and a building then has a `width`.
    """

    panels: tuple[Panel, ...]
    polygons: tuple[Polygon, ...] = ()
    period: float | None = None
    roof: Roof | None = None
    modules: int = 1
    length: float | None = None
    width: float | None = None

    @property
    def floor(self) -> str:
        """The name of the boundary that lies beneath the panels."""
        return ROOF if self.roof else GROUND

    @property
    def building(self) -> tuple[Point, ...]:
        """The corners of the building, if there is one."""
        return self.roof.building if self.roof else ()

    def over_floor(self, points: ArrayLike) -> tuple[Floats, Floats]:
        """How far downwind each point lies along the floor's plane, and how high above it."""
        start, end = np.array((self.roof.start, self.roof.end) if self.roof else ((0, 0), (1, 0)))
        (cos, sin), (x, y) = (
            (end - start) / math.dist(start, end),
            (np.asarray(points)[..., :2] - start).T,
        )
        return x * cos + y * sin, y * cos - x * sin

    def spans(self, points: Floats) -> NDArray[np.bool_]:
        """Whether each point lies between the rows' ends. Those of a plane mesh all do."""
        return np.all(np.abs(points[:, 2:]) < (self.length or np.inf) / 2, axis=1)

    def stands(self, body: Polygon) -> bool:
        """Whether a polygon stands on the floor."""
        return bool(self.over_floor(body.points)[1].min() <= ON_FLOOR)

    @property
    def is_array(self) -> bool:
        """Whether a panel has others beside it."""
        return len(self.panels) > 1 or self.period is not None

    @property
    def rows(self) -> list[int]:
        """Each panel's row number, which counts from the side that they face."""
        numbers = list(range(1, len(self.panels) + 1))
        return numbers if self.panels[0].onto == "front" else numbers[::-1]

    def among_neighbours(self) -> "Section":
        """A repeating section between its two nearest copies; any other as it is."""
        shifts = (-self.period, 0.0, self.period) if self.period else (0.0,)
        return replace(
            self,
            panels=tuple(replace(p, x=p.x + shift) for shift in shifts for p in self.panels),
            polygons=tuple(body.moved(shift) for shift in shifts for body in self.polygons),
            period=None,
        )

    def boundary(self, part: Face | str, row: int = 0) -> str:
        """The name of a panel's face, "edges", "ends" or layer. Several panels are numbered."""
        return part if len(self.panels) == 1 else f"{part}_{row + 1}"

    def surface(self, body: Polygon) -> str:
        """The name of a polygon's boundary."""
        return f"body_{self.polygons.index(body) + 1}"

    @property
    def _vertices(self) -> list[Point]:
        return [*self.building, *(point for body in self.polygons for point in body.points)]

    @property
    def corners(self) -> Floats:
        """The ends of the panels, and the corners of the polygons and the building."""
        ends = [panel.at(place) for panel in self.panels for place in (0, panel.chord)]
        return np.array([*ends, *self._vertices])

    @property
    def top(self) -> float:
        """The height of the tallest body."""
        return max([*(panel.top for panel in self.panels), *(y for _, y in self._vertices)])

    @property
    def extent(self) -> tuple[float, float]:
        """The least and the greatest x of any body."""
        edges = [
            panel.at(place)[0] + side * panel.thickness / 2
            for panel in self.panels
            for place in (0, panel.chord)
            for side in (-1, 1)
        ]
        edges += [x for x, _ in self._vertices]
        return float(min(edges)), float(max(edges))

    def domain(self, scale: float | None = None) -> tuple[float, float, float]:
        """The inlet's and the outlet's x, and the height of the air.

        By default the air is as good as unbounded. A `scale` multiplies a box that reaches 10 m
        upwind, 28 m downwind and 11 m up, or more for large bodies. A repeating section is one
        period wide, and reaches the height at which its wind is given, whatever the scale.
        """
        if self.period:
            left = (sum(self.extent) - self.period) / 2
            return left, left + self.period, max(_LID * self.top, _LEAST_LID)
        chord, (first, last) = self.panels[0].chord, np.sort(self.corners[:, 0])[[0, -1]]
        if scale is None:
            size = max(self.top, chord / 2, (last - first) / 20)
            upwind, downwind, height = (size * reach for reach in OPEN_AIR)
            return float(first + upwind), float(last + downwind), height
        size = scale * max(1.0, self.top / 3.5, chord / 5)
        half = abs(self.panels[0].along[0]) * chord / 2  # the box is measured from a panel's centre
        return first + half - 10 * size, last - half + max(28 * size, 16 * self.top), 11 * size
