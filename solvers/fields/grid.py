"""Finite-volume geometry of a mesh: cells, faces, and the weights that the kernels use."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import cKDTree

from pvtherm.geometry.errors import MeshError
from pvtherm.geometry.mesh import Floats, Indices, Mesh, areas_and_centroids
from pvtherm.solvers.compiled import kernel


class Faces(NamedTuple):
    """Arrays over faces, for the compiled kernels. Inner faces come first, sorted by owner.

    With S the face's area vector, out of its owner, and d the step from the owner's centre to
    the neighbour's (or to the face, on the boundary), a gradient's flux is
    `reach * difference + oblique . gradient`: the over-relaxed split of Jasak (1996).
    """

    owner: NDArray[np.uint32]
    neighbour: NDArray[np.uint32]  # inner faces only; greater than the owner
    normal: Floats  # S
    step: Floats  # d
    reach: Floats  # S.S / S.d: area over distance, the conductance for a unit diffusivity
    oblique: Floats  # S - reach d
    weight: Floats  # the owner's share in linear interpolation
    skew: Floats  # from where d crosses the face to the face's centre
    owner_fit: Floats  # least-squares gradient per unit difference across the face
    neighbour_fit: Floats


@dataclass
class Memo:
    """What follows from a grid at some cost, and is kept for its next solve."""

    distances: dict[bytes, Floats] = field(default_factory=dict)  # by the faces measured to
    elimination_order: Indices | None = None
    fipy: "tuple[Any, Grid | None] | None" = None  # its mesh, and the grid cut open at any seam


@dataclass(frozen=True)
class Grid:
    """Some or all of a mesh's cells, with their faces. Areas and volumes are per metre of depth."""

    mesh: Mesh
    cells: Indices  # each cell's number in the mesh
    volumes: Floats
    centres: Floats
    faces: Faces
    edges: Indices  # each face's two points
    face_centres: Floats
    areas: Floats
    memo: Memo = field(default_factory=Memo)

    @property
    def inner(self) -> int:
        """The number of faces between two cells."""
        return len(self.faces.neighbour)

    @property
    def boundary(self) -> slice:
        """The boundary faces."""
        return slice(self.inner, None)

    def find(self, edges: Indices) -> Indices:
        """The face on each edge, or -1 where this grid has none."""
        keys, order = self._keys
        wanted = _edge_keys(edges, self.mesh)
        found = order[np.searchsorted(keys, wanted, sorter=order).clip(max=len(keys) - 1)]
        return np.where(keys[found] == wanted, found, -1)

    @cached_property
    def _keys(self) -> tuple[Indices, Indices]:
        keys = _edge_keys(self.edges, self.mesh)
        return keys, np.argsort(keys)

    def cell_faces(self) -> Indices:
        """Each cell's faces in turn round it; a triangle's fourth is -1."""
        corners = self.mesh.cells[self.cells]
        edges = np.stack([corners, np.roll(corners, -1, axis=1)], axis=2)
        return self.find(edges.reshape(-1, 2)).reshape(-1, 4)

    def net_outflow(self, flow: Floats) -> Floats:
        """For each cell, the sum of a face quantity that is counted out of the owner."""
        return _gather(self.faces, flow, -1.0, len(self.volumes))

    def sum_over_faces(self, values: Floats) -> Floats:
        """For each cell, the sum of an unsigned face quantity."""
        return _gather(self.faces, values, 1.0, len(self.volumes))

    def quality(self) -> dict[str, float]:
        """Non-orthogonality (degrees), skewness and aspect ratio.

        The first is the angle between a face's normal and the line between its cells' centres,
        and the second how far that line misses the face's centre, over the face's length.
        """
        inner, faces = slice(self.inner), self.faces
        cosine = (self.areas / (faces.reach * np.hypot(*faces.step.T)))[inner]
        angle = np.degrees(np.arccos(cosine.clip(max=1)))
        return {
            "non_orthogonality_max": float(angle.max(initial=0)),
            "non_orthogonality_mean": float(angle.sum() / max(self.inner, 1)),
            "skewness_max": float((np.hypot(*faces.skew.T) / self.areas).max()),
            "aspect_ratio_max": float((self.areas**2 / self.volumes[faces.owner]).max()),
        }

    def distance_to(self, faces: Indices) -> Floats:
        """Distance from each cell's centre to the nearest of `faces`, m."""
        key = faces.tobytes()
        if key not in self.memo.distances:
            shifts = {-self.mesh.period, 0.0, self.mesh.period}
            copies = [self._distance_to(faces, self.centres + np.array([x, 0])) for x in shifts]
            self.memo.distances[key] = np.min(copies, axis=0)
        return self.memo.distances[key]

    def _distance_to(self, faces: Indices, centres: Floats) -> Floats:
        nearest = cKDTree(self.face_centres[faces]).query(centres, k=[1, 2, 3])[1]
        ends = self.mesh.points[self.edges[faces[nearest.clip(max=len(faces) - 1)]]]
        side, offset = ends[:, :, 1] - ends[:, :, 0], centres[:, None] - ends[:, :, 0]
        share = ((offset * side).sum(2) / (side**2).sum(2)).clip(0, 1)
        return np.linalg.norm(offset - share[..., None] * side, axis=2).min(1)


