"""The grid of a swept mesh, from that of its section."""

from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

import numpy as np

from pvtherm.geometry.mesh import Floats, Indices
from pvtherm.geometry.swept import SweptMesh
from pvtherm.solvers.fields.grid import Grid, faces_between
from pvtherm.solvers.fields.plane_grid import PlaneGrid, build_grid, downwind_order


@dataclass(frozen=True)
class SweptGrid(Grid):
    """A face is either a side, which a face of the `plane` grid sweeps out, or a cap."""

    mesh: SweptMesh
    plane: PlaneGrid  # of the whole section, in the order of its mesh
    source: Indices  # each side's face on the plane grid, and each cap's cell there
    level: Indices  # each side's layer, and each cap's plane

    @property
    def is_cap(self) -> np.ndarray:
        """Whether each face lies on one of the planes."""
        return self.labels < 0

    @cached_property
    def widths(self) -> Floats:
        """A cap has no length, and takes the root of its area."""
        widths = np.sqrt(self.areas)
        widths[~self.is_cap] = self.plane.areas[self.source[~self.is_cap]]
        return widths

    @property
    def triangular(self) -> np.ndarray:
        return self.mesh.section.triangular[self.cells // self.mesh.layers]

    def _keys_of(self, labels: Indices) -> Indices:
        return labels

    def face_corners(self) -> Indices:
        """The points of each face, in turn round it. A triangle's fourth is -1."""
        mesh, caps = self.mesh, self.is_cap
        corners = np.empty((len(caps), 4), np.intp)
        ends, layer = self.plane.edges[self.source[~caps]], self.level[~caps, None]
        corners[~caps] = mesh.point_numbers(ends[:, [0, 1, 1, 0]], layer + np.array([0, 0, 1, 1]))
        cells = self.source[caps]
        corners[caps] = mesh.point_numbers(mesh.section.cells[cells], self.level[caps, None])
        corners[np.flatnonzero(caps)[mesh.section.triangular[cells]], 3] = -1
        return corners

    def cell_faces(self) -> Indices:
        """Each cell's two caps, and then its sides. A prism's sixth face is -1."""
        cells, layer = np.divmod(self.cells[:, None], self.mesh.layers)
        around = self.plane.cell_faces()[cells[:, 0]]
        edges = self.plane.edges[around.ravel()]
        sides = self.find(self.mesh.side_numbers(edges, np.repeat(layer, 4))).reshape(-1, 4)
        caps = self.find(self.mesh.cap_numbers(cells, layer + np.arange(2)))
        return np.hstack([caps, np.where(around < 0, -1, sides)])

    def _distance_to(self, faces: Indices) -> Floats:
        """Each stretch of wall is a piece of the section, swept between two planes."""
        planes, plane, caps = self.mesh.planes, self.plane, self.is_cap[faces]
        pieces = []
        source, level = self.source[faces[~caps]], self.level[faces[~caps]]
        layers = range(self.mesh.layers)
        for sides, run in groupby(layers, lambda layer: np.sort(source[level == layer]).tolist()):
            if sides:
                first, *rest = run
                stretch = planes[first], planes[max([first, *rest]) + 1]
                pieces.append((plane.distance_to(np.array(sides)), *stretch))
        source, level = self.source[faces[caps]], self.level[faces[caps]]
        for number in np.unique(level):
            covered = source[level == number]
            pieces.append((plane.distance_to_cells(covered), planes[number], planes[number]))
        cells, z = self.cells // self.mesh.layers, self.centres[:, 2]
        distances = [np.hypot(flat[cells], z - z.clip(low, high)) for flat, low, high in pieces]
        return np.min(distances, axis=0)


def swept_order(mesh: SweptMesh, cells: Indices) -> Indices:
    """`cells` sorted along x, and then along z."""
    rank = np.argsort(downwind_order(mesh.section, np.arange(len(mesh.section.cells))))
    in_section, layer = np.divmod(cells, mesh.layers)
    return cells[np.lexsort([layer, rank[in_section]])]


def build_swept_grid(mesh: SweptMesh, cells: Indices) -> SweptGrid:
    """The grid of the given cells of `mesh`, in that order."""
    count, layers = len(mesh.section.cells), mesh.layers
    plane = build_grid(mesh.section, np.arange(count))
    depth, middle = np.diff(mesh.planes), (mesh.planes[:-1] + mesh.planes[1:]) / 2
    in_section, layer_of = np.divmod(cells, layers)
    centres = np.column_stack([plane.centres[in_section], middle[layer_of]])
    number = np.full((count + 1, layers + 1), -1)  # the last line and column are the outside
    number[in_section, layer_of] = np.arange(len(cells))

    face, layer = np.indices((len(plane.areas), layers)).reshape(2, -1)
    cell, level = np.indices((count, layers + 1)).reshape(2, -1)
    beyond = np.append(plane.faces.neighbour, np.full(len(plane.areas) - plane.inner, -1))
    behind = np.append(number[plane.faces.owner[face], layer], number[cell, level - 1])
    ahead = np.append(number[beyond[face], layer], number[cell, level])
    normal = np.zeros((len(behind), 3))
    normal[: len(face), :2] = plane.faces.normal[face] * depth[layer, None]
    normal[len(face) :, 2] = plane.volumes[cell]
    in_plane = np.vstack([plane.face_centres[face], plane.centres[cell]])
    face_centres = np.column_stack([in_plane, np.append(middle[layer], mesh.planes[level])])
    labels = np.append(mesh.side_numbers(plane.edges[face], layer), mesh.cap_numbers(cell, level))

    # An inner face belongs to the lower of its two cells, and its normal points out of that.
    low, high = np.minimum(behind, ahead), np.maximum(behind, ahead)
    inner = np.flatnonzero(low >= 0)
    inner = inner[np.lexsort([high[inner], low[inner]])]
    outer = np.flatnonzero((low < 0) & (high >= 0))
    kept, owner = np.append(inner, outer), np.append(low[inner], high[outer])
    normal = normal[kept] * np.where(owner == behind[kept], 1.0, -1.0)[:, None]
    to_face = face_centres[kept] - centres[owner]
    step = np.vstack([centres[high[inner]] - centres[low[inner]], to_face[len(inner) :]])
    return SweptGrid(
        cells=cells,
        volumes=plane.volumes[in_section] * depth[layer_of],
        centres=centres,
        faces=faces_between(owner, high[inner], normal, step, to_face),
        labels=labels[kept],
        face_centres=face_centres[kept],
        mesh=mesh,
        plane=plane,
        source=np.append(face, cell)[kept],
        level=np.append(layer, level)[kept],
    )
