"""First guesses, made from the fields of another flow or another mesh."""

import numpy as np
from scipy.spatial import cKDTree

from pvtherm.geometry.mesh import Floats
from pvtherm.solvers.fields.domain import Domain
from pvtherm.solvers.fields.grid import Grid
from pvtherm.solvers.fields.solution import Fields
from pvtherm.solvers.fields.transport import gradient

_SPEED_POWERS = {"u": 1, "v": 1, "w": 1, "flux": 1, "omega": 1, "pressure": 2, "k": 2}


def scaled(fields: Fields, speed: float, excess: float = 1.0) -> Fields:
    """A first guess for a flow that is `speed` times as fast and `excess` times as warm."""
    factors = {name: speed**power for name, power in _SPEED_POWERS.items()} | {"excess": excess}
    arrays = {name: x * factors[name] for name, x in fields.arrays.items() if name in factors}
    return Fields(fields.domain, arrays)


def carried_over(start: Fields, new: Domain) -> dict[str, Floats]:
    """First values on a new domain, from the nearest cell of `start` and its gradient."""
    old = start.domain
    arrays = {name: x for name, x in start.arrays.items() if name in (*_SPEED_POWERS, "excess")}
    if old.problem.mesh is new.problem.mesh:
        return arrays
    nearest = cKDTree(old.fluid.centres).query(new.fluid.centres)[1]
    offsets = new.fluid.centres - old.fluid.centres[nearest]
    carried = {}
    for name in arrays.keys() - {"flux"}:
        positive = name in ("k", "omega")
        values = np.log(arrays[name]) if positive else arrays[name][: old.wet]
        values = _extrapolated(old.fluid, values, nearest, offsets)
        carried[name] = np.exp(values) if positive else values
    if new.problem.solids:
        solid = cKDTree(old.whole.centres).query(new.whole.centres[new.wet :])[1]
        carried["excess"] = np.concatenate([carried["excess"], arrays["excess"][solid]])
    return carried


def _extrapolated(grid: Grid, values: Floats, cells: np.ndarray, offsets: Floats) -> Floats:
    """Values at `offsets` from some cells, kept within the range of those cells' neighbours."""
    slope = gradient(grid.faces, values, values[grid.faces.owner[grid.boundary]])
    pair = grid.faces.owner[: grid.inner], grid.faces.neighbour
    least, most = values.copy(), values.copy()
    for cell, other in (pair, pair[::-1]):
        np.minimum.at(least, cell, values[other])
        np.maximum.at(most, cell, values[other])
    return np.clip(values[cells] + (slope[cells] * offsets).sum(1), least[cells], most[cells])
