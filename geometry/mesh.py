"""The mesh that every geometry returns."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]


@dataclass(frozen=True)
class Mesh:
    """Triangles and quadrilaterals in a plane, in metres.

    `cells` holds four point numbers for each cell, anticlockwise; a triangle repeats its first.
    `regions` names sets of cells. `boundaries` names sets of edges, as pairs of point numbers,
    on the outline or between two regions. A mesh that repeats along x has `twins`: each point of
    its right side, beside the same point of its left side.
    """

    points: Floats
    cells: Indices
    regions: dict[str, Indices]
    boundaries: dict[str, Indices]
    twins: Indices | None = None

    @property
    def period(self) -> float:
        """The distance after which the mesh repeats; 0 if it does not."""
        return 0.0 if self.twins is None else float(np.ptp(self.points[self.twins[0], 0]))

    @property
    def triangular(self) -> NDArray[np.bool_]:
        """Whether each cell is a triangle."""
        return self.cells[:, 0] == self.cells[:, 3]

    def blocks(self, cells: Indices) -> dict[str, Indices]:
        """The corners of some cells under VTK's names for their shapes, the triangles first."""
        triangular = self.triangular[cells]
        return {
            "triangle": self.cells[cells[triangular], :3],
            "quad": self.cells[cells[~triangular]],
        }

    def edge_keys(self, edges: Indices) -> Indices:
        """A number for each edge, which it shares with its reverse and with its twin."""
        if self.twins is not None:
            twin = np.arange(len(self.points))
            twin[self.twins[:, 0]] = self.twins[:, 1]
            edges = np.where((twin[edges] != edges).all(axis=1)[:, None], twin[edges], edges)
        a, b = edges[:, 0], edges[:, 1]
        return np.minimum(a, b) * len(self.points) + np.maximum(a, b)

    def cells_beside(self, edges: Indices) -> tuple[Indices, Indices]:
        """The cell on the left of each edge, and that on its right; -1 where there is none."""
        size, (start, end) = len(self.points), edges.T
        keys = (self.cells * size + np.roll(self.cells, -1, axis=1)).ravel()
        order = np.argsort(keys)

        def holding(wanted: Indices) -> Indices:
            found = order[np.searchsorted(keys, wanted, sorter=order).clip(max=len(keys) - 1)]
            return np.where(keys[found] == wanted, found // 4, -1)

        return holding(start * size + end), holding(end * size + start)


def areas_and_centroids(points: Floats, cells: Indices) -> tuple[Floats, Floats]:
    """Signed area (positive when anticlockwise) and centroid of each cell."""
    origin = points[cells[:, 0]]
    a, b, c = (points[cells[:, corner]] - origin for corner in (1, 2, 3))
    first = (a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]) / 2
    second = (b[:, 0] * c[:, 1] - b[:, 1] * c[:, 0]) / 2
    areas = first + second
    moments = first[:, None] * (a + b) + second[:, None] * (b + c)
    return areas, origin + moments / (3 * areas[:, None])
