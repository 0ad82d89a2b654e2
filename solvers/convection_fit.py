"""A smooth law for one face's Nusselt number, through a few field runs.

    Nu = (Nu_forced^3 + Nu_calm^3)^(1/3) * interaction

Nu_forced(Re) passes through the runs without buoyancy. Nu_calm = C |Ra|^m comes from the runs in
the lightest wind, with its own C for a panel colder than the air. Buoyancy may help the wind or
oppose it, so the interaction, a function of the Richardson number, takes the law through every
other run. It is 1 in forced and in calm conditions.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.interpolate import CubicSpline, PchipInterpolator

from pvtherm.solvers.correlations.natural import mixed

Array = NDArray[np.float64]

_CONDUCTION = 0.68  # Nu without any flow: Churchill and Chu's limit
_EXPONENTS = (1 / 5, 1 / 3)  # of Ra, from a stable level plate to turbulent flow


@dataclass(frozen=True)
class Run:
    """One face in one field run. Ra is 0 without buoyancy, and negative for a cold panel."""

    reynolds: float
    rayleigh: float
    nusselt: float


class FaceLaw:
    """The law of one face, from its runs with the wind on each side.

    Each side needs runs without buoyancy at two or more speeds. Among all the runs, a cold one
    and two warm ones, alike in Richardson number but not in Ra, stand for calm air. `crossover`
    is a |Ra|/Re^2 at which wind and buoyancy matter alike.
    """

    def __init__(self, runs: Mapping[str, Sequence[Run]], crossover: float) -> None:
        self._crossover = crossover
        self._forced = {side: _forced_curve(own) for side, own in runs.items()}
        every = [run for own in runs.values() for run in own]
        (warm, *_, mild), (cold, *_) = _calmest(every, 1), _calmest(every, -1)
        slope = np.log(warm.nusselt / mild.nusselt) / np.log(warm.rayleigh / mild.rayleigh)
        self.exponent = float(np.clip(slope, *_EXPONENTS))
        self._warm, self._cold = (
            run.nusselt / abs(run.rayleigh) ** self.exponent for run in (warm, cold)
        )
        self._interaction = {side: self._interpolate(side, own) for side, own in runs.items()}

    def __call__(self, side: str, reynolds: ArrayLike, rayleigh: ArrayLike) -> Array:
        """Nu for any Re >= 0 and any signed Ra."""
        re, ra = np.asarray(reynolds, float), np.asarray(rayleigh, float)
        return self._blend(side, re, ra) * np.exp(self._interaction[side](self._share(re, ra)))

    def _blend(self, side: str, reynolds: Array, rayleigh: Array) -> Array:
        curve, x = self._forced[side], np.log(np.maximum(reynolds, 1e-300))
        within = np.clip(x, curve.x[0], curve.x[-1])  # a power law beyond the runs
        forced = np.exp(curve(within) + curve(within, 1) * (x - within))
        calm = np.where(rayleigh < 0, self._cold, self._warm) * np.abs(rayleigh) ** self.exponent
        return mixed(forced, np.hypot(calm, _CONDUCTION))

    def _share(self, reynolds: Array, rayleigh: Array) -> Array:
        """Buoyancy's share: 0 in forced flow, and +1 or -1 in calm air."""
        return rayleigh / (np.abs(rayleigh) + self._crossover * reynolds**2 + 1e-300)

    def _interpolate(self, side: str, runs: Sequence[Run]) -> PchipInterpolator:
        knots = {-1.0: 0.0, 0.0: 0.0, 1.0: 0.0}
        for run in sorted(runs, key=lambda run: -abs(run.rayleigh)):
            re, ra = np.asarray(run.reynolds), np.asarray(run.rayleigh)
            misfit = float(np.log(run.nusselt / self._blend(side, re, ra)))
            knots.setdefault(round(float(self._share(re, ra)), 6), misfit)
        return PchipInterpolator(*zip(*sorted(knots.items()), strict=True))


def _forced_curve(runs: Sequence[Run]) -> CubicSpline:
    """ln Nu against ln Re."""
    x, y = np.log(sorted((run.reynolds, run.nusselt) for run in runs if run.rayleigh == 0)).T
    return CubicSpline(x, y, bc_type="natural")


def _calmest(runs: Sequence[Run], sign: int) -> list[Run]:
    """The warm or cold runs of highest Richardson number, the greater Ra first."""
    richardson = {run: sign * run.rayleigh / run.reynolds**2 for run in runs}
    calm = [run for run in runs if richardson[run] > 0.99 * max(richardson.values())]
    return sorted(calm, key=lambda run: -abs(run.rayleigh))
