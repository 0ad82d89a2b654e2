"""A plane mesh as OpenFOAM's polyMesh: one layer of prisms, between two empty sides."""

from collections.abc import Collection

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import reverse_cuthill_mckee

from pvtherm.geometry.mesh import Indices, Mesh
from pvtherm.openfoam.syntax import dictionary, foam_file, listing
from pvtherm.solvers.fields.grid import Grid, build_grid

DEPTH = 1.0  # m
SIDES = "sides"
_FOLDER = "constant/polyMesh"


def banded_grid(mesh: Mesh) -> Grid:
    """The mesh's grid, numbered as renumberMesh would: neighbours are near in memory."""
    mesh, count = _without_spare_points(mesh), len(mesh.cells)
    faces = build_grid(mesh, np.arange(count)).faces
    pairs = faces.owner[: len(faces.neighbour)], faces.neighbour
    links = sparse.csr_matrix((np.ones(len(faces.neighbour)), pairs), (count, count))
    return build_grid(mesh, reverse_cuthill_mckee(links).astype(np.intp))


def patch_faces(grid: Grid, name: str) -> Indices:
    """The grid's faces on a named boundary, in the order in which they are written."""
    return np.sort(grid.find(grid.mesh.boundaries[name]))


def polymesh_files(grid: Grid, walls: Collection[str]) -> dict[str, str]:
    """The files of constant/polyMesh, with a patch for each of the mesh's boundaries."""
    owner, neighbour, points = grid.faces.owner, grid.faces.neighbour, grid.mesh.points
    inner = np.lexsort((neighbour, owner[: grid.inner]))  # OpenFOAM's upper-triangular order
    patches = {name: patch_faces(grid, name) for name in grid.mesh.boundaries}
    order = np.concatenate([inner, *patches.values()])
    # An edge runs anticlockwise round its owner, so the face swept from it looks outward.
    edges = grid.edges[order]
    faces = np.hstack([edges, edges[:, ::-1] + len(points)]).tolist() + _side_faces(grid)
    owners = np.concatenate([owner[order], np.repeat(np.arange(len(grid.cells)), 2)])
    corners = [(x, y, z) for z in (0.0, DEPTH) for x, y in points.tolist()]
    sizes = {name: len(own) for name, own in patches.items()} | {SIDES: 2 * len(grid.cells)}
    return (
        foam_file(f"{_FOLDER}/points", listing(corners), "vectorField")
        | foam_file(f"{_FOLDER}/faces", listing(faces), "faceList")
        | foam_file(f"{_FOLDER}/owner", listing(owners.tolist()), "labelList")
        | foam_file(f"{_FOLDER}/neighbour", listing(neighbour[inner].tolist()), "labelList")
        | foam_file(f"{_FOLDER}/boundary", _boundary(sizes, grid.inner, walls), "polyBoundaryMesh")
    )


def _without_spare_points(mesh: Mesh) -> Mesh:
    """Gmsh keeps points that no cell uses, such as the centres of arcs, and checkMesh objects."""
    used = np.unique(mesh.cells)
    boundaries = {name: np.searchsorted(used, edges) for name, edges in mesh.boundaries.items()}
    return Mesh(mesh.points[used], np.searchsorted(used, mesh.cells), mesh.regions, boundaries)


def _side_faces(grid: Grid) -> list[list[int]]:
    """Each cell's face at z = 0, and then its face at z = DEPTH."""
    shift, faces = len(grid.mesh.points), []
    for corners in grid.mesh.cells[grid.cells].tolist():
        ring = corners[:3] if corners[0] == corners[3] else corners
        faces += [ring[::-1], [point + shift for point in ring]]
    return faces


def _boundary(sizes: dict[str, int], start: int, walls: Collection[str]) -> str:
    patches = {}
    for name, size in sizes.items():
        kind = "empty" if name == SIDES else "wall" if name in walls else "patch"
        patches[name] = {"type": kind, "nFaces": size, "startFace": start}
        start += size
    return f"{len(patches)}\n(\n{dictionary(patches, '    ')})\n"
