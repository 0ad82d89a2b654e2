"""FiPy's solution of the conduction and convection equation: the temperature that is reported.

FiPy assembles and solves upwind convection and diffusion on the whole mesh. It knows neither
limited second-order convection nor non-orthogonal diffusion, so both enter as a deferred source.
The few faces that join the two sides of a repeating mesh are added to FiPy's matrix.
"""

import gc
from dataclasses import replace
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, bicgstab

from pvtherm.geometry.mesh import Floats, Indices
from pvtherm.solvers.errors import ANOTHER_MESH, ConvergenceError
from pvtherm.solvers.fields import linear
from pvtherm.solvers.fields.factors import dominant_lu
from pvtherm.solvers.fields.grid import Grid, lengths
from pvtherm.solvers.fields.heat import Heat
from pvtherm.solvers.fields.plane_grid import PlaneGrid, build_grid
from pvtherm.solvers.fields.quiet_fipy import import_fipy
from pvtherm.solvers.fields.solution import Fields
from pvtherm.solvers.fields.swept_grid import SweptGrid

_MOST_SWEEPS = 60
_RESIDUAL = 1e-8  # of the iterative solver


def _solver(grid: Grid, seam: sparse.spmatrix) -> Any:
    """FiPy's solver, with another way to invert its matrix.

    In a plane that is LU without the pivoting, which makes it five times as slow on this matrix.
    In space it is BiCGStab with DILU, scaled so that small and large cells count alike.
    """
    from fipy.solvers.scipy import LinearLUSolver

    class Direct(LinearLUSolver):
        def _solve_(self, matrix: Any, x: Floats, source: Floats) -> Floats:
            x[:] = dominant_lu((matrix + seam).tocsc()).solve(source)
            return x

    class Iterative(LinearLUSolver):
        last: Floats | None = None  # the sweep before gives the best start

        def _solve_(self, matrix: Any, x: Floats, source: Floats) -> Floats:
            owner, neighbour = grid.faces.owner, grid.faces.neighbour
            upper = -np.ravel(matrix[owner[: grid.inner], neighbour])
            lower = -np.ravel(matrix[neighbour, owner[: grid.inner]])
            diagonal = matrix.diagonal()
            system = linear.System(owner, neighbour, diagonal, upper, lower, source)
            dilu = linear.preconditioner(system)
            inverse = LinearOperator(matrix.shape, lambda r: dilu(r * diagonal), dtype=float)
            scaled = sparse.diags(1 / diagonal) @ matrix
            self.last, failed = bicgstab(
                scaled, source / diagonal, self.last, rtol=_RESIDUAL, maxiter=2000, M=inverse
            )
            if failed:
                raise ConvergenceError(f"the temperature was not found. {ANOTHER_MESH}")
            x[:] = self.last
            return x

    return Direct() if grid.dimensions == 2 else Iterative()


def _fipy_mesh(grid: Grid) -> tuple[Any, Grid]:
    """FiPy's mesh, and the grid that has the same faces: one that is open at any seam."""
    from fipy.meshes.mesh import Mesh
    from fipy.meshes.mesh2D import Mesh2D

    if grid.memo.fipy is None and isinstance(grid, SweptGrid):
        corners, faces = (
            np.ma.masked_equal(x.T, -1) for x in (grid.face_corners(), grid.cell_faces())
        )
        grid.memo.fipy = Mesh(grid.mesh.points.T, corners, faces), None
    elif grid.memo.fipy is None and isinstance(grid, PlaneGrid):
        cut = build_grid(replace(grid.mesh, twins=None), grid.cells) if grid.mesh.period else None
        opened = cut or grid
        grid.memo.fipy = Mesh2D(opened.mesh.points.T, opened.edges.T, opened.cell_faces().T), cut
    assert grid.memo.fipy is not None
    mesh, cut_open = grid.memo.fipy
    return mesh, cut_open or grid


def _across(heat: Heat, faces: Indices) -> sparse.spmatrix:
    """The matrix of upwind convection and conduction through some inner faces."""
    grid, flux = heat.grid, heat.flux[faces]
    one, other = grid.faces.owner[faces], grid.faces.neighbour[faces]
    conductance = (heat.diffusivity * grid.faces.reach)[faces]
    forth, back = conductance + np.maximum(flux, 0), conductance + np.maximum(-flux, 0)
    places = np.concatenate([one, other, other, one]), np.concatenate([one, one, other, other])
    entries = np.concatenate([forth, -forth, back, -back])
    return sparse.csr_matrix((entries, places), (len(grid.volumes),) * 2)