@kernel
def _gather(faces: Faces, values: Floats, neighbour_sign: float, cells: int) -> Floats:
    result = np.zeros(cells)
    for f in range(len(values)):
        result[faces.owner[f]] += values[f]
    for f in range(len(faces.neighbour)):
        result[faces.neighbour[f]] += neighbour_sign * values[f]
    return result


def downwind_order(mesh: Mesh, cells: Indices) -> Indices:
    """`cells` sorted along x, the order in which the incomplete factorisation works best."""
    centres = areas_and_centroids(mesh.points, mesh.cells[cells])[1]
    return cells[np.argsort(centres[:, 0] + 1e-3 * centres[:, 1])]


def build_grid(mesh: Mesh, cells: Indices) -> Grid:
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
    across = (normal * step).sum(1)
    if volumes.min() <= 0 or across.min() <= 0:
        raise MeshError("The mesh has tangled cells. Change mesh.refine slightly.")
    areas = np.hypot(*normal.T)
    reach = areas**2 / across
    weight = 1 - (normal * to_face).sum(1) / across
    faces = Faces(
        owner.astype(np.uint32),
        neighbour.astype(np.uint32),
        normal,
        step,
        reach,
        normal - reach[:, None] * step,
        weight,
        to_face - (1 - weight)[:, None] * step,
        *_gradient_weights(owner, neighbour, step),
    )
    return Grid(mesh, cells, volumes, centres, faces, edges, middle, areas)


def _edge_keys(edges: Indices, mesh: Mesh) -> Indices:
    """A number for each edge, which it shares with its twin."""
    points = len(mesh.points)
    if mesh.twins is not None:
        twin = np.arange(points)
        twin[mesh.twins[:, 0]] = mesh.twins[:, 1]
        edges = np.where((twin[edges] != edges).all(axis=1)[:, None], twin[edges], edges)
    a, b = edges[:, 0], edges[:, 1]
    return np.minimum(a, b) * points + np.maximum(a, b)


def _connect(corners: Indices, mesh: Mesh) -> tuple[Indices, Indices, Indices]:
    """Each face's edge and owner, and each inner face's neighbour."""
    edges = np.stack([corners, np.roll(corners, -1, axis=1)], axis=2).reshape(-1, 2)
    real = edges[:, 0] != edges[:, 1]
    edges, cell = edges[real], np.repeat(np.arange(len(corners)), 4)[real]
    keys = _edge_keys(edges, mesh)
    order = np.argsort(keys, kind="stable")
    shared = keys[order[:-1]] == keys[order[1:]]
    first, second = order[:-1][shared], order[1:][shared]
    by_owner = np.argsort(first)
    lone = np.ones(len(edges), bool)
    lone[first] = lone[second] = False
    chosen = np.concatenate([first[by_owner], np.flatnonzero(lone)])
    return edges[chosen], cell[chosen], cell[second[by_owner]]


def _gradient_weights(owner: Indices, neighbour: Indices, step: Floats) -> tuple[Floats, Floats]:
    """Weights of the least-squares gradient, with each difference weighted by 1/distance^2."""
    scaled = step / (step**2).sum(1)[:, None]
    inner, count = len(neighbour), int(max(owner.max(), neighbour.max(initial=0))) + 1
    xx, xy, yy = (
        np.bincount(owner, term, count) + np.bincount(neighbour, term[:inner], count)
        for term in (scaled[:, i] * step[:, j] for i, j in ((0, 0), (0, 1), (1, 1)))
    )
    determinant = xx * yy - xy**2

    def fit(cell: Indices) -> Floats:
        x, y = scaled[: len(cell)].T / determinant[cell]
        return np.column_stack([yy[cell] * x - xy[cell] * y, xx[cell] * y - xy[cell] * x])

    return fit(owner), fit(neighbour)
