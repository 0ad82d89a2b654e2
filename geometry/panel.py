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
_LAYER_GROWTH = 1.33
_UPWIND_GROWTH, _DOWNWIND_GROWTH = 0.06, 0.05  # of the cells on the ground
_ALONG_FACE, _ROUND_QUARTER, _THROUGH_LAYER = 96, 20, 6  # cells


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


@dataclass(frozen=True)
class _Ground:
    """Layers of quadrilaterals on the ground, which resolve the log law.

    They are `depth` deep and `finest` wide at `foot`, under the low edge, and grow either way.
    """

    foot: float
    depth: float
    slope: float
    finest: float

    @classmethod
    def under(cls, panel: Panel) -> "_Ground":
        slope = min(0.04, 0.15 * panel.clearance / panel.chord + panel.along[1])
        depth = min(0.35 * panel.clearance, 0.4)
        return cls(float(panel.at(0)[0]), depth, slope, panel.clearance / 10)

    def build(
        self, geo: Any, left: float, right: float, height: float, refine: float
    ) -> tuple[list[int], list[int], dict[str, list[int]]]:
        """The layers' surfaces, the outline of the air above them, and the domain's boundaries."""
        places = (left, self.foot, right)
        floor = [geo.addPoint(x, 0, 0) for x in places]
        roof = [geo.addPoint(x, self.depth + self.slope * abs(x - self.foot), 0) for x in places]
        posts = [geo.addLine(a, b) for a, b in zip(floor, roof, strict=True)]
        for post in posts:
            Span(self.depth, 8, 8.0).apply(geo, post, refine)
        surfaces, floors, roofs = [], [], []
        for end, growth in ((0, _UPWIND_GROWTH), (2, _DOWNWIND_GROWTH)):
            span = Span.growing(abs(places[end] - self.foot), self.finest, 1 + growth)
            floors.append(geo.addLine(floor[1], floor[end]))
            roofs.append(geo.addLine(roof[1], roof[end]))
            for curve in (floors[-1], roofs[-1]):
                span.apply(geo, curve, refine)
            surfaces.append(
                structured_surface(geo, [floors[-1], posts[end], -roofs[-1], -posts[1]])
            )
        corners = [roof[2], geo.addPoint(right, height, 0), geo.addPoint(left, height, 0), roof[0]]
        outlet, top, inlet = (geo.addLine(a, b) for a, b in pairwise(corners))
        sides = {"inlet": [posts[0], inlet], "outlet": [posts[2], outlet], "top": [top]}
        return surfaces, [-roofs[0], roofs[1], outlet, top, inlet], sides | {"ground": floors}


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
    outward = Span.growing(depth, wall_cell, _LAYER_GROWTH)
    along = Span(panel.chord, _ALONG_FACE, 24.0, "both")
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
        ground = _Ground.under(panel)
        strips, roof, boundaries = ground.build(geo, *panel.domain(domain_scale), refine)
        air += [*strips, geo.addPlaneSurface([geo.addCurveLoop(roof), geo.addCurveLoop(rim)])]

        regions = {"air": air}
        boundaries |= {"back": wall[:1], "front": wall[3:4], "edges": wall[1:3] + wall[4:]}
        if layers:
            solids, boundaries["ends"] = _laminate(geo, panel, layers, corners, wall, along, refine)
            regions |= {f"layer{i}": [surface] for i, surface in enumerate(solids)}
        geo.synchronize()
        _size_triangles(gmsh, panel, ground, depth, refine)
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
            Span(radius * math.pi / 2, _ROUND_QUARTER).apply(geo, curves[-1], refine)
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


def _size_triangles(gmsh: Any, panel: Panel, ground: _Ground, depth: float, refine: float) -> None:
    """Small triangles at the panel's edges and in the shear layers that trail from them."""
    chord, rim = panel.chord, panel.thickness / 2 + depth
    low, high, along = (
        [f"({x:.9f})" for x in xy] for xy in (panel.at(0), panel.at(chord), panel.along)
    )

    def distance(x: str, y: str, downwind: float) -> str:
        """From a point's rim, with distance downwind of it counted at a discount."""
        across = f"Max({downwind}*(x-{x}),{x}-x)"
        return f"Max(Sqrt({across}^2+(y-{y})^2)-{rim:.9f},0)"

    foot = f"Max(0,Min({chord:.9f},(x-{low[0]})*{along[0]}+(y-{low[1]})*{along[1]}))"
    to_panel = distance(f"({low[0]}+{along[0]}*{foot})", f"({low[1]}+{along[1]}*{foot})", 0.9)
    to_edge = f"Min({distance(low[0], low[1], 0.33)},{distance(high[0], high[1], 0.33)})"
    near = f"Min({0.013 * chord:.9f}+0.12*{to_panel},{0.08 * rim:.9f}+0.16*{to_edge})"
    aside = f"Max({_DOWNWIND_GROWTH}*(x-{low[0]}),{_UPWIND_GROWTH}*({low[0]}-x))"
    far = f"{ground.finest:.9f}+{aside}+0.09*y"
    fields = gmsh.model.mesh.field
    size = fields.add("MathEval")
    fields.setString(size, "F", f"Min({near},{far})/{refine:.9f}")
    fields.setAsBackgroundMesh(size)
    for option in ("MeshSizeExtendFromBoundary", "MeshSizeFromPoints"):
        gmsh.option.setNumber(f"Mesh.{option}", 0)
    gmsh.option.setNumber("Mesh.LcIntegrationPrecision", 1e-4)
