"""The pressure's solver in three dimensions, where exact factors would be too large."""

import numpy as np
from scipy import sparse

from pvtherm.geometry.mesh import Floats
from pvtherm.solvers.errors import ConvergenceError

_STRONG = 0.5  # of a cell's strongest coupling; the usual choice in three dimensions


class Multigrid:
    """One V-cycle of classical algebraic multigrid (Ruge and Stueben 1987), on PyAMG's levels.

    The coarsening follows the strong couplings, and so copes with cells of any slenderness. Without
    its second pass a few errors hardly shrink; with it, a cycle leaves about a quarter of any.
    """

    def __init__(self, matrix: sparse.spmatrix) -> None:
        import pyamg

        if not np.isfinite(matrix.data).all():
            raise ConvergenceError("the flow diverged")
        self._levels = pyamg.ruge_stuben_solver(
            sparse.csr_matrix(matrix),
            CF=("RS", {"second_pass": True}),
            strength=("classical", {"theta": _STRONG}),
            presmoother=("gauss_seidel", {"sweep": "forward"}),
            postsmoother=("gauss_seidel", {"sweep": "backward"}),
            max_coarse=500,
            coarse_solver="splu",
        )

    def __call__(self, source: Floats, level: int = 0) -> Floats:
        """Nearly the solution. PyAMG's own cycle would also work out two residuals for nothing."""
        this, *coarser = self._levels.levels[level:]
        if not coarser:
            return np.asarray(self._levels.coarse_solver(this.A, source))
        x = np.zeros(len(source))
        this.presmoother(this.A, x, source)
        x += this.P @ self(this.R @ (source - this.A @ x), level + 1)
        this.postsmoother(this.A, x, source)
        return x
