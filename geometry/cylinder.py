"""The cylinder in a channel of Schafer and Turek (1996), meshed in the way that the panel is."""

import math
from itertools import pairwise

from pvtherm.geometry.mesh import Mesh
from pvtherm.geometry.mesher import closed_lines, generate, structured_surface
from pvtherm.geometry.session import gmsh_model
from pvtherm.geometry.spacing import Span

LENGTH, HEIGHT, DIAMETER = 2.2, 0.41, 0.1  # m
CENTRE = (0.2, 0.2)

_RING = Span(0.025, 12, 4.0)
_QUARTER = Span(math.pi * DIAMETER / 4, 24)
_NEAR, _FAR = 0.01, 0.03  # m, the triangles at the inlet and at the outlet


def cylinder_mesh(refine: float = 1.0) -> Mesh:
    """Rectangles in layers round the cylinder, and triangles beyond.

    The region is "fluid", and the boundaries are "inlet", "outlet", "walls" and "cylinder".
    """
    with gmsh_model() as gmsh:
        geo = gmsh.model.geo
        centre = geo.addPoint(*CENTRE, 0)

        def circle(radius: float) -> tuple[list[int], list[int]]:
            steps = ((radius, 0), (0, radius), (-radius, 0), (0, -radius))
            points = [geo.addPoint(CENTRE[0] + dx, CENTRE[1] + dy, 0) for dx, dy in steps]
            arcs = [geo.addCircleArc(a, centre, b) for a, b in pairwise([*points, points[0]])]
            for arc in arcs:
                _QUARTER.apply(geo, arc, refine)
            return points, arcs

        (inner, wall), (outer, ring) = circle(DIAMETER / 2), circle(DIAMETER / 2 + _RING.length)
        spokes = [geo.addLine(a, b) for a, b in zip(inner, outer, strict=True)]
        for spoke in spokes:
            _RING.apply(geo, spoke, refine)
        fluid = [
            structured_surface(geo, [wall[i], spokes[(i + 1) % 4], -ring[i], -spokes[i]])
            for i in range(4)
        ]
        corners = ((0, 0), (LENGTH, 0), (LENGTH, HEIGHT), (0, HEIGHT))
        box = [geo.addPoint(x, y, 0, (_FAR if x else _NEAR) / refine) for x, y in corners]
        sides = closed_lines(geo, box)
        fluid.append(geo.addPlaneSurface([geo.addCurveLoop(sides), geo.addCurveLoop(ring)]))
        geo.synchronize()
        boundaries = {"inlet": sides[3:], "outlet": sides[1:2], "walls": sides[::2]}
        return generate(gmsh, {"fluid": fluid}, boundaries | {"cylinder": wall})
