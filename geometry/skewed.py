"""Meshes whose faces are not square to the lines between cell centres, to test the solver on."""

import math
from dataclasses import replace

import numpy as np

from pvtherm.geometry.mesh import Indices, Mesh
from pvtherm.geometry.mesher import closed_lines, generate
from pvtherm.geometry.session import gmsh_model


def sheared(mesh: Mesh, angle: float) -> Mesh:
    """The mesh with its upright lines tilted `angle` degrees towards +x."""
    shear = np.array([[1.0, 0.0], [math.tan(math.radians(angle)), 1.0]])
    return replace(mesh, points=mesh.points @ shear)


def triangle_mesh(cells: int) -> Mesh:
    """The unit square in unstructured triangles, `cells` to a side, named as `block_mesh` does."""
    with gmsh_model() as gmsh:
        geo = gmsh.model.geo
        corners = [geo.addPoint(x, y, 0, 1 / cells) for x, y in ((0, 0), (1, 0), (1, 1), (0, 1))]
        sides = closed_lines(geo, corners)
        square = geo.addPlaneSurface([geo.addCurveLoop(sides)])
        geo.synchronize()
        names = ("bottom", "right", "top", "left")
        boundaries = {name: [side] for name, side in zip(names, sides, strict=True)}
        return generate(gmsh, {"fluid": [square]}, boundaries)


def quartered(mesh: Mesh) -> Mesh:
    """A mesh of triangles, with each cut into four of the same shape."""
    a, b, c = mesh.cells.T[:3]
    count = len(mesh.points)
    ends = np.sort([np.concatenate([a, b, c]), np.concatenate([b, c, a])], axis=0)
    edges = np.unique(ends[0] * count + ends[1])

    def middle(p: Indices, q: Indices) -> Indices:
        return count + np.searchsorted(edges, np.minimum(p, q) * count + np.maximum(p, q))

    def halved(p: Indices, q: Indices) -> Indices:
        return np.column_stack([p, middle(p, q), middle(p, q), q]).reshape(-1, 2)

    ab, bc, ca = middle(a, b), middle(b, c), middle(c, a)
    corners = np.column_stack([a, ab, ca, ab, b, bc, ca, bc, c, ab, bc, ca]).reshape(-1, 3)
    return Mesh(
        np.vstack([mesh.points, (mesh.points[edges // count] + mesh.points[edges % count]) / 2]),
        corners[:, [0, 1, 2, 0]],
        {name: (4 * cells[:, None] + np.arange(4)).ravel() for name, cells in mesh.regions.items()},
        {name: halved(*pairs.T) for name, pairs in mesh.boundaries.items()},
    )
