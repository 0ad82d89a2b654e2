"""Turns Gmsh's model into a `Mesh`."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from pvtherm.geometry.errors import MeshError
from pvtherm.geometry.mesh import Indices, Mesh, areas_and_centroids

_LINE, _TRIANGLE, _QUADRANGLE = 1, 2, 3  # Gmsh's element types


def generate(
    gmsh: Any, regions: Mapping[str, Sequence[int]], boundaries: Mapping[str, Sequence[int]]
) -> Mesh:
    """Mesh the model. `regions` names its surfaces and `boundaries` its curves, by tag."""
    try:
        gmsh.model.mesh.generate(2)
    except Exception as error:  # Gmsh raises nothing more specific
        raise MeshError(f"Gmsh could not mesh this geometry: {error}") from error
    node_tags, coordinates, _ = gmsh.model.mesh.getNodes()
    number = np.zeros(int(node_tags.max()) + 1, np.intp)
    number[node_tags] = np.arange(len(node_tags))
    points = np.ascontiguousarray(coordinates.reshape(-1, 3)[:, :2])

    def elements(kind: int, corners: int, entities: Sequence[int]) -> Indices:
        nodes = [gmsh.model.mesh.getElementsByType(kind, abs(tag))[1] for tag in entities]
        return number[np.concatenate(nodes).astype(np.intp)].reshape(-1, corners)

    blocks = [
        np.vstack([elements(_TRIANGLE, 3, tags)[:, [0, 1, 2, 0]], elements(_QUADRANGLE, 4, tags)])
        for tags in regions.values()
    ]
    cells = np.vstack(blocks)
    clockwise = areas_and_centroids(points, cells)[0] < 0
    cells[clockwise] = cells[clockwise, ::-1]
    members = np.split(np.arange(len(cells)), np.cumsum([len(block) for block in blocks])[:-1])
    edges = {name: elements(_LINE, 2, curves) for name, curves in boundaries.items()}
    return Mesh(points, cells, dict(zip(regions, members, strict=True)), edges)


def closed_lines(geo: Any, points: Sequence[int]) -> list[int]:
    """Add straight lines from each point to the next and back to the first; return their tags."""
    return [geo.addLine(a, b) for a, b in pairwise([*points, points[0]])]


def structured_surface(geo: Any, curves: Sequence[int]) -> int:
    """Add a surface of quadrilaterals inside four transfinite curves, and return its tag."""
    surface: int = geo.addPlaneSurface([geo.addCurveLoop(curves)])
    geo.mesh.setTransfiniteSurface(surface)
    geo.mesh.setRecombine(2, surface)
    return surface
