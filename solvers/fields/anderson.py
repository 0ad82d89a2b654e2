"""Anderson acceleration of the steady iteration (Walker and Ni 2011).

Mixing recent iterates so as to cancel their changes speeds up slow modes, and damps the
oscillations that a plain iteration can keep up for ever around a steady state.
"""

import numpy as np

from pvtherm.geometry.mesh import Floats
from pvtherm.solvers.fields.state import State

_DEPTH = 12
_TURBULENCE_WEIGHT = 0.15  # of ln k and ln omega, against velocity and temperature


class Anderson:
    """Keeps the last few iterates of a state, and replaces the newest by their best mixture."""

    def __init__(self, state: State) -> None:
        self._state = state
        speed = state.problem.speed
        self._weights = dict.fromkeys(state.flow.components, 1 / speed)
        self._left_out = {"slip", "excess"} if state.passive else {"slip"}
        if not state.passive:
            self._weights["excess"] = 1 / state.temperature_scale()
        # k and omega are mixed as logarithms, above an offset, to keep them positive.
        self._offsets = {"k": 1e-4 * speed**2, "omega": 0.0} if state.turbulence else {}
        self._weights |= dict.fromkeys(self._offsets, _TURBULENCE_WEIGHT)
        self._start = self._read()
        self._iterates = {name: np.zeros((_DEPTH, len(x))) for name, x in self._start.items()}
        self._changes = np.zeros(
            (_DEPTH, sum(len(self._start[name]) for name in self._weights)), np.float32
        )
        self._products = np.zeros((_DEPTH, _DEPTH))
        self._count = 0

    def _read(self) -> dict[str, Floats]:
        return {
            name: np.log(x + self._offsets[name]) if name in self._offsets else x.copy()
            for name, x in self._state.unknowns().items()
            if name not in self._left_out
        }

    def mix(self) -> None:
        """Record where the iterations since the last call have led, and move the state."""
        now, slot = self._read(), self._count % _DEPTH
        self._count += 1
        kept = min(self._count, _DEPTH)
        for name, x in now.items():
            self._iterates[name][slot] = x
        self._changes[slot] = np.concatenate(
            [(now[name] - self._start[name]) * weight for name, weight in self._weights.items()]
        )
        self._products[slot] = self._products[:, slot] = self._changes @ self._changes[slot]
        products = self._products[:kept, :kept]
        damped = products + np.diag(1e-5 * products.diagonal() + 1e-300)
        shares = np.linalg.solve(damped, np.ones(kept))
        shares /= shares.sum()
        mixed = {name: shares @ past[:kept] for name, past in self._iterates.items()}
        for name, offset in self._offsets.items():
            latest = self._state.unknowns()[name]
            mixed[name] = (np.exp(mixed[name]) - offset).clip(latest / 3, latest * 3)
        self._state.load(mixed)
        self._start = self._read()
