"""Natural convection from an isolated plate. Nu and Ra are on the plate's length up the slope."""

import numpy as np
from numba.extending import register_jitable
from numpy.typing import ArrayLike

from pvtherm.solvers.properties.fluid import Array, Number


@register_jitable
def churchill_chu(rayleigh: Number, prandtl: float) -> Number:
    """Mean Nu of an isothermal vertical plate, for Ra from 0.1 to 1e12 (Churchill and Chu 1975).

    Nu = [0.825 + 0.387 Ra^(1/6) / (1 + (0.492/Pr)^(9/16))^(8/27)]^2. The sign of Ra is ignored.
    Callable from numba. doi:10.1016/0017-9310(75)90243-4

    Incropera's fire screen (example 9.2) has Nu = 147:

    >>> print(f"{churchill_chu(1.813e9, 0.69):.0f}")
    147
    """
    prandtl_factor = (1.0 + (0.492 / prandtl) ** (9 / 16)) ** (8 / 27)
    return (0.825 + 0.387 * np.abs(rayleigh) ** (1 / 6) / prandtl_factor) ** 2


def inclined_plate(rayleigh: ArrayLike, prandtl: float, tilt: float, upper: bool) -> Array:
    """Mean Nu of the upper or lower face of a plate at `tilt` degrees from horizontal.

    Ra is positive for a plate warmer than the air. Either face takes Churchill-Chu with the part of
    gravity along the slope. Where plumes can leave the face (warm and facing up, or cold and
    facing down) the turbulent horizontal-plate law, 0.15 Ra^(1/3), applies if it is larger.
    Elsewhere the stable horizontal-plate law, 0.58 Ra^(1/5), is the floor for a level plate.

    The turbulent law is Lloyd and Moran's (1974), doi:10.1115/1.3450224. For a level plate:

    >>> print(f"{inclined_plate(1e9, 0.71, 0.0, upper=True):.1f}")  # 0.15 x 1000
    150.0
    >>> print(f"{inclined_plate(1e10, 0.71, 0.0, upper=False):.1f}")  # 0.58 x 100
    58.0
    """
    signed = np.asarray(rayleigh, dtype=float)
    angle = np.radians(tilt)
    along = churchill_chu(signed * np.sin(angle), prandtl)
    across = np.abs(signed * np.cos(angle))
    plumes_leave = (signed > 0) == upper
    return np.maximum(along, np.where(plumes_leave, 0.15 * np.cbrt(across), 0.58 * across**0.2))


def mixed(forced: ArrayLike, natural: ArrayLike) -> Array:
    """Forced and natural convection together: the cube root of the sum of their cubes.

    >>> print(f"{mixed(3.0, 4.0):.3f}")  # 91^(1/3)
    4.498
    """
    return np.cbrt(np.asarray(forced) ** 3 + np.asarray(natural) ** 3)
