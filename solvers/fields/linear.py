"""Sparse systems stored by face, and their solvers.

The transport equations need only a rough solution at each outer iteration, for which a compiled
incomplete factorisation costs a small part of a general library's set-up. The pressure needs an
exact one, and takes SciPy's LU.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.linalg import splu

from pvtherm.geometry.mesh import Floats
from pvtherm.solvers.compiled import kernel
from pvtherm.solvers.errors import ConvergenceError
from pvtherm.solvers.fields.grid import Faces


class System(NamedTuple):
    """`diagonal * x - sum(coupling * x of the adjacent cell) = source`, with couplings >= 0."""

    owner: NDArray[np.uint32]
    neighbour: NDArray[np.uint32]
    diagonal: Floats
    upper: Floats  # the neighbour's coupling in the owner's row
    lower: Floats  # the owner's coupling in the neighbour's row
    source: Floats


@kernel
def _multiply(system: System, x: Floats) -> Floats:
    owner, neighbour, diagonal, upper, lower, _ = system
    product = np.empty(len(x))
    for c in range(len(x)):
        product[c] = diagonal[c] * x[c]
    for f in range(len(neighbour)):
        product[owner[f]] -= upper[f] * x[neighbour[f]]
        product[neighbour[f]] -= lower[f] * x[owner[f]]
    return product


@kernel
def _inverse_pivots(system: System) -> Floats:
    """The diagonal incomplete LU factorisation (DILU)."""
    owner, neighbour, diagonal, upper, lower, _ = system
    pivots = np.empty(len(diagonal))
    for c in range(len(diagonal)):
        pivots[c] = diagonal[c]
    for f in range(len(neighbour)):
        pivots[neighbour[f]] -= upper[f] * lower[f] / pivots[owner[f]]
    for c in range(len(diagonal)):
        pivots[c] = 1 / pivots[c]
    return pivots


@kernel
def _precondition(system: System, inverse: Floats, residual: Floats) -> Floats:
    owner, neighbour, _, upper, lower, _ = system
    x = np.empty(len(residual))
    for c in range(len(x)):
        x[c] = inverse[c] * residual[c]
    for f in range(len(neighbour)):
        x[neighbour[f]] += inverse[neighbour[f]] * lower[f] * x[owner[f]]
    for f in range(len(neighbour) - 1, -1, -1):
        x[owner[f]] += inverse[owner[f]] * upper[f] * x[neighbour[f]]
    return x


def smooth(system: System, x: Floats, sweeps: int) -> None:
    """Improve `x` in place by DILU sweeps. It stays positive if the source is positive."""
    _sweep(system, _inverse_pivots(system), x, sweeps)


@kernel
def _sweep(system: System, inverse: Floats, x: Floats, sweeps: int) -> None:
    """Eisenstat's (1981) form: with y = (pivots - upper) x, a sweep needs no residual."""
    owner, neighbour, diagonal, upper, lower, source = system
    up, down = np.empty(len(neighbour)), np.empty(len(neighbour))
    y, step = np.empty(len(x)), np.empty(len(x))
    for c in range(len(x)):
        y[c] = x[c]
    for f in range(len(neighbour)):
        up[f], down[f] = upper[f] * inverse[owner[f]], lower[f] * inverse[neighbour[f]]
        y[owner[f]] -= up[f] * x[neighbour[f]]
    for _ in range(sweeps):
        for c in range(len(x)):
            step[c] = inverse[c] * (source[c] - diagonal[c] * x[c]) + 2 * x[c] - y[c]
        for f in range(len(neighbour)):
            step[neighbour[f]] += down[f] * step[owner[f]]
        for c in range(len(x)):
            y[c] += step[c] - x[c]
            x[c] = y[c]
        for f in range(len(neighbour) - 1, -1, -1):
            x[owner[f]] += up[f] * x[neighbour[f]]


def solve(system: System, x: Floats, reduction: float, limit: int = 30) -> None:
    """Improve `x` in place until the residual has fallen by `reduction`, in `limit` steps at most.

    Generalised conjugate residuals (Eisenstat, Elman and Schultz 1983) with DILU, on rows scaled
    by their pivots so that small and large cells count alike. The residual never grows.
    """
    inverse = _inverse_pivots(system)
    residual = system.source - _multiply(system, x)
    scaled = residual * inverse
    target = reduction**2 * (scaled @ scaled)
    earlier: list[tuple[Floats, Floats, float]] = []
    for _ in range(limit):
        direction = _precondition(system, inverse, residual)
        image = _multiply(system, direction) * inverse
        for old_direction, old_image, old_norm in earlier[-8:]:
            overlap = (image @ old_image) / old_norm
            image -= overlap * old_image
            direction -= overlap * old_direction
        norm = float(image @ image)
        if not norm > 0:
            return
        length = (scaled @ image) / norm
        x += length * direction
        scaled -= length * image
        if scaled @ scaled <= target:
            return
        residual = scaled / inverse
        earlier.append((direction, image, norm))


class Factors:
    """Exact factors, L D L', of a symmetric and diagonally dominant system."""

    def __init__(self, faces: Faces, diagonal: Floats, coupling: Floats) -> None:
        cells, owner = np.arange(len(diagonal)), faces.owner[: len(coupling)]
        rows = np.concatenate([cells, owner, faces.neighbour])
        columns = np.concatenate([cells, faces.neighbour, owner])
        values = np.concatenate([diagonal, -coupling, -coupling])
        try:
            factors = splu(
                sparse.csc_matrix((values, (rows, columns))),
                permc_spec="MMD_AT_PLUS_A",
                diag_pivot_thresh=0,
                relax=1,
                panel_size=2,
                options={"SymmetricMode": True},
            )
        except RuntimeError as error:
            raise ConvergenceError("the flow diverged") from error
        lower, self._place = factors.L, factors.perm_c.astype(np.intp)
        starts, below = (x.astype(np.uint32) for x in (lower.indptr, lower.indices))
        entries = lower.data * (below != np.repeat(cells, np.diff(starts)))  # without the diagonal
        self._terms = starts, below, entries, factors.U.diagonal()

    def solve(self, source: Floats) -> Floats:
        """The solution. Using the symmetry makes this three times as quick as SciPy's own."""
        x = np.empty(len(source))
        x[self._place] = source
        _substitute(*self._terms, x)
        return x[self._place]


@kernel
def _substitute(
    starts: NDArray[np.uint32], rows: NDArray[np.uint32], entries: Floats, pivots: Floats, x: Floats
) -> None:
    for column in range(len(x)):
        known = x[column]
        for i in range(starts[column], starts[column + 1]):
            x[rows[i]] -= entries[i] * known
    for column in range(len(x) - 1, -1, -1):
        total = x[column] / pivots[column]
        for i in range(starts[column], starts[column + 1]):
            total -= entries[i] * x[rows[i]]
        x[column] = total
