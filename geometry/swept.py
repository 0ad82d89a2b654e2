"""A mesh in three dimensions: a plane mesh, swept along z in layers."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pvtherm.geometry.mesh import Floats, Indices, Mesh

Mask = NDArray[np.bool_]
NEAR, FAR = "near", "far"  # the boundaries on the first and the last plane


@dataclass(frozen=True)
class SweptMesh:
    """Prisms and hexahedra: the cells of a `section`, in the layers between `planes` of z, in m.

    `regions` names sets of cells, and `boundaries` sets of faces, each by the numbers that the
    methods below give. A cell that is in no region is left out.
    """

    section: Mesh
    planes: Floats
    regions: dict[str, Indices]
    boundaries: dict[str, Indices]

    @property
    def layers(self) -> int:
        """The number of layers."""
        return len(self.planes) - 1

    @property
    def points(self) -> Floats:
        """Each point of the section on each plane, in the order of `point_numbers`."""
        plane = np.repeat(self.section.points, len(self.planes), axis=0)
        return np.column_stack([plane, np.tile(self.planes, len(self.section.points))])

    def blocks(self, cells: Indices) -> dict[str, Indices]:
        """The corners of some cells under VTK's names for their shapes, the prisms first."""
        in_section, layer = np.divmod(cells, self.layers)
        corners, prism = self.section.cells[in_section], self.section.triangular[in_section]
        below, above = (self.point_numbers(corners, layer[:, None] + step) for step in (0, 1))
        return {  # meshio turns a wedge over as it writes, and VTK then wants it this way round
            "wedge": np.hstack([below[prism, 2::-1], above[prism, 2::-1]]),
            "hexahedron": np.hstack([below[~prism], above[~prism]]),
        }

    def point_numbers(self, points: Indices, plane: Indices) -> Indices:
        """Of some points of the section, on a plane."""
        return points * len(self.planes) + plane

    def cell_numbers(self, cells: Indices, layer: Indices) -> Indices:
        """Of some cells of the section, in a layer."""
        return cells * self.layers + layer

    def side_numbers(self, edges: Indices, layer: Indices) -> Indices:
        """Of the faces that some edges of the section sweep out in a layer."""
        return self.section.edge_keys(edges) * self.layers + layer

    def cap_numbers(self, cells: Indices, plane: Indices) -> Indices:
        """Of the faces that some cells of the section make on a plane. These are negative."""
        return -1 - (cells * len(self.planes) + plane)


def sweep(
    section: Mesh,
    planes: Floats,
    regions: Mapping[str, Mask] | None = None,
    ends: Mapping[str, Indices] | None = None,
) -> SweptMesh:
    """Sweep a section. By default each of its regions runs from the first plane to the last.

    `regions` may give each region's cells instead, by section cell and layer. A boundary of the
    section keeps its name in the layers in which it lies between unlike regions, or on the outline.
    Where a body ends, its faces take the name under which `ends` lists its cells of the section.
    """
    mesh = SweptMesh(section, np.asarray(planes, float), {}, {})
    region_of = np.full((len(section.cells) + 1, mesh.layers), -1)  # the last line is the outside
    given: Mapping[str, Any] = regions or section.regions
    for number, (name, members) in enumerate(given.items()):
        region_of[:-1][members] = number
        mesh.regions[name] = np.flatnonzero(region_of == number)

    for name, edges in section.boundaries.items():
        left, right = section.cells_beside(edges)
        edge, layer = np.nonzero(region_of[left] != region_of[right])
        mesh.boundaries[name] = mesh.side_numbers(edges[edge], layer)
    for name, cells in (ends or {}).items():
        cell, layer = np.nonzero(np.diff(region_of[cells], axis=1))
        caps = mesh.cap_numbers(cells[cell], layer + 1)
        mesh.boundaries[name] = np.append(mesh.boundaries.get(name, caps[:0]), caps)
    for name, layer_there, plane in ((NEAR, 0, 0), (FAR, -1, mesh.layers)):
        cells = np.flatnonzero(region_of[:, layer_there] >= 0)
        mesh.boundaries[name] = mesh.cap_numbers(cells, np.full(len(cells), plane))
    return mesh
