"""Friction and heat transfer in smooth pipes and ducts, laminar to turbulent.

Re and Nu are on the hydraulic diameter, and friction factors are Darcy's.
"""

import numpy as np
from numba.extending import register_jitable

from pvtherm.solvers.correlations.channel import FRICTION_REYNOLDS, Array, Range

LAMINAR_REYNOLDS = 2300.0
TURBULENT_REYNOLDS = 4000.0
ROUND_NUSSELT, ROUND_FRICTION = 48 / 11, 64.0  # developed: Nu under a uniform flux, and f Re

RANGES = {
    "darcy_friction": Range(0.0, 1e5, "Re up to 1e5; interpolated from 2300 to 4000"),
    "gnielinski": Range(3e3, 5e6, "Re 3000 to 5e6, Pr 0.5 to 2000"),
}


@register_jitable
def turbulent_share(reynolds: float) -> float:
    """A weight that rises linearly from 0 to 1 through the transition, Re 2300 to 4000."""
    share = (reynolds - LAMINAR_REYNOLDS) / (TURBULENT_REYNOLDS - LAMINAR_REYNOLDS)
    return np.minimum(np.maximum(share, 0.0), 1.0)


@register_jitable
def darcy_friction(reynolds: float, laminar: float = ROUND_FRICTION) -> float:
    """Developed flow: `laminar`/Re, which is 64 in a pipe and 96 between plates, then Blasius.

    Blasius's 0.316 Re^(-1/4) holds up to Re 1e5. The transition is interpolated.

    >>> print(f"{darcy_friction(1e3):.4f} {darcy_friction(1e4):.4f}")  # 64/1000 and 0.316/10
    0.0640 0.0316
    """
    share = turbulent_share(reynolds)
    return (1 - share) * laminar / reynolds + share * 0.316 / np.sqrt(np.sqrt(reynolds))


@register_jitable
def apparent_friction(reynolds: float, length_over_diameter: float) -> float:
    """Mean friction between plates from a uniform inlet, with the momentum of the entrance.

    The short-duct limit, f Re = 13.76 (Re Dh/L)^(1/2), is joined to developed flow in squares.

    >>> print(f"{apparent_friction(1e3, 10.0):.4f}")  # (137.6^2 + 96^2)^(1/2)/1000
    0.1678
    """
    entrance = 13.76**2 / (reynolds * length_over_diameter)
    return np.sqrt(entrance + darcy_friction(reynolds, FRICTION_REYNOLDS) ** 2)


def heated_tube(graetz: Array, developed: float = ROUND_NUSSELT) -> Array:
    """Laminar Nu of a uniformly heated tube, on the mean of wall less bulk. Gz = Re Pr D/L.

    The local Nu is (Nu_developed^3 + 1 + (1.302 Gz^(1/3) - 1)^3)^(1/3), for a developed velocity
    (Gnielinski, VDI Heat Atlas, G1). Buoyancy, which stirs a sloping tube, is left out.

    >>> print(f"{heated_tube(100.0):.2f}")  # 1/mean(1/Nu), by SciPy's adaptive quadrature
    7.70
    """
    nodes, weights = np.polynomial.legendre.leggauss(24)
    root = (nodes + 1) / 2  # the cube root of the way along the tube
    entrance = 1.302 * np.cbrt(np.asarray(graetz))[..., None] / root - 1
    return 1 / ((developed**3 + 1 + entrance**3) ** (-1 / 3) @ (1.5 * weights * root**2))


@register_jitable
def gnielinski(reynolds: float, prandtl: float) -> float:
    """Nu of developed turbulent flow, for Re 3000 to 5e6 and Pr 0.5 to 2000 (Gnielinski).

    >>> print(f"{gnielinski(1e4, 5.0):.2f}")  # as ht 1.2's turbulent_Gnielinski, with Petukhov's f
    69.91
    """
    eighth = (0.79 * np.log(reynolds) - 1.64) ** -2.0 / 8
    damping = 1 + 12.7 * np.sqrt(eighth) * (prandtl ** (2 / 3) - 1)
    return eighth * (reynolds - 1000) * prandtl / damping
