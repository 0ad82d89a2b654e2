"""Gmsh's triangles, in the air that the layers leave."""

from collections.abc import Callable
from typing import Any

import numpy as np

from pvtherm.geometry.mesh import Floats, Mesh
from pvtherm.geometry.mesher import closed_lines, generate
from pvtherm.geometry.session import gmsh_model

_SQUARE = np.array([[0, 0], [1, 0], [1, 1], [0, 1]])


def fill(loops: list[Floats], size: Callable[[Floats], Floats]) -> Mesh:
    """Triangles of about `size` inside the first loop and outside the others, on their nodes."""
    with gmsh_model() as gmsh:
        geo, outlines = gmsh.model.geo, []
        for loop in loops:
            lines = closed_lines(geo, [geo.addPoint(x, y, 0) for x, y in loop.tolist()])
            for line in lines:
                geo.mesh.setTransfiniteCurve(line, 2)
            outlines.append(geo.addCurveLoop(lines))
        surface = geo.addPlaneSurface(outlines)
        geo.synchronize()
        _set_sizes(gmsh, *_sampled(size, loops[0]))
        return generate(gmsh, {"air": [surface]}, {})


def _sampled(size: Callable[[Floats], Floats], outline: Floats) -> tuple[Floats, Floats]:
    """Squares that tile the outline, each a few cells wide, and the size at their corners."""
    width = 1.01 * np.ptp(outline, axis=0).max()
    origins, squares, values = outline.min(axis=0)[None] - 0.001 * width, [], []
    while len(origins):
        corners = origins[:, None] + width * _SQUARE
        sizes = size(corners.reshape(-1, 2)).reshape(-1, 4)
        small = width < 4 * sizes.min(axis=1)
        squares.append(corners[small])
        values.append(sizes[small])
        width /= 2
        origins = (origins[~small, None] + width * _SQUARE).reshape(-1, 2)
    return np.concatenate(squares), np.concatenate(values)


def _set_sizes(gmsh: Any, squares: Floats, sizes: Floats) -> None:
    view = gmsh.view.add("size")
    data = np.hstack([squares[..., 0], squares[..., 1], np.zeros_like(sizes), sizes])
    gmsh.view.addListData(view, "SQ", len(squares), data.ravel())
    fields = gmsh.model.mesh.field
    field = fields.add("PostView")
    fields.setNumber(field, "ViewTag", view)
    fields.setAsBackgroundMesh(field)
    for option in ("MeshSizeExtendFromBoundary", "MeshSizeFromPoints"):
        gmsh.option.setNumber(f"Mesh.{option}", 0)
