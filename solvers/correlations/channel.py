"""Laminar convection between parallel plates of gap S and length L.

Forced flow has Nu on the hydraulic diameter, Dh = 2 S. Buoyant flow has Nu on S, against the
Elenbaas number, El. Bar-Cohen and Rohsenow (1984) is doi:10.1115/1.3246622.
"""

from functools import cache
from typing import Literal, NamedTuple

import numpy as np
from numpy.polynomial import legendre
from numpy.typing import ArrayLike

from pvtherm.solvers.properties.fluid import Array

Wall = Literal["isothermal", "flux"]

# Fully developed flow. "Insulated" means that one of the two walls is adiabatic.
FRICTION_REYNOLDS = 96.0  # Darcy
NUSSELT_ISOTHERMAL = 7.541
NUSSELT_FLUX = 8.235
NUSSELT_FLUX_INSULATED = 5.385
INFLUENCE = 9 / 26  # Kays and Crawford's influence coefficient of one wall's flux on the other

INCLINED_MAX_FROM_VERTICAL = 45.0  # degrees
LAMINAR_RAYLEIGH = 1e9  # on the plates' height; buoyant layers turn turbulent near it

_SHORTEST = 1e-6  # x* below which the series gives way to Leveque's x*^(-1/3)
_DEGREE = 90  # of the polynomials in which the series' modes are sought


class Range(NamedTuple):
    """Where a correlation holds."""

    low: float
    high: float
    text: str

    def holds(self, x: float) -> bool:
        """Whether a number lies in the range."""
        return self.low <= x <= self.high


RANGES = {
    "graetz_mean": Range(0.0, np.inf, "any x*; laminar, parabolic velocity, no axial conduction"),
    "bar_cohen_isothermal": Range(0.0, np.inf, "any El; laminar air, vertical plates"),
    "bar_cohen_flux": Range(0.0, np.inf, "any El; laminar air, vertical plates"),
    "elenbaas": Range(0.2, 1e5, "El 0.2 to 1e5; air, vertical plates"),
    "azevedo_sparrow": Range(200.0, np.inf, "El over 200; 0 to 45 degrees from the vertical"),
}


def graetz_local(xstar: ArrayLike, wall: Wall = "isothermal", one_sided: bool = False) -> Array:
    """Local Nu in the thermal entrance, on wall minus bulk temperature, at x* = x/(Dh Re Pr).

    This is Graetz's eigenfunction series: exact for a parabolic velocity without axial
    conduction. `one_sided` insulates one wall.

    Far from the entrance it is the textbook's 7.541:

    >>> print(f"{graetz_local(1.0):.3f}")
    7.541
    """
    x, leveque = _within_series(xstar)
    rate, weight = _graetz_modes(wall, one_sided)
    if wall == "flux":
        return leveque * 2 / (-np.expm1(-x[..., None] * rate) @ weight)
    terms = weight * np.exp(-x[..., None] * (rate - rate[0]))
    return leveque * (terms @ rate) / terms.sum(axis=-1) / (2 if one_sided else 4)


def graetz_mean(xstar: ArrayLike, wall: Wall = "isothermal", one_sided: bool = False) -> Array:
    """Mean Nu from the entrance to x* = x/(Dh Re Pr); see `graetz_local`.

    For an isothermal wall it refers to the log-mean difference. For a uniform flux it refers
    to the mean of wall minus bulk temperature, which is what sets a module's mean temperature.

    Near the entrance, Leveque's solution gives 1.849 x*^(-1/3), which is 185 at x* = 1e-6:

    >>> print(f"{graetz_mean(1e-6):.0f}")
    185
    """
    x, leveque = _within_series(xstar)
    rate, weight = _graetz_modes(wall, one_sided)
    if wall == "flux":
        decay = x[..., None] * rate
        return leveque * 2 / ((1 + np.expm1(-decay) / decay) @ weight)
    log_bulk = np.log(np.exp(-x[..., None] * (rate - rate[0])) @ weight) - rate[0] * x
    return -leveque * log_bulk / x / (2 if one_sided else 4)


