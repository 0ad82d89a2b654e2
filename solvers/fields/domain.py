"""A problem laid on its grids: one of all cells for heat, and one of the fluid for the flow."""

from collections.abc import Iterator
from typing import TypeVar

import numpy as np

from pvtherm.geometry.errors import MeshError
from pvtherm.geometry.mesh import Floats, Indices, Mesh
from pvtherm.geometry.swept import SweptMesh
from pvtherm.solvers.fields.grid import Grid
from pvtherm.solvers.fields.plane_grid import build_grid, downwind_order
from pvtherm.solvers.fields.problem import Boundary, Problem
from pvtherm.solvers.fields.swept_grid import build_swept_grid, swept_order

Kind = TypeVar("Kind", bound=Boundary)


class Domain:
    """The grids and the named faces on each. The fluid's cells come first in both.

    It shares the grids of a domain that it is `like`, if that has the same mesh.
    """

    whole: Grid
    fluid: Grid
    wet: int  # the number of fluid cells

    def __init__(self, problem: Problem, like: "Domain | None" = None) -> None:
        self.problem = problem
        mesh, solids = problem.mesh, problem.solids.keys()
        if like and like.problem.mesh is mesh and like.problem.solids.keys() == solids:
            self.whole, self.fluid, self.wet = like.whole, like.fluid, like.wet
        else:
            self.whole, self.fluid, self.wet = _grids(problem)
        # A face has the same owner on both grids, since an owner is the lower-numbered cell.
        self.fluid_faces = self.whole.find(self.fluid.labels)
        self.faces = {name: self.whole.find(mesh.boundaries[name]) for name in problem.boundaries}
        self.fluid_face = np.full(len(self.whole.areas), -1)
        if self.wet:
            self.fluid_face[self.fluid_faces] = np.arange(len(self.fluid_faces))
            self._check_outline()

    def _check_outline(self) -> None:
        named = np.zeros(len(self.whole.areas), bool)
        for faces in self.faces.values():
            named[faces] = True
        if not named[self.fluid_faces[self.fluid.boundary]].all():
            raise MeshError("Part of the fluid's outline has no boundary condition.")

    def region(self, name: str) -> Indices:
        """A region's cells on the whole grid."""
        order = np.argsort(self.whole.cells)
        return order[
            np.searchsorted(self.whole.cells, self.problem.mesh.regions[name], sorter=order)
        ]

    def patches(self, grid: Grid) -> Iterator[tuple[Boundary, Indices, Floats]]:
        """Each condition, with its places among the grid's boundary faces, and their centres."""
        for name, condition in self.problem.boundaries.items():
            faces = self.faces[name] if grid is self.whole else self.fluid_face[self.faces[name]]
            faces = faces[faces >= grid.inner]
            yield condition, faces - grid.inner, grid.face_centres[faces]

    def patches_of(self, grid: Grid, kind: type[Kind]) -> Iterator[tuple[Kind, Indices, Floats]]:
        """The `patches` of one kind."""
        for condition, faces, centres in self.patches(grid):
            if isinstance(condition, kind):
                yield condition, faces, centres


def _grids(problem: Problem) -> tuple[Grid, Grid, int]:
    mesh, solids = problem.mesh, problem.solids
    fluids = [name for name in mesh.regions if name not in solids]
    wet, dry = _in_order(mesh, fluids), _in_order(mesh, list(solids))
    whole = _grid(mesh, np.concatenate([wet, dry]))
    return whole, _grid(mesh, wet) if len(wet) and len(dry) else whole, len(wet)


def _in_order(mesh: Mesh | SweptMesh, regions: list[str]) -> Indices:
    cells = np.sort(np.concatenate([np.empty(0, np.intp), *(mesh.regions[x] for x in regions)]))
    return swept_order(mesh, cells) if isinstance(mesh, SweptMesh) else downwind_order(mesh, cells)


def _grid(mesh: Mesh | SweptMesh, cells: Indices) -> Grid:
    return build_swept_grid(mesh, cells) if isinstance(mesh, SweptMesh) else build_grid(mesh, cells)
