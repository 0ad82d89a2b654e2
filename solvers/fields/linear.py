"""Sparse systems stored by face, and their iterative solvers.

The transport equations need only a rough solution at each outer iteration, for which a compiled
incomplete factorisation costs a small part of a general library's set-up.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pvtherm.geometry.mesh import Floats
from pvtherm.solvers.compiled import kernel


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


def preconditioner(system: System) -> Callable[[Floats], Floats]:
    """The DILU approximation to the inverse of a system's matrix."""
    return partial(_precondition, system, _inverse_pivots(system))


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


def solve(
    system: System,
    x: Floats,
    reduction: float,
    limit: int = 30,
    near: Callable[[Floats], Floats] | None = None,
) -> None:
    """Improve `x` in place until the residual has fallen by `reduction`, in `limit` steps at most.

    Generalised conjugate residuals (Eisenstat, Elman and Schultz 1983) with DILU, on rows scaled
    by their pivots so that small and large cells count alike. The residual never grows. The
    exact solver of a system that is `near` this one takes the place of DILU.
    """
    inverse = _inverse_pivots(system)
    residual = system.source - _multiply(system, x)
    scaled = residual * inverse
    target = reduction**2 * (scaled @ scaled)
    earlier: list[tuple[Floats, Floats, float]] = []
    for _ in range(limit):
        direction = near(residual) if near else _precondition(system, inverse, residual)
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
