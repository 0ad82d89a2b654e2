"""The cross-section of an absorber, from the middle of a tube to midway to the next. In metres.

The sheet's underside lies along y = 0, with the module above it and the liquid below.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from itertools import accumulate, pairwise
from typing import Any

import numpy as np

from pvtherm.geometry.mesh import Floats, Mesh
from pvtherm.geometry.mesher import generate, structured_surface
from pvtherm.geometry.session import gmsh_model

_ARC = 32  # straight pieces in each curved wall


def _arc(radius: float, centre: float, start: float, end: float) -> Floats:
    """Points round (0, `centre`), at angles from straight down."""
    angles = np.linspace(start, end, _ARC + 1)
    return np.column_stack([radius * np.sin(angles), centre - radius * np.cos(angles)])


@dataclass(frozen=True)
class SheetAndTube:
    """A round tube, soldered under a sheet along a strip of width `bond`."""

    pitch: float
    sheet: float
    bore: float
    wall: float
    bond: float

    @property
    def root(self) -> float:
        """The width that Hottel and Whillier take to be at the tube's temperature."""
        return self.bore + 2 * self.wall

    @property
    def depth(self) -> float:
        """From the adhesive to the back of the tube."""
        return self.sheet + self.root

    @property
    def fin(self) -> float:
        """The thickness of the metal between two tubes."""
        return self.sheet

    @property
    def perimeter(self) -> float:
        """That the liquid wets."""
        return math.pi * self.bore

    @property
    def flow_area(self) -> float:
        """Of one tube, m2."""
        return math.pi * self.bore**2 / 4

    @property
    def metal_area(self) -> float:
        """For each pitch, without solder, m2."""
        return self.pitch * self.sheet + math.pi * self.wall * (self.bore + self.wall)

    def outline(self) -> tuple[Floats, Floats]:
        """The metal under the sheet, clockwise from y = 0 and back; and the liquid's wall in it."""
        outer = self.root / 2
        wetted = _arc(self.bore / 2, -outer, 0, math.pi)
        dry = _arc(outer, -outer, math.pi - math.asin(self.bond / self.root), 0)
        return np.vstack([(self.bond / 2, 0), dry, wetted, (0, 0)]), wetted


@dataclass(frozen=True)
class RollBond:
    """Two sheets rolled together. The lower is blown into an arc, `width` by `height` inside."""

    pitch: float
    sheet: float
    width: float
    height: float

    @property
    def radius(self) -> float:
        """Of the arc's inside."""
        return (self.width**2 / 4 + self.height**2) / (2 * self.height)

    @property
    def half_angle(self) -> float:
        """Of the arc, in radians."""
        return 2 * math.atan(2 * self.height / self.width)

    @property
    def root(self) -> float:
        """The width that Hottel and Whillier take to be at the channel's temperature."""
        return self.width

    @property
    def depth(self) -> float:
        """From the adhesive to the back of the channel."""
        return 2 * self.sheet + self.height

    @property
    def fin(self) -> float:
        """The thickness of the metal between two channels."""
        return 2 * self.sheet

    @property
    def perimeter(self) -> float:
        """That the liquid wets."""
        return self.width + 2 * self.radius * self.half_angle

    @property
    def flow_area(self) -> float:
        """Of one channel, m2."""
        return self.radius**2 * (self.half_angle - math.sin(2 * self.half_angle) / 2)

    @property
    def metal_area(self) -> float:
        """For each pitch, m2."""
        return self.pitch * self.fin

    def outline(self) -> tuple[Floats, Floats]:
        """The metal under the sheet, clockwise from y = 0 and back; and the liquid's wall in it."""
        centre, outer, edge = self.radius - self.height, self.radius + self.sheet, self.pitch / 2
        dry = _arc(outer, centre, math.acos((centre + self.sheet) / outer), 0)
        wetted = _arc(self.radius, centre, 0, self.half_angle)
        wetted[-1] = self.width / 2, 0
        return np.vstack([(edge, 0), (edge, -self.sheet), dry, wetted]), wetted


Shape = SheetAndTube | RollBond


def absorber_mesh(shape: Shape, layers: Sequence[float], refine: float = 1.0) -> Mesh:
    """Mesh the "metal", and over it layers of these thicknesses, from "layer0" at the "front".

    The liquid meets the boundary "wetted", and all the rest is "closed".
    """
    outline, wetted = shape.outline()
    tubed = isinstance(shape, SheetAndTube)
    x = [0.0, outline[0 if tubed else -1, 0], shape.pitch / 2]
    y = [0.0, *accumulate([shape.sheet, *layers[::-1]])]
    size = max(min(shape.depth / 24, shape.pitch / 200), shape.pitch / 1500) / refine
    regions: dict[str, list[int]] = {"metal": []}
    with gmsh_model() as gmsh:
        geo, drawing = gmsh.model.geo, _Drawing(gmsh.model.geo, size)
        names = ["metal", *(f"layer{number}" for number in reversed(range(len(layers))))]
        for name, (low, high) in zip(names, pairwise(y), strict=True):
            for left, right in pairwise(x):
                sides = drawing.path([(left, low), (right, low), (right, high), (left, high)], True)
                for side, length in zip(sides, [right - left, high - low] * 2, strict=True):
                    geo.mesh.setTransfiniteCurve(abs(side), 1 + max(round(length / size), 2))
                regions.setdefault(name, []).append(structured_surface(geo, sides))
        under = drawing.path(outline.tolist(), True)
        regions["metal"].append(geo.addPlaneSurface([geo.addCurveLoop(under)]))
        flat = [] if tubed else [(0.0, 0.0)]
        named = {
            "wetted": set(map(abs, drawing.path([*wetted.tolist(), *flat]))),
            "front": set(map(abs, drawing.path([(place, y[-1]) for place in x]))),
        }
        geo.synchronize()
        outside = {abs(tag) for _, tag in gmsh.model.getBoundary(gmsh.model.getEntities(2))}
        named["closed"] = outside - named["wetted"] - named["front"]
        return generate(gmsh, regions, {name: sorted(tags) for name, tags in named.items()})


class _Drawing:
    """Straight lines in Gmsh, each point and line of which is made once."""

    def __init__(self, geo: Any, size: float) -> None:
        self._geo = geo
        self._point = cache(lambda x, y: geo.addPoint(x, y, 0, size))
        self._lines: dict[tuple[int, int], int] = {}

    def path(self, points: Sequence[Sequence[float]], closed: bool = False) -> list[int]:
        """The signed tags of the lines through some points."""
        tags = [self._point(round(x, 12) + 0.0, round(y, 12) + 0.0) for x, y in points]
        return [self._line(*ends) for ends in pairwise([*tags, tags[0]] if closed else tags)]

    def _line(self, start: int, end: int) -> int:
        if (start, end) not in self._lines:
            self._lines[start, end] = self._geo.addLine(start, end)
            self._lines[end, start] = -self._lines[start, end]
        return self._lines[start, end]
