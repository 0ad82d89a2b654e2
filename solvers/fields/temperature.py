"""FiPy's solution of the conduction and convection equation: the temperature that is reported.

FiPy assembles and solves upwind convection and diffusion on the whole mesh. It knows neither
limited second-order convection nor non-orthogonal diffusion, so both enter as a deferred source.
The few faces that join the two sides of a repeating mesh are added to FiPy's matrix.
"""

import gc
from collections.abc import Callable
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

Inverse = Callable[[Floats], Floats]


def _solver(grid: Grid, seam: sparse.spmatrix) -> Any:
    """FiPy's solver, with another way to invert its matrix. It keeps the inverse.

    In a plane that is LU without the pivoting, which makes it five times as slow on this matrix.
    """
    from fipy.solvers.scipy import LinearLUSolver

    class Solver(LinearLUSolver):
        def _solve_(self, matrix: Any, x: Floats, source: Floats) -> Floats:
            if grid.dimensions == 2:
                self.inverse: Inverse = dominant_lu((matrix + seam).tocsc()).solve
            else:
                self.inverse = _iterative(grid, matrix)
            x[:] = self.inverse(source)
            return x

    return Solver()


def _iterative(grid: Grid, matrix: sparse.spmatrix) -> Inverse:
    """BiCGStab with DILU, scaled so that small and large cells count alike."""
    owner, neighbour, diagonal = grid.faces.owner, grid.faces.neighbour, matrix.diagonal()
    upper = -np.ravel(matrix[owner[: grid.inner], neighbour])
    lower = -np.ravel(matrix[neighbour, owner[: grid.inner]])
    dilu = linear.preconditioner(linear.System(owner, neighbour, diagonal, upper, lower, diagonal))
    near = LinearOperator(matrix.shape, lambda r: dilu(r * diagonal), dtype=float)
    scaled, last = sparse.diags(1 / diagonal) @ matrix, np.zeros(len(diagonal))

    def inverse(source: Floats) -> Floats:
        x, failed = bicgstab(scaled, source / diagonal, last, rtol=_RESIDUAL, maxiter=2000, M=near)
        if failed:
            raise ConvergenceError(f"the temperature was not found. {ANOTHER_MESH}")
        last[:] = x  # the best start for the next sweep
        return np.asarray(x)

    return inverse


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


def _solve_with_fipy(heat: Heat, gain: Floats, loss: Floats) -> tuple[Floats, Inverse]:
    """The excess where each cell gains `gain - loss * excess`; and the solver for another gain."""
    fipy = import_fipy()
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

    # Nothing of the flow iteration's temperature is handed over.
    excess = fipy.CellVariable(mesh=mesh, value=0.0)
    convection = fipy.UpwindConvectionTerm(fipy.FaceVariable(mesh, rank=1, value=velocity))
    conduction = fipy.DiffusionTerm(fipy.FaceVariable(mesh, value=diffusivity))
    sink = fipy.ImplicitSourceTerm(fipy.CellVariable(mesh=mesh, value=loss / grid.volumes))
    source = fipy.CellVariable(mesh=mesh, value=gain / grid.volumes)
    solver = _solver(grid, _across(heat, seam[seam < heat.grid.inner]))
    with np.errstate(invalid="ignore"):  # FiPy divides 0 by 0 on the closed faces
        (convection + sink == conduction + source).solve(var=excess, solver=solver)
    inverse, in_fipy = solver.inverse, np.asarray(mesh.cellVolumes) / grid.volumes
    return np.array(excess.value), lambda other_gain: inverse(other_gain * in_fipy)


def _solution(heat: Heat, gain: Floats, loss: Floats) -> Floats:
    """Assembling costs FiPy far more than solving, so its matrix serves until that changes."""
    memo, terms = heat.grid.memo, np.concatenate([heat.flux, heat.diffusivity, loss])
    if memo.temperature and np.array_equal(terms, memo.temperature[0]):
        return memo.temperature[1](gain)
    memo.temperature = None
    excess, inverse = _solve_with_fipy(heat, gain, loss)
    memo.temperature = terms, inverse
    return excess


def _sweep(heat: Heat, deferred: Floats) -> float:
    """Solve with this deferred face flow; return the rms change over the largest excess."""
    grid = heat.grid
    condition, flux = heat.excess.condition, heat.flux[grid.boundary]
    cells, count = grid.faces.owner[grid.boundary], len(grid.volumes)
    conductance = condition.fixed * (heat.diffusivity * grid.faces.reach)[grid.boundary]
    entering = (conductance + np.maximum(-flux, 0)) * condition.value
    entering += (1 - condition.fixed) * condition.inflow
    gain, loss = heat.sources()
    gain += np.bincount(cells, entering, count) - grid.net_outflow(deferred)
    loss += np.bincount(cells, conductance + np.maximum(flux, 0), count)
    excess = _solution(heat, gain, loss)
    change = excess - heat.excess.values
    heat.excess.values[:] = excess
    heat.excess.refresh(heat.diffusivity)
    return float(np.sqrt(np.mean(change**2)) / max(np.abs(excess).max(), 1e-9))


def solve_steady(heat: Heat, tolerance: float) -> None:
    """Solve for the temperature in a steady flow, renewing the deferred terms until it settles."""
    for _ in range(_MOST_SWEEPS):
        if _sweep(heat, heat.excess.deferred(heat.flux, heat.diffusivity)) < tolerance:
            return
    raise ConvergenceError(
        f"the temperature had not settled after {_MOST_SWEEPS} sweeps. {ANOTHER_MESH}"
    )


def solve_mean(heat: Heat, mean: Fields) -> Fields:
    """Solve the time-averaged equation, in which the heat that eddies carry is a known flow."""
    heat.carry(mean.arrays["face_flux"], mean.arrays["diffusivity"])
    heat.excess.values[:] = mean.arrays["excess"]
    deferred = mean.arrays["heat_flow"] - heat.implicit_flows()
    _sweep(heat, deferred)
    arrays = Fields.of_heat(heat, mean.arrays).arrays
    return Fields(mean.domain, {**arrays, "heat_flow": heat.implicit_flows() + deferred})
