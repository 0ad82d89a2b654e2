"""An inclined panel above the ground, in section. The wind blows along +x."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, Literal

import numpy as np

from pvtherm.geometry.mesh import Floats, Mesh
from pvtherm.geometry.mesher import generate, gmsh_model, structured_surface
from pvtherm.geometry.spacing import Span

Face = Literal["front", "back"]
FACES: tuple[Face, Face] = ("front", "back")

FRAME_DEPTH = 0.04  # m
_LAYER_GROWTH = 1.25
_ALONG_FACE, _ROUND_QUARTER, _THROUGH_LAYER = 96, 10, 6  # cells


@dataclass(frozen=True)
class Panel:
    """A plate with round edges. Its front faces the sky.

    `tilt` is in degrees from horizontal. `chord` is the slope length of the flat faces and
    `clearance` the gap under the lowest point, in metres. The wind meets the face `onto`.
    """

    tilt: float
    chord: float
    clearance: float
    onto: Face = "front"

    @property
    def thickness(self) -> float:
        """A module frame's depth, or less on a small panel, m."""
        return min(FRAME_DEPTH, self.chord / 20)

    @property
    def along(self) -> Floats:
        """Unit vector up the slope."""
        tilt = math.radians(self.tilt)
        return np.array([(1 if self.onto == "front" else -1) * math.cos(tilt), math.sin(tilt)])

    @property
    def normal(self) -> Floats:
        """Unit vector out of the front."""
        return (1 if self.onto == "front" else -1) * np.array([-self.along[1], self.along[0]])

    @property
    def top(self) -> float:
        """Height of the back face's upper edge, m."""
        return float(self.at(self.chord, -self.thickness / 2)[1])

    def at(self, distance: float, offset: float = 0.0) -> Floats:
        """The point `distance` up the slope and `offset` in front of the mid-plane."""
        foot = np.array([-self.along[0] * self.chord / 2, self.clearance + self.thickness / 2])
        return foot + distance * self.along + offset * self.normal

    def domain(self, scale: float = 1.0) -> tuple[float, float, float]:
        """Inlet position, outlet position and height of the air around the panel, m."""
        size = scale * max(1.0, self.top / 3.5, self.chord / 5)
        return -10 * size, max(28 * size, 16 * self.top), 11 * size


def panel_mesh(
    panel: Panel,
    wall_cell: float,
    refine: float = 1.0,
    layers: Sequence[float] = (),
    domain_scale: float = 1.0,
) -> Mesh:
    """Mesh the air: rectangles in layers round the panel, and triangles beyond.

    The cells on the panel are `wall_cell / refine` metres high. The region is "air", and the
    boundaries are "inlet", "outlet", "ground", "top", "front", "back" and "edges". With `layers`
    (relative thicknesses, from the front) the panel's inside is meshed too, as "layer0" and so
    on, with its two ends as "ends".
    """
    depth = min(0.04, panel.chord / 40, panel.clearance / 3)
    count = math.log(1 + depth * (_LAYER_GROWTH - 1) / wall_cell) / math.log(_LAYER_GROWTH)
    outward = Span(depth, 2 * math.ceil(count / 2), _LAYER_GROWTH**count)
    along = Span(panel.chord, _ALONG_FACE, 8.0, "both")
    with gmsh_model() as gmsh:
        geo = gmsh.model.geo
        corners, wall = _outline(geo, panel, 0.0, along, refine)
        outer_corners, rim = _outline(geo, panel, depth, along, refine)
        spokes = [geo.addLine(a, b) for a, b in zip(corners, outer_corners, strict=True)]
        for spoke in spokes:
            outward.apply(geo, spoke, refine)
        air = [
            structured_surface(geo, [wall[i], spokes[(i + 1) % 6], -rim[i], -spokes[i]])
            for i in range(6)
        ]
        left, right, height = panel.domain(domain_scale)
        box = [(left, 0), (right, 0), (right, height), (left, height)]
        box_points = [geo.addPoint(x, y, 0) for x, y in box]
        sides = [geo.addLine(a, b) for a, b in pairwise([*box_points, box_points[0]])]
        air.append(geo.addPlaneSurface([geo.addCurveLoop(sides), geo.addCurveLoop(rim)]))

        regions = {"air": air}
        boundaries = {"back": wall[:1], "front": wall[3:4], "edges": wall[1:3] + wall[4:]}
        for name, side in zip(("ground", "outlet", "top", "inlet"), sides, strict=True):
            boundaries[name] = [side]
        if layers:
            solids, boundaries["ends"] = _laminate(geo, panel, layers, corners, wall, along, refine)
            regions |= {f"layer{i}": [surface] for i, surface in enumerate(solids)}
        geo.synchronize()
        _size_triangles(gmsh, panel, depth, refine)
        return generate(gmsh, regions, boundaries)


