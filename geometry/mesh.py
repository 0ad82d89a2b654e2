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


def areas_and_centroids(points: Floats, cells: Indices) -> tuple[Floats, Floats]:
    """Signed area (positive when anticlockwise) and centroid of each cell."""
    origin = points[cells[:, 0]]
    a, b, c = (points[cells[:, corner]] - origin for corner in (1, 2, 3))
    first = (a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]) / 2
    second = (b[:, 0] * c[:, 1] - b[:, 1] * c[:, 0]) / 2
    areas = first + second
    moments = first[:, None] * (a + b) + second[:, None] * (b + c)
    return areas, origin + moments / (3 * areas[:, None])
