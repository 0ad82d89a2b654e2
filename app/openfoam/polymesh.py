"""A mesh as OpenFOAM's polyMesh. A plane one becomes one layer of prisms, between two sides."""

from collections.abc import Collection
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import reverse_cuthill_mckee

from pvtherm.geometry.mesh import Floats, Indices, Mesh
from pvtherm.geometry.swept import SweptMesh
from pvtherm.openfoam.syntax import Entries, dictionary, foam_file, listing
from pvtherm.solvers.fields.plane_grid import PlaneGrid, build_grid
from pvtherm.solvers.fields.swept_grid import SweptGrid, build_swept_grid

AnyGrid = PlaneGrid | SweptGrid

SIDES = "sides"
JOINED_SIDES = ("near", "far")
_FOLDER = "constant/polyMesh"


def depth(oblique: bool) -> float:
    """Of the layer, m. Joined sides that were close together would slow the iteration."""
    return 20.0 if oblique else 1.0


def banded_grid(mesh: Mesh | SweptMesh) -> AnyGrid:
    """The mesh's grid, numbered as renumberMesh would: neighbours are near in memory."""

    def grid_of(cells: Indices) -> AnyGrid:
        if isinstance(mesh, SweptMesh):
            return build_swept_grid(mesh, cells)
        return build_grid(mesh, cells)

    cells = np.sort(np.concatenate(list(mesh.regions.values())))
    faces = grid_of(cells).faces
    pairs = faces.owner[: len(faces.neighbour)], faces.neighbour
    links = sparse.csr_matrix((np.ones(len(faces.neighbour)), pairs), (len(cells),) * 2)
    return grid_of(cells[reverse_cuthill_mckee(links)])


def patch_faces(grid: AnyGrid, name: str) -> Indices:
    """The grid's faces on a named boundary, in the order in which they are written."""
    return np.sort(grid.find(grid.mesh.boundaries[name]))


def side_patches(grid: AnyGrid, oblique: bool) -> dict[str, Entries]:
    """The sides of a plane mesh: empty, or joined together to let an `oblique` wind through."""
    if isinstance(grid, SweptGrid):
        return {}
    if not oblique:
        return {SIDES: {"type": "empty"}}
    pairs = JOINED_SIDES, JOINED_SIDES[::-1]
    return {name: {"type": "cyclic", "neighbourPatch": other} for name, other in pairs}


def polymesh_files(grid: AnyGrid, walls: Collection[str], oblique: bool) -> dict[str, str]:
    """The files of constant/polyMesh, with a patch for each of the mesh's boundaries."""
    owner, neighbour = grid.faces.owner, grid.faces.neighbour
    inner = np.lexsort((neighbour, owner[: grid.inner]))  # OpenFOAM's upper-triangular order
    members = {name: patch_faces(grid, name) for name in grid.mesh.boundaries}
    order = np.concatenate([inner, *members.values()])
    patches = {
        name: {"type": "wall" if name in walls else "patch", "nFaces": len(faces)}
        for name, faces in members.items()
    }
    owners = owner[order].astype(np.intp)
    if isinstance(grid, SweptGrid):
        points, corners = grid.mesh.points, _outward(grid)[order]
    else:
        points, corners = _one_layer(grid, order, depth(oblique))
        owners = np.append(owners, np.tile(np.arange(len(grid.cells)), 2))
    sides = side_patches(grid, oblique)
    patches |= {
        name: {**sides[name], "nFaces": 2 * len(grid.cells) // len(sides)} for name in sides
    }
    used = np.unique(corners[corners >= 0])  # checkMesh objects to points that no face has
    faces = np.where(corners < 0, -1, np.searchsorted(used, corners)).tolist()
    rings = [face[:3] if face[3] < 0 else face for face in faces]
    return (
        foam_file(
            f"{_FOLDER}/points", listing(list(map(tuple, points[used].tolist()))), "vectorField"
        )
        | foam_file(f"{_FOLDER}/faces", listing(rings), "faceList")
        | foam_file(f"{_FOLDER}/owner", listing(owners.tolist()), "labelList")
        | foam_file(f"{_FOLDER}/neighbour", listing(neighbour[inner].tolist()), "labelList")
        | foam_file(f"{_FOLDER}/boundary", _boundary(patches, grid.inner), "polyBoundaryMesh")
    )


def _outward(grid: SweptGrid) -> Indices:
    """Each face's corners, anticlockwise as seen from outside its owner."""
    corners = grid.face_corners()
    first, second, third = grid.mesh.points[corners[:, :3].T]
    inward = (np.cross(second - first, third - first) * grid.faces.normal).sum(1) < 0
    return np.where(inward[:, None], _reversed(corners), corners)


def _one_layer(grid: PlaneGrid, order: Indices, thickness: float) -> tuple[Floats, Indices]:
    """The points; and the corners of the faces in `order`, of each cell's near one, and its far."""
    plane, edges = grid.mesh.points, grid.edges[order]
    points = np.vstack([np.column_stack([plane, np.full(len(plane), z)]) for z in (0, thickness)])
    near = grid.mesh.cells[grid.cells]
    far = near + len(plane)
    near[grid.triangular, 3] = far[grid.triangular, 3] = -1
    # An edge runs anticlockwise round its owner, so the face swept from it looks outward.
    return points, np.vstack(
        [np.hstack([edges, edges[:, ::-1] + len(plane)]), _reversed(near), far]
    )


def _reversed(corners: Indices) -> Indices:
    """The same faces the other way round, from the same corner. A triangle's fourth is -1."""
    return np.where(corners[:, 3:] < 0, corners[:, [0, 2, 1, 3]], corners[:, [0, 3, 2, 1]])


def _boundary(patches: dict[str, dict[str, Any]], start: int) -> str:
    for patch in patches.values():
        patch["startFace"], start = start, start + patch["nFaces"]
    return f"{len(patches)}\n(\n{dictionary(patches, '    ')})\n"
