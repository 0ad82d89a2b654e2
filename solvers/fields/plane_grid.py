"""The grid of a plane mesh."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from pvtherm.geometry.errors import MeshError
from pvtherm.geometry.mesh import Floats, Indices, Mesh, areas_and_centroids
from pvtherm.solvers.fields.grid import TANGLED, Grid, faces_between


@dataclass(frozen=True)
class PlaneGrid(Grid):
    """Its faces are the mesh's edges."""

    mesh: Mesh

    @property
    def edges(self) -> Indices:
        """Each face's two points."""
        return self.labels

    @property
    def widths(self) -> Floats:
        return self.areas

    @property
    def triangular(self) -> np.ndarray:
        return self.mesh.triangular[self.cells]

    def cell_faces(self) -> Indices:
        """Each cell's faces in turn round it; a triangle's fourth is -1."""
        corners = self.mesh.cells[self.cells]
        edges = np.stack([corners, np.roll(corners, -1, axis=1)], axis=2)
        return self.find(edges.reshape(-1, 2)).reshape(-1, 4)

    def distance_to_cells(self, cells: Indices) -> Floats:
        """Distance from each cell's centre to the area that some `cells` cover, m."""
        covered = np.isin(np.arange(len(self.volumes)), cells)
        beyond = np.append(covered[self.faces.neighbour], [False] * (len(self.areas) - self.inner))
        outline = np.flatnonzero(covered[self.faces.owner] != beyond)
        return np.where(covered, 0.0, self.distance_to(outline))

    def _keys_of(self, labels: Indices) -> Indices:
        return self.mesh.edge_keys(labels)

    def _distance_to(self, faces: Indices) -> Floats:
        shifts = {-self.mesh.period, 0.0, self.mesh.period}
        copies = [self._from_points(faces, self.centres + np.array([x, 0])) for x in shifts]
        return np.min(copies, axis=0)

    def _from_points(self, faces: Indices, points: Floats) -> Floats:
        nearest = cKDTree(self.face_centres[faces]).query(points, k=[1, 2, 3])[1]
        ends = self.mesh.points[self.edges[faces[nearest.clip(max=len(faces) - 1)]]]
        side, offset = ends[:, :, 1] - ends[:, :, 0], points[:, None] - ends[:, :, 0]
        share = ((offset * side).sum(2) / (side**2).sum(2)).clip(0, 1)
        return np.linalg.norm(offset - share[..., None] * side, axis=2).min(1)


def downwind_order(mesh: Mesh, cells: Indices) -> Indices:
    """`cells` sorted along x, the order in which the incomplete factorisation works best."""
    centres = areas_and_centroids(mesh.points, mesh.cells[cells])[1]
    return cells[np.argsort(centres[:, 0] + 1e-3 * centres[:, 1])]


def build_grid(mesh: Mesh, cells: Indices) -> PlaneGrid:
    """The grid of the given cells of `mesh`, in that order.

    The two sides of a repeating mesh share inner faces, which lie on their owners' side.
    """
    corners = mesh.cells[cells]
    volumes, centres = areas_and_centroids(mesh.points, corners)
    edges, owner, neighbour = _connect(corners, mesh)
    inner = len(neighbour)

    start, end = mesh.points[edges[:, 0]], mesh.points[edges[:, 1]]
    middle = (start + end) / 2
    normal = np.column_stack([end[:, 1] - start[:, 1], start[:, 0] - end[:, 0]])
    to_face = middle - centres[owner]
    step = np.vstack([centres[neighbour] - centres[owner[:inner]], to_face[inner:]])
    if mesh.twins is not None:
        seam = np.isin(edges[:inner], mesh.twins).all(axis=1)
        step[np.flatnonzero(seam), 0] -= mesh.period * np.sign(step[:inner][seam, 0])
    if volumes.min() <= 0:
        raise MeshError(TANGLED)
    faces = faces_between(owner, neighbour, normal, step, to_face)
    return PlaneGrid(cells, volumes, centres, faces, edges, middle, mesh)


def _connect(corners: Indices, mesh: Mesh) -> tuple[Indices, Indices, Indices]:
    """Each face's edge and owner, and each inner face's neighbour."""
    edges = np.stack([corners, np.roll(corners, -1, axis=1)], axis=2).reshape(-1, 2)
    real = edges[:, 0] != edges[:, 1]
    edges, cell = edges[real], np.repeat(np.arange(len(corners)), 4)[real]
    keys = mesh.edge_keys(edges)
    order = np.argsort(keys, kind="stable")
    shared = keys[order[:-1]] == keys[order[1:]]
    first, second = order[:-1][shared], order[1:][shared]
    by_owner = np.argsort(first)
    lone = np.ones(len(edges), bool)
    lone[first] = lone[second] = False
    chosen = np.concatenate([first[by_owner], np.flatnonzero(lone)])
    return edges[chosen], cell[chosen], cell[second[by_owner]]
