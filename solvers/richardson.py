"""Discretisation error from three meshes: observed order and the grid convergence index."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

FORMAL_ORDER = 2.0


@dataclass(frozen=True)
class GridConvergence:
    """What three meshes say of one quantity. `indices` are fractions, one for each mesh."""

    order: float | None  # None where the values do not converge monotonically
    extrapolated: float
    indices: tuple[float, ...]


def grid_convergence(values: Sequence[float], ratio: float, floor: float = 0.0) -> GridConvergence:
    """Roache's index for values on a coarse, a middle and a fine mesh, each `ratio` times finer.

    A value's index is its distance from the extrapolated one times a safety factor of 1.25,
    relative to itself or to `floor`. The extrapolation takes the observed order within 1 to 2.
    Values that oscillate or drift apart give no order; their index is three times their spread.
    """
    coarse, middle, fine = values
    first, second = middle - coarse, fine - middle
    scales = [max(abs(value), floor, 1e-300) for value in values]
    if first * second <= 0 or abs(second) >= abs(first):
        spread = max(values) - min(values)
        return GridConvergence(None, fine, tuple(3 * spread / scale for scale in scales))
    order = math.log(first / second) / math.log(ratio)
    limit = fine + second / (ratio ** min(max(order, 1.0), FORMAL_ORDER) - 1)
    indices = (1.25 * abs(limit - v) / scale for v, scale in zip(values, scales, strict=True))
    return GridConvergence(order, limit, tuple(indices))
