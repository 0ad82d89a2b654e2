"""A section's walls, as chains of straight and round sides with the air on their left."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from pvtherm.geometry.mesh import Floats
from pvtherm.geometry.section.shape import BUILDING, GROUND, ON_FLOOR, Point, Polygon, Section

_ARC_CHORDS = 8  # that stand for a half circle when distances are measured


@dataclass(frozen=True, eq=False)
class Side:
    """A straight wall, or a half circle that bulges into the air. It lies on boundary `name`."""

    name: str
    start: Floats
    end: Floats
    resolved: bool = False  # else the wall takes the log law
    round: bool = False

    @property
    def length(self) -> float:
        """Along the wall."""
        return math.dist(self.start, self.end) * (math.pi / 2 if self.round else 1.0)

    def at(self, shares: Floats) -> tuple[Floats, Floats]:
        """The points at these shares of the length, and their unit normals into the air."""
        span = self.end - self.start
        left = np.array([-span[1], span[0]])
        if not self.round:
            normals = np.tile(left / np.hypot(*span), (len(shares), 1))
            return self.start + np.outer(shares, span), normals
        spokes = np.outer(np.sin(np.pi * shares), left) - np.outer(np.cos(np.pi * shares), span)
        return self.start + (span + spokes) / 2, spokes / np.hypot(*span)

    @property
    def segments(self) -> Floats:
        """Straight pieces that follow it, as pairs of points."""
        points = self.at(np.linspace(0, 1, _ARC_CHORDS + 1 if self.round else 2))[0]
        return np.stack([points[:-1], points[1:]], axis=1)


Chain = list[Side]


def chains(section: Section, left: float, right: float) -> list[Chain]:
    """The floor from `left` to `right`; then a closed chain for each panel and each free body."""
    free = [_closed(section, body) for body in section.polygons if not section.stands(body)]
    panels = [_panel(section, row) for row in range(len(section.panels))]
    return [_floor(section, left, right), *panels, *free]


def _panel(section: Section, row: int) -> Chain:
    """The two faces are the first and the third side."""
    panel = section.panels[row]
    half = panel.thickness / 2
    places = [(0, half), (panel.chord, half), (panel.chord, -half), (0, -half)]
    points = [panel.at(*place) for place in places]
    if panel.onto == "back":
        points = [points[i] for i in (1, 0, 3, 2)]
    parts = ("front", "edges", "back", "edges")
    return [
        Side(section.boundary(part, row), *ends, resolved=True, round=part == "edges")
        for part, ends in zip(parts, pairwise([*points, points[0]]), strict=True)
    ]


def _closed(section: Section, body: Polygon) -> Chain:
    points = np.array(body.points, float)
    (x, y), (next_x, next_y) = points.T, np.roll(points, -1, axis=0).T
    points = points[::-1] if x @ next_y > next_x @ y else points  # clockwise
    name = section.surface(body)
    return [Side(name, *ends) for ends in pairwise([*points, points[0]])]


def _floor(section: Section, left: float, right: float) -> Chain:
    """The ground and any roof, with a detour over each body that stands on them."""
    first, last, roof = (left, 0.0), (right, 0.0), section.roof
    if roof is None or section.period:
        return _with_detours(section, first, last)
    corners = [first, *(roof.building or (roof.start, roof.end)), last]
    floor: Chain = []
    for start, end in pairwise(corners):
        if start == roof.start:
            floor += _with_detours(section, start, end)
        else:
            name = BUILDING if start[1] or end[1] else GROUND
            floor.append(Side(name, np.array(start), np.array(end)))
    return floor


def _with_detours(section: Section, start: Point, end: Point) -> Chain:
    """The stretch of floor that lies beneath the panels."""

    def lifted(point: Floats) -> bool:
        return bool(section.over_floor(point)[1] > ON_FLOOR)

    detours = []
    for body in filter(section.stands, section.polygons):
        sides = [side for side in _closed(section, body) if lifted(side.start) or lifted(side.end)]
        foot = next(i for i, side in enumerate(sides) if not lifted(side.start))
        detours.append(sides[foot:] + sides[:foot])
    floor, reached = [], np.array(start)
    for detour in sorted(detours, key=lambda sides: sides[0].start[0]):
        floor += [Side(section.floor, reached, detour[0].start), *detour]
        reached = detour[-1].end
    return [*floor, Side(section.floor, reached, np.array(end))]


def distances(points: Floats, segments: Floats) -> Floats:
    """From each point (first axis) to each segment (second axis)."""
    (ax, ay), (dx, dy) = segments[:, 0].T, (segments[:, 1] - segments[:, 0]).T
    x, y = points[:, :1] - ax, points[:, 1:] - ay
    share = np.clip((x * dx + y * dy) / (dx**2 + dy**2 + 1e-300), 0, 1)
    return np.sqrt((x - share * dx) ** 2 + (y - share * dy) ** 2)


def room(points: Floats, normals: Floats, segments: Floats) -> Floats:
    """The radius of the largest circle that touches a wall at each point, and holds no segment.

    That is half the width of a gap, and nothing in a concave corner.
    """
    (ax, ay), (dx, dy) = segments[:, 0].T, (segments[:, 1] - segments[:, 0]).T
    length, nx, ny = np.hypot(dx, dy), normals[:, :1], normals[:, 1:]
    x, y = ax - points[:, :1], ay - points[:, 1:]
    ahead = x * nx + y * ny
    with np.errstate(all="ignore"):
        at_end = np.where(ahead > 1e-9, (x**2 + y**2) / (2 * ahead), np.inf)
        height = (x * dy - y * dx) / length  # of the point, over the segment's line
        radius = height / np.maximum(1 - (ny * dx - nx * dy) / length, 0)
        foot = ((radius * nx - x) * dx + (radius * ny - y) * dy) / length**2
    touching = np.where((height > 1e-9) & (foot >= 0) & (foot <= 1), radius, np.inf)
    return np.minimum(at_end, touching).min(axis=1, initial=np.inf)