class _Equation:
    """The steady heat equation in FiPy, for fixed face fluxes and diffusivities."""

    def __init__(self, heat: Heat) -> None:
        fipy = import_fipy()
        self._heat = heat
        if heat.grid.dimensions == 3:  # earlier equations are large, and refer to themselves
            gc.collect()
        mesh, grid = _fipy_mesh(heat.grid)
        faces = heat.grid.find(grid.labels)
        seam = np.unique(faces[grid.boundary])
        # FiPy puts a cell's centre at the mean of its faces', and not at its centroid.
        centres, distance = mesh.cellCenters.value.T, np.zeros(len(faces))
        distance[: grid.inner] = lengths(
            centres[grid.faces.neighbour] - centres[grid.faces.owner[: grid.inner]]
        )
        diffusivity = heat.diffusivity[faces] * grid.faces.reach * distance / grid.areas
        velocity = heat.flux[faces] * grid.faces.normal.T / grid.areas**2
        # Boundary faces are closed to FiPy; their conditions act as sources in their cells.
        diffusivity[grid.boundary] = velocity[:, grid.boundary] = 0.0
        self._excess, self._gain, self._loss = (
            fipy.CellVariable(mesh=mesh, value=0.0) for _ in range(3)
        )
        convection = fipy.UpwindConvectionTerm(fipy.FaceVariable(mesh, rank=1, value=velocity))
        conduction = fipy.DiffusionTerm(fipy.FaceVariable(mesh, value=diffusivity))
        loss = fipy.ImplicitSourceTerm(self._loss)
        self._equation = convection + loss == conduction + self._gain
        self._solver = _solver(grid, _across(heat, seam[seam < heat.grid.inner]))

    def solve(self, deferred: Floats) -> float:
        """Solve with this deferred face flow; return the rms change over the largest excess."""
        heat, grid = self._heat, self._heat.grid
        condition, flux = heat.excess.condition, heat.flux[grid.boundary]
        cells, count = grid.faces.owner[grid.boundary], len(grid.volumes)
        conductance = condition.fixed * (heat.diffusivity * grid.faces.reach)[grid.boundary]
        entering = (conductance + np.maximum(-flux, 0)) * condition.value
        entering += (1 - condition.fixed) * condition.inflow
        gain, loss = heat.sources()
        gain += np.bincount(cells, entering, count) - grid.net_outflow(deferred)
        loss += np.bincount(cells, conductance + np.maximum(flux, 0), count)
        self._gain.value, self._loss.value = gain / grid.volumes, loss / grid.volumes
        self._excess.value = 0.0  # nothing of the flow iteration's temperature is handed over
        with np.errstate(invalid="ignore"):  # FiPy divides 0 by 0 on the closed faces
            self._equation.solve(var=self._excess, solver=self._solver)
        change = self._excess.value - heat.excess.values
        heat.excess.values[:] = self._excess.value
        heat.excess.refresh(heat.diffusivity)
        return float(np.sqrt(np.mean(change**2)) / max(np.abs(heat.excess.values).max(), 1e-9))


def solve_steady(heat: Heat, tolerance: float) -> None:
    """Solve for the temperature in a steady flow, renewing the deferred terms until it settles."""
    equation = _Equation(heat)
    for _ in range(_MOST_SWEEPS):
        if equation.solve(heat.excess.deferred(heat.flux, heat.diffusivity)) < tolerance:
            return
    raise ConvergenceError(
        f"the temperature had not settled after {_MOST_SWEEPS} sweeps. {ANOTHER_MESH}"
    )


def solve_mean(heat: Heat, mean: Fields) -> Fields:
    """Solve the time-averaged equation, in which the heat that eddies carry is a known flow."""
    heat.carry(mean.arrays["face_flux"], mean.arrays["diffusivity"])
    heat.excess.values[:] = mean.arrays["excess"]
    deferred = mean.arrays["heat_flow"] - heat.implicit_flows()
    _Equation(heat).solve(deferred)
    arrays = Fields.of_heat(heat, mean.arrays).arrays
    return Fields(mean.domain, {**arrays, "heat_flow": heat.implicit_flows() + deferred})
