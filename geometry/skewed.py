"""Meshes whose faces are not square to the lines between cell centres, to test the solver on."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np

from pvtherm.geometry.mesh import Mesh
from pvtherm.geometry.mesher import generate, gmsh_model


def sheared(mesh: Mesh, angle: float) -> Mesh:
    """The mesh with its upright lines leant `angle` degrees towards +x."""
    shear = np.array([[1.0, 0.0], [math.tan(math.radians(angle)), 1.0]])
    return replace(mesh, points=mesh.points @ shear)


def triangle_mesh(cells: int) -> Mesh:
    """The unit square in unstructured triangles, `cells` to a side, named as `block_mesh` does."""
    with gmsh_model() as gmsh:
        geo = gmsh.model.geo
        corners = [geo.addPoint(x, y, 0, 1 / cells) for x, y in ((0, 0), (1, 0), (1, 1), (0, 1))]
        sides = [geo.addLine(a, b) for a, b in pairwise([*corners, corners[0]])]
        square = geo.addPlaneSurface([geo.addCurveLoop(sides)])
        geo.synchronize()
        names = ("bottom", "right", "top", "left")
        boundaries = {name: [side] for name, side in zip(names, sides, strict=True)}
        return generate(gmsh, {"fluid": [square]}, boundaries)
