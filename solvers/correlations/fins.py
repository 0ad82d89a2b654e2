"""Plate fins of height H, thickness t, spacing b and flow length L. Units are SI."""

import math

import numpy as np
from numba.extending import register_jitable

from pvtherm.solvers.correlations.channel import Range
from pvtherm.solvers.properties.fluid import Number

RANGES = {"teertstra": Range(0.1, 100.0, "Re* 0.1 to 100; laminar, ducted, no bypass")}


def teertstra(re_star: Number, prandtl: float) -> Number:
    """Mean Nu = h b/k of forced flow between isothermal fins (Teertstra, Yovanovich and Culham).

    Re* = V b^2/(nu L), with V the mean speed between the fins. h refers to the inlet air, so it
    allows for the air's warming. It joins developed to developing laminar flow, without bypass,
    for Re* from 0.1 to 100. doi:10.1109/STHERM.1999.762426

    At Re* 10 and Pr 0.7 the two limits are 3.5 and 2.736, and (3.5^-3 + 2.736^-3)^(-1/3) is:

    >>> print(f"{teertstra(10.0, 0.7):.2f}")
    2.40
    """
    developed = re_star * prandtl / 2
    developing = 0.664 * np.sqrt(re_star) * np.cbrt(prandtl) * np.sqrt(1 + 3.65 / np.sqrt(re_star))
    return (developed**-3 + developing**-3) ** (-1 / 3)


@register_jitable
def fin_efficiency(h: float, height: float, thickness: float, conductivity: float) -> float:
    """tanh(mH)/(mH), with m^2 = 2 h/(k t): a thin straight fin, uniform h and an insulated tip.

    >>> print(f"{fin_efficiency(40.0, 0.05, 0.001, 200.0):.4f}")  # m = 20 /m, so tanh(1)
    0.7616
    """
    x = np.maximum(height * np.sqrt(2 * h / (conductivity * thickness)), 1e-9)
    return np.tanh(x) / x


@register_jitable
def fin_tip(h: float, height: float, thickness: float, conductivity: float) -> tuple[float, float]:
    """An insulated tip's excess over the base's, and the resistance that a load on it meets.

    They are 1/cosh(mH), and tanh(mH)/(k m) in m2 K/W of the tip's area.

    >>> print("{:.3f} {:.3g}".format(*fin_tip(40.0, 0.05, 0.001, 200.0)))  # mH = 1, k m = 4000
    0.648 0.00019
    """
    x = min(height * math.sqrt(2 * h / (conductivity * thickness)), 100.0)
    efficiency = fin_efficiency(h, height, thickness, conductivity)
    return 1 / math.cosh(x), efficiency * height / conductivity


def view_of_base(spacing: float, height: float) -> float:
    """The view factor from the opening between two fins to their base, by crossed strings.

    >>> print(f"{view_of_base(0.004, 0.003):.3f}")  # (diagonal - height)/spacing = (5 - 3)/4
    0.500
    """
    return math.hypot(1, height / spacing) - height / spacing


def fin_spacing(width: float, count: int, thickness: float) -> float:
    """The clear gap between `count` fins, of which two stand at the edges of the base, in m."""
    return (width - count * thickness) / (count - 1)


def effective_area(
    count: int, spacing: float, height: float, length: float, efficiency: float
) -> float:
    """The bare base plus both sides of every fin, these weighted by their efficiency, in m2."""
    return ((count - 1) * spacing + 2 * count * efficiency * height) * length
