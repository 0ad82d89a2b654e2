"""Plate fins of height H, thickness t, spacing b and flow length L."""

from typing import Any

import numpy as np
from numba.extending import register_jitable

from pvtherm.solvers.correlations.channel import Range

RANGES = {"teertstra": Range(0.1, 100.0, "Re* 0.1 to 100; laminar, ducted, no bypass")}


def teertstra(re_star: Any, prandtl: Any) -> Any:
    """Mean Nu = h b/k of forced flow between isothermal fins (Teertstra, Yovanovich and Culham).

    Re* = V b^2/(nu L), with V the mean speed between the fins. h refers to the inlet air, so it
    allows for the air's warming. It joins developed to developing laminar flow, without bypass.
    """
    developed = re_star * prandtl / 2
    developing = 0.664 * np.sqrt(re_star) * np.cbrt(prandtl) * np.sqrt(1 + 3.65 / np.sqrt(re_star))
    return (developed**-3 + developing**-3) ** (-1 / 3)


@register_jitable
def fin_efficiency(h: Any, height: float, thickness: float, conductivity: float) -> Any:
    """tanh(mH)/(mH), with m^2 = 2 h/(k t): a thin straight fin, uniform h and an insulated tip."""
    x = np.maximum(height * np.sqrt(2 * h / (conductivity * thickness)), 1e-9)
    return np.tanh(x) / x


def fin_spacing(width: float, count: int, thickness: float) -> float:
    """The clear gap between `count` fins, of which two stand at the edges of the base, in m."""
    return (width - count * thickness) / (count - 1)


def effective_area(
    count: int, spacing: float, height: float, length: float, efficiency: Any
) -> Any:
    """The bare base plus both sides of every fin, these weighted by their efficiency, in m2."""
    return ((count - 1) * spacing + 2 * count * efficiency * height) * length
