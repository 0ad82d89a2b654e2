"""When a solve counts as finished."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal


@dataclass(frozen=True)
class Control:
    """How to solve. "auto" seeks a steady state, and averages over time if it finds none.

    A steady state has a `residual` (the rms change of velocity and temperature in one iteration,
    over their scales) below this one, and monitored values that stay within the fraction `drift`.
    An iteration that wavers instead gives its mean, if no value strays from that by over `swing`.
    It counts as wavering once it has stalled, or has taken `search` iterations.
    A time average stops once its 95 % interval is within the fraction `precision`. A value
    smaller than its entry in `floors` is judged against that floor.

    `window` and `duration` are in units of the problem's length over its speed: the span of one
    batch of the average, and the longest run. `courant` limits the time step in the worst cell.
    `frames` instants are kept from the last two windows. `turbulent_prandtl` overrides the
    problem's.
    """

    mode: Literal["auto", "steady", "unsteady"] = "auto"
    residual: float = 5e-5
    drift: float = 1e-3
    swing: float = 0.05
    iterations: int = 1200
    search: int | None = None
    floors: Mapping[str, float] = field(default_factory=dict)
    precision: float = 0.01
    window: float = 5.0
    duration: float = 150.0
    courant: float = 5.0
    frames: int = 0
    turbulent_prandtl: float | None = None

    def scale(self, name: str, value: float) -> float:
        """The size against which changes in a monitored value are judged."""
        return max(abs(value), self.floors.get(name, 1e-300))
