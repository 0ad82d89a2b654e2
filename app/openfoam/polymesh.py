"""A plane mesh as OpenFOAM's polyMesh: one layer of prisms, between two sides."""

from collections.abc import Collection

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import reverse_cuthill_mckee

from pvtherm.geometry.mesh import Indices, Mesh
from pvtherm.openfoam.syntax import dictionary, foam_file, listing
from pvtherm.solvers.fields.grid import Grid, build_grid

SIDES = "sides"
JOINED_SIDES = ("near", "far")
_FOLDER = "constant/polyMesh"


def depth(oblique: bool) -> float:
    """Of the layer, m. Joined sides that were close together would slow the iteration."""
    return 20.0 if oblique else 1.0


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


def polymesh_files(grid: Grid, walls: Collection[str], oblique: bool) -> dict[str, str]:
    """The files of constant/polyMesh, with a patch for each of the mesh's boundaries.

    The two sides are empty, or joined to each other to let an `oblique` wind through.
    """
    owner, neighbour, points = grid.faces.owner, grid.faces.neighbour, grid.mesh.points
    inner = np.lexsort((neighbour, owner[: grid.inner]))  # OpenFOAM's upper-triangular order
    patches = {name: patch_faces(grid, name) for name in grid.mesh.boundaries}
    order = np.concatenate([inner, *patches.values()])
    # An edge runs anticlockwise round its owner, so the face swept from it looks outward.
    edges = grid.edges[order]
    faces = np.hstack([edges, edges[:, ::-1] + len(points)]).tolist() + _side_faces(grid)
    owners = np.concatenate([owner[order], np.tile(np.arange(len(grid.cells)), 2)])
    corners = [(x, y, z) for z in (0.0, depth(oblique)) for x, y in points.tolist()]
    sizes = {name: len(members) for name, members in patches.items()}
    sizes |= (
        dict.fromkeys(JOINED_SIDES, len(grid.cells)) if oblique else {SIDES: 2 * len(grid.cells)}
    )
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
    """Each cell's near face, and then each cell's far one, from the same corner."""
    shift, cells = len(grid.mesh.points), grid.mesh.cells[grid.cells].tolist()
    rings = [corners[:3] if corners[0] == corners[3] else corners for corners in cells]
    return [ring[:1] + ring[:0:-1] for ring in rings] + [
        [p + shift for p in ring] for ring in rings
    ]


def _boundary(sizes: dict[str, int], start: int, walls: Collection[str]) -> str:
    patches = {}
    for name, size in sizes.items():
        kind = "empty" if name == SIDES else "wall" if name in walls else "patch"
        patches[name] = {"type": kind, "nFaces": size, "startFace": start}
        if name in JOINED_SIDES:
            other = next(side for side in JOINED_SIDES if side != name)
            patches[name] |= {"type": "cyclic", "neighbourPatch": other}
        start += size
    return f"{len(patches)}\n(\n{dictionary(patches, '    ')})\n"
