"""The mesh round a ground-mounted panel."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from pvtherm.geometry.ground import GroundLayers
from pvtherm.geometry.mesh import Mesh
from pvtherm.geometry.mesher import generate, gmsh_model, structured_surface
from pvtherm.geometry.panel import Panel
from pvtherm.geometry.spacing import Span

_LAYER_GROWTH = 1.45
_ALONG_FACE, _ROUND_QUARTER, _THROUGH_LAYER = 80, 40, 6  # cells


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
    fitting = min(round(panel.chord / panel.slot(0.2)), 8 * _ALONG_FACE)
    along = Span(panel.chord, max(_ALONG_FACE, fitting), 50.0, "both")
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
        ground = GroundLayers.under(panel)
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
            # Radiation acts in the outermost cells, which must stay thin on a coarse mesh too.
            Span(1.0, _THROUGH_LAYER, 6.0, "both").apply(geo, end, max(refine, 1.0))
        surfaces.append(structured_surface(geo, [above, pair[0], -below, -pair[1]]))
        ends += pair
    return surfaces, ends


def _size_triangles(
    gmsh: Any, panel: Panel, ground: GroundLayers, depth: float, refine: float
) -> None:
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
    near = f"Min({0.013 * chord:.9f}+0.14*{to_panel},{0.1 * rim:.9f}+0.12*{to_edge})"
    downwind = f"{ground.downwind_growth:.9f}*(x-{low[0]})"
    aside = f"Max({downwind},{ground.upwind_growth:.9f}*({low[0]}-x))"
    far = f"{ground.finest:.9f}+{aside}+0.09*y"
    fields = gmsh.model.mesh.field
    size = fields.add("MathEval")
    fields.setString(size, "F", f"Min({near},{far})/{refine:.9f}")
    fields.setAsBackgroundMesh(size)
    for option in ("MeshSizeExtendFromBoundary", "MeshSizeFromPoints"):
        gmsh.option.setNumber(f"Mesh.{option}", 0)
    gmsh.option.setNumber("Mesh.LcIntegrationPrecision", 1e-4)