def _within_series(xstar: ArrayLike) -> tuple[Array, Array]:
    """Return x* within the series' range, and the factor that carries Nu back to the true x*."""
    x = np.maximum(xstar, _SHORTEST)
    return x, np.cbrt(x / np.asarray(xstar))


@cache
def _graetz_modes(wall: Wall, one_sided: bool) -> tuple[Array, Array]:
    """Decay rates and weights of 6 y (1 - y) dT/dx* = 4 d2T/dy2, by Galerkin's method."""
    nodes, weights = legendre.leggauss(_DEGREE + 4)  # on -1..1, where y = (1 + node)/2
    basis = np.eye(_DEGREE + 1)
    if wall == "isothermal":  # combine the Legendre polynomials so that they vanish on a hot wall
        basis = basis[:, :-1] + basis[:, 1:] if one_sided else basis[:, :-2] - basis[:, 2:]
    shape = legendre.legval(nodes, basis)
    slope = 2 * legendre.legval(nodes, legendre.legder(basis))
    flow = 1.5 * (1 - nodes**2) * weights / 2
    mass, stiffness = (shape * flow) @ shape.T, 4 * (slope * weights / 2) @ slope.T

    whiten = np.linalg.inv(np.linalg.cholesky(stiffness + mass))
    inverse, vectors = np.linalg.eigh(whiten @ mass @ whiten.T)
    rate = 1 / inverse[::-1] - 1
    modes = (whiten.T @ vectors / np.sqrt(inverse))[:, ::-1]
    if wall == "isothermal":
        return rate, (modes.T @ shape @ flow) ** 2
    first, second = (legendre.legval(end, basis) @ modes for end in (-1.0, 1.0))
    heated = first if one_sided else first + second
    return rate[1:], 4 * (heated * first)[1:] / rate[1:]  # mode 0 is the bulk temperature


def bar_cohen_isothermal(el: ArrayLike, one_sided: bool = False) -> Array:
    """Mean Nu of vertical isothermal plates, on wall minus ambient (Bar-Cohen and Rohsenow 1984).

    El = g beta dT S^4/(nu alpha L). It joins developed flow to the lone plate, so holds for any
    El in laminar air. `one_sided` insulates one wall.

    >>> print(f"{bar_cohen_isothermal(100):.3f}")  # (576/100^2 + 2.873/100^0.5)^-0.5
    1.703
    """
    el = np.asarray(el, dtype=float)
    return ((144 if one_sided else 576) / el**2 + 2.873 / np.sqrt(el)) ** -0.5


def bar_cohen_flux(el: ArrayLike, one_sided: bool = False) -> Array:
    """Nu at the top of vertical plates of uniform flux (Bar-Cohen and Rohsenow 1984).

    El = g beta q S^5/(k nu alpha L), which is not the El of isothermal plates. Nu refers to wall
    minus ambient. It holds for any El in laminar air. `one_sided` insulates one wall.

    >>> print(f"{bar_cohen_flux(100):.3f}")  # (48/100 + 2.51/100^0.4)^-0.5
    1.067
    """
    el = np.asarray(el, dtype=float)
    return ((24 if one_sided else 48) / el + 2.51 / el**0.4) ** -0.5


def elenbaas(el: ArrayLike) -> Array:
    """Mean Nu of vertical isothermal plates in air, as measured by Elenbaas (1942).

    Nu = El/24 (1 - exp(-35/El))^(3/4), for El from 0.2 to 1e5.

    >>> print(f"{elenbaas(35):.3f}")  # 35/24 x 0.6321^0.75
    1.034
    """
    el = np.asarray(el, dtype=float)
    return el / 24 * (-np.expm1(-35 / el)) ** 0.75


def azevedo_sparrow(el: ArrayLike) -> Array:
    """Mean Nu of an inclined isothermal channel, 0.645 El^(1/4), with g, not g sin(tilt), in El.

    It holds for El over 200, from 0 to 45 degrees from the vertical. A panel tilted less than
    45 degrees from the horizontal is outside that range.

    >>> print(f"{azevedo_sparrow(1e4):.2f}")  # 0.645 x 10
    6.45
    """
    return 0.645 * np.asarray(el, dtype=float) ** 0.25
