"""Finite-volume geometry of a mesh: cells, faces, and the weights that the kernels use."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, reduce
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pvtherm.geometry.errors import MeshError
from pvtherm.geometry.mesh import Floats, Indices
from pvtherm.solvers.compiled import kernel

TANGLED = "The mesh has tangled cells. Change mesh.refine slightly."


class Faces(NamedTuple):
    """Arrays over faces, for the compiled kernels. Inner faces come first, sorted by owner.

    With S the face's area vector, out of its owner, and d the step from the owner's centre to
    the neighbour's (or to the face, on the boundary), a gradient's flux is
    `reach * difference + oblique . gradient`: the over-relaxed split of Jasak (1996).
    """

    axes: tuple[int, ...]  # (0, 1) or (0, 1, 2). A kernel is compiled for the length of each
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
    # What FiPy's last matrix was made of, and its solver.
    temperature: tuple[Floats, Callable[[Floats], Floats]] | None = None


@dataclass(frozen=True)
class Grid(ABC):
    """Some or all of a mesh's cells, with their faces, in a plane or in space.

    In a plane, areas and volumes are per metre of depth.
    """

    cells: Indices  # each cell's number in the mesh
    volumes: Floats
    centres: Floats
    faces: Faces
    labels: Indices  # each face, as the mesh's `boundaries` would list it
    face_centres: Floats

    @cached_property
    def memo(self) -> Memo:
        """What is kept for the next solve."""
        return Memo()

    @cached_property
    def areas(self) -> Floats:
        """Of the faces."""
        return lengths(self.faces.normal)

    @property
    def dimensions(self) -> int:
        """2 or 3."""
        return len(self.faces.axes)

    @property
    @abstractmethod
    def widths(self) -> Floats:
        """Each face's length in the plane of x and y, m."""

    @property
    @abstractmethod
    def triangular(self) -> NDArray[np.bool_]:
        """Whether each cell is a triangle, or a prism on one."""

    @abstractmethod
    def cell_faces(self) -> Indices:
        """The faces of each cell, padded with -1."""

    @property
    def inner(self) -> int:
        """The number of faces between two cells."""
        return len(self.faces.neighbour)

    @property
    def boundary(self) -> slice:
        """The boundary faces."""
        return slice(self.inner, None)

    def find(self, labels: Indices) -> Indices:
        """The face that has each label, or -1 where this grid has none."""
        keys, order = self._keys
        wanted = self._keys_of(labels)
        found = order[np.searchsorted(keys, wanted, sorter=order).clip(max=len(keys) - 1)]
        return np.where(keys[found] == wanted, found, -1)

    @cached_property
    def _keys(self) -> tuple[Indices, Indices]:
        keys = self._keys_of(self.labels)
        return keys, np.argsort(keys)

    @abstractmethod
    def _keys_of(self, labels: Indices) -> Indices:
        """One number for each label."""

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
        cosine = (self.areas / (faces.reach * lengths(faces.step)))[inner]
        angle = np.degrees(np.arccos(cosine.clip(max=1)))
        return {
            "non_orthogonality_max": float(angle.max(initial=0)),
            "non_orthogonality_mean": float(angle.sum() / max(self.inner, 1)),
            "skewness_max": float((lengths(faces.skew) / self.widths).max()),
            "aspect_ratio_max": float((self.widths * self.areas / self.volumes[faces.owner]).max()),
        }

    def distance_to(self, faces: Indices) -> Floats:
        """Distance from each cell's centre to the nearest of `faces`, m."""
        key = faces.tobytes()
        if key not in self.memo.distances:
            self.memo.distances[key] = self._distance_to(faces)
        return self.memo.distances[key]

    @abstractmethod
    def _distance_to(self, faces: Indices) -> Floats: ...


def lengths(vectors: Floats) -> Floats:
    """Of vectors that stand one to a line."""
    return np.asarray(reduce(np.hypot, vectors.T), float)


@kernel
def _gather(faces: Faces, values: Floats, neighbour_sign: float, cells: int) -> Floats:
    result = np.zeros(cells)
    for f in range(len(values)):
        result[faces.owner[f]] += values[f]
    for f in range(len(faces.neighbour)):
        result[faces.neighbour[f]] += neighbour_sign * values[f]
    return result


def faces_between(
    owner: Indices, neighbour: Indices, normal: Floats, step: Floats, to_face: Floats
) -> Faces:
    """The faces with these cells and vectors. `to_face` leads from the owner's centre to theirs."""
    across = (normal * step).sum(1)
    if across.min() <= 0:
        raise MeshError(TANGLED)
    reach = lengths(normal) ** 2 / across
    weight = 1 - (normal * to_face).sum(1) / across
    return Faces(
        tuple(range(normal.shape[1])),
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


def _gradient_weights(owner: Indices, neighbour: Indices, step: Floats) -> tuple[Floats, Floats]:
    """Weights of the least-squares gradient, with each difference weighted by 1/distance^2.

    On a swept mesh every step lies in the plane or along z, so the two parts do not mix.
    """
    scaled = step / (step**2).sum(1)[:, None]
    inner, count = len(neighbour), int(max(owner.max(), neighbour.max(initial=0))) + 1

    def moment(i: int, j: int) -> Floats:
        term = scaled[:, i] * step[:, j]
        both = np.bincount(owner, term, count) + np.bincount(neighbour, term[:inner], count)
        return np.asarray(both, float)

    xx, xy, yy = moment(0, 0), moment(0, 1), moment(1, 1)
    determinant = xx * yy - xy**2

    def fit(cell: Indices) -> Floats:
        x, y = scaled[: len(cell), :2].T / determinant[cell]
        columns = [yy[cell] * x - xy[cell] * y, xx[cell] * y - xy[cell] * x]
        if step.shape[1] == 3:
            columns.append(scaled[: len(cell), 2] / moment(2, 2)[cell])
        return np.column_stack(columns)

    return fit(owner), fit(neighbour)
