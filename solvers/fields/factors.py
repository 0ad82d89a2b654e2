"""Exact solvers of diagonally dominant systems, from SciPy's LU."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.linalg import SuperLU, splu

from pvtherm.geometry.mesh import Floats, Indices
from pvtherm.solvers.compiled import kernel
from pvtherm.solvers.errors import ConvergenceError
from pvtherm.solvers.fields.grid import Grid
from pvtherm.solvers.fields.multigrid import Multigrid

Triangle = tuple[NDArray[np.uint32], NDArray[np.uint32], Floats]


def pressure_solver(grid: Grid, diagonal: Floats, coupling: Floats) -> Callable[[Floats], Floats]:
    """The solver of a symmetric `System`: exact in a plane, and a cycle of multigrid in space."""
    if grid.dimensions == 2:
        return Factors(grid, diagonal, coupling)
    return Multigrid(_matrix(grid, np.arange(len(diagonal)), diagonal, coupling, None))


def _matrix(
    grid: Grid, places: Indices, diagonal: Floats, upper: Floats, lower: Floats | None
) -> sparse.csc_matrix:
    """The matrix, with each cell's equation and unknown in their given place."""
    owner, neighbour = places[grid.faces.owner[: grid.inner]], places[grid.faces.neighbour]
    rows = np.concatenate([places, owner, neighbour])
    columns = np.concatenate([places, neighbour, owner])
    values = np.concatenate([diagonal, -upper, -(upper if lower is None else lower)])
    return sparse.csc_matrix((values, (rows, columns)))


def dominant_lu(matrix: sparse.csc_matrix, ordering: str = "MMD_AT_PLUS_A") -> SuperLU:
    """Factorise a diagonally dominant matrix of symmetric pattern, which needs no pivoting."""
    try:
        return splu(
            matrix,
            permc_spec=ordering,
            diag_pivot_thresh=0,
            relax=1,
            panel_size=2,
            options={"SymmetricMode": True},
        )
    except RuntimeError as error:
        raise ConvergenceError("the flow diverged") from error


class Factors:
    """The factors L D U of a `System`'s matrix, which is symmetric unless `lower` is given.

    They are used many times, and a compiled substitution is three times as quick as SciPy's.
    Single precision would not do: the mass that it loses spoils the heat of a long channel.
    """

    def __init__(
        self, grid: Grid, diagonal: Floats, upper: Floats, lower: Floats | None = None
    ) -> None:
        place = grid.memo.elimination_order
        cells = np.arange(len(diagonal)) if place is None else place
        matrix = _matrix(grid, cells, diagonal, upper, lower)
        factors = dominant_lu(matrix) if place is None else dominant_lu(matrix, "NATURAL")
        self._place = grid.memo.elimination_order = factors.perm_c[cells].astype(np.intp)
        self._pivots = factors.U.diagonal()
        self._below = _off_diagonal(factors.L)
        self._above = (
            self._below if lower is None else _off_diagonal(factors.U.tocsr(), self._pivots)
        )

    def __call__(self, source: Floats) -> Floats:
        """The solution."""
        x = np.empty(len(source))
        x[self._place] = source
        _substitute(self._below, self._pivots, self._above, x)
        return x[self._place]


def _off_diagonal(matrix: sparse.spmatrix, pivots: Floats | None = None) -> Triangle:
    """The columns of L, or the rows of U over their pivots, with zero on the diagonal."""
    line = np.repeat(np.arange(matrix.shape[0]), np.diff(matrix.indptr))
    entries = np.where(matrix.indices == line, 0.0, matrix.data)
    entries = entries if pivots is None else entries / pivots[line]
    starts, places = (x.astype(np.uint32) for x in (matrix.indptr, matrix.indices))
    return starts, places, entries


@kernel
def _substitute(below: Triangle, pivots: Floats, above: Triangle, x: Floats) -> None:
    starts, places, entries = below
    for column in range(len(x)):
        known = x[column]
        for i in range(starts[column], starts[column + 1]):
            x[places[i]] -= entries[i] * known
    starts, places, entries = above
    for row in range(len(x) - 1, -1, -1):
        total = x[row] / pivots[row]
        for i in range(starts[row], starts[row + 1]):
            total -= entries[i] * x[places[i]]
        x[row] = total
