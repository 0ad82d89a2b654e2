"""What a benchmark finds: results beside their references, and curves to draw."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from pvtherm.solvers.richardson import FORMAL_ORDER

LEAST_ORDER = 1.8


@dataclass(frozen=True)
class Check:
    """A result beside its reference. Without a `tolerance` it is reported, and not judged.

    `error` and `tolerance` are fractions, or for an order of accuracy plain differences.
    """

    quantity: str
    reference: float
    result: float
    error: float
    tolerance: float | None
    is_order: bool = False

    @property
    def verdict(self) -> Literal["pass", "miss", "info"]:
        """An order may exceed its reference freely. A result that is no number always misses."""
        if not np.isfinite(self.error):
            return "miss"
        if self.tolerance is None:
            return "info"
        excess = -self.error if self.is_order else abs(self.error)
        return "pass" if excess <= self.tolerance else "miss"

    def entry(self) -> dict[str, Any]:
        """The check as it is saved and shown."""
        if self.tolerance is None:
            allowed = "none"
        elif self.is_order:
            allowed = f">= {self.reference - self.tolerance:g}"
        else:
            allowed = f"{100 * self.tolerance:g} %"
        return {
            "quantity": self.quantity,
            "reference": float(self.reference),
            "result": float(self.result),
            "error": float(self.error),
            "tolerance": self.tolerance,
            "verdict": self.verdict,
            "error_text": f"{self.error:+.2f}" if self.is_order else f"{100 * self.error:+.2f} %",
            "tolerance_text": allowed,
        }


def relative(quantity: str, reference: float, result: float, tolerance: float | None) -> Check:
    """Require a result to be within a fraction of its reference."""
    return Check(quantity, reference, result, result / reference - 1, tolerance)


def worst(
    quantity: str,
    references: ArrayLike,
    results: ArrayLike,
    tolerance: float | None,
    scale: float | None = None,
) -> Check:
    """Require every point of a curve to be within a fraction of its reference, or of `scale`."""
    wanted, found = np.broadcast_arrays(references, results)
    errors = (found - wanted) / (scale or wanted)
    at = np.argmax(np.abs(errors))  # which picks a NaN, if there is one
    return Check(quantity, wanted[at], found[at], errors[at], tolerance)


def second_order(quantity: str, sizes: Sequence[float], errors: Sequence[float]) -> Check:
    """Require order 2 of the error against cell or step size, between the two finest."""
    order = np.log(errors[-2] / errors[-1]) / np.log(sizes[-2] / sizes[-1])
    slack = round(FORMAL_ORDER - LEAST_ORDER, 9)
    return Check(quantity, FORMAL_ORDER, order, order - FORMAL_ORDER, slack, is_order=True)


@dataclass(frozen=True)
class Series:
    """One line of a chart, or with `markers` a set of points."""

    name: str
    x: ArrayLike
    y: ArrayLike
    markers: bool = False


@dataclass(frozen=True)
class Chart:
    """Curves on common axes, which `log` makes both logarithmic."""

    title: str
    x_label: str
    y_label: str
    series: Sequence[Series]
    log: bool = False


@dataclass
class Findings:
    """Everything that one benchmark reports. `comparisons` come from `comparison.compare`."""

    checks: list[Check] = field(default_factory=list)
    charts: list[Chart] = field(default_factory=list)
    comparisons: list[dict[str, Any]] = field(default_factory=list)