def _outline(
    geo: Any, panel: Panel, offset: float, along: Span, refine: float
) -> tuple[list[int], list[int]]:
    """Six points and curves at `offset` from the surface: back, upper edge, front, lower edge."""
    radius, chord = panel.thickness / 2 + offset, panel.chord
    places = [(0, -radius), (chord, -radius), (chord + radius, 0)]
    places += [(chord, radius), (0, radius), (-radius, 0)]
    points = [geo.addPoint(*panel.at(*place), 0) for place in places]
    curves = []
    for i, (start, end) in enumerate(pairwise([*points, points[0]])):
        if i % 3 == 0:
            curves.append(geo.addLine(start, end))
            along.apply(geo, curves[-1], refine)
        else:
            centre = geo.addPoint(*panel.at(chord if i < 3 else 0), 0)
            curves.append(geo.addCircleArc(start, centre, end))
            # Thin cells that turn through more than about 20 degrees upset the solver.
            Span(radius * math.pi / 2, _ROUND_QUARTER).apply(geo, curves[-1], max(refine, 0.5))
    return points, curves


def _laminate(
    geo: Any,
    panel: Panel,
    layers: Sequence[float],
    corners: list[int],
    wall: list[int],
    along: Span,
    refine: float,
) -> tuple[list[int], list[int]]:
    """The layers' surfaces between the two flat faces, and the curves at their ends."""
    offsets = panel.thickness * (0.5 - np.cumsum(layers)[:-1] / sum(layers))
    levels = [(corners[3], corners[4], wall[3])]
    for offset in offsets:
        high, low = (geo.addPoint(*panel.at(s, offset), 0) for s in (panel.chord, 0))
        levels.append((high, low, geo.addLine(high, low)))
        along.apply(geo, levels[-1][2], refine)
    levels.append((corners[1], corners[0], -wall[0]))
    surfaces, ends = [], []
    for (high, low, above), (next_high, next_low, below) in pairwise(levels):
        pair = [geo.addLine(low, next_low), geo.addLine(high, next_high)]
        for end in pair:
            Span(1.0, _THROUGH_LAYER, 6.0, "both").apply(geo, end, refine)
        surfaces.append(structured_surface(geo, [above, pair[0], -below, -pair[1]]))
        ends += pair
    return surfaces, ends


def _size_triangles(gmsh: Any, panel: Panel, depth: float, refine: float) -> None:
    """Small triangles at the panel's edges, growing with distance from it and from the ground."""
    (x0, y0), (x1, y1), (tx, ty) = panel.at(0), panel.at(panel.chord), panel.along
    chord, rim = panel.chord, panel.thickness / 2 + depth

    def distance(x: str, y: str) -> str:
        return f"Max(Sqrt((x-({x}))^2+(y-({y}))^2)-{rim:.9f},0)"

    foot = f"Max(0,Min({chord:.9f},(x-({x0:.9f}))*({tx:.9f})+(y-{y0:.9f})*{ty:.9f}))"
    to_panel = distance(f"{x0:.9f}+({tx:.9f})*{foot}", f"{y0:.9f}+{ty:.9f}*{foot}")
    to_edge = f"Min({distance(f'{x0:.9f}', f'{y0:.9f}')},{distance(f'{x1:.9f}', f'{y1:.9f}')})"
    scale = max(1.0, panel.top / 3.5, chord / 5)
    near = f"Min({0.013 * chord:.9f}+0.09*{to_panel},{0.16 * rim:.9f}+0.14*{to_edge})"
    far = f"{0.25 * scale:.9f}+0.2*y+0.02*Max(Abs(x)-10,0)"
    fields = gmsh.model.mesh.field
    size = fields.add("MathEval")
    fields.setString(size, "F", f"Min({near},{far})/{refine:.9f}")
    fields.setAsBackgroundMesh(size)
    for option in ("MeshSizeExtendFromBoundary", "MeshSizeFromPoints"):
        gmsh.option.setNumber(f"Mesh.{option}", 0)
    gmsh.option.setNumber("Mesh.LcIntegrationPrecision", 1e-4)
