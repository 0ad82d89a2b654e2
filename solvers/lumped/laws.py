"""The dimensionless laws through which the cooler models take their convection coefficients.

A law gives the mean Nusselt number of laminar flow between parallel plates, of gap S and length
L, against one number x. Field runs and correlations supply it alike.

    passage   walls                            x                       Nu
    gap       one uniform flux, one insulated  Re_Dh Pr Dh/L, Dh = 2S  Dh q/(k mean(wall - bulk))
    channel   both isothermal                  Re_Dh Pr Dh/L           Dh h/k, on the log-mean
    natural   both isothermal, vertical, air   g beta dT S^4/(nu a L)  S h/k, on wall - ambient
    forced    both isothermal, air             V S^2/(nu L)            S h/k, on wall - inlet
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from numba.extending import register_jitable

from pvtherm.solvers.correlations import channel, fins, pipe
from pvtherm.solvers.properties.fluid import Array

PassageKind = Literal["gap", "channel", "natural", "forced"]


class Names(NamedTuple):
    """How messages speak of a passage's law, and of its x."""

    quantity: str
    symbol: str


PASSAGES: dict[PassageKind, Names] = {
    "gap": Names("convection in the liquid on the module", "Gz"),
    "channel": Names("convection in the cooler's liquid", "Gz"),
    "natural": Names("natural convection in the air passages", "El"),
    "forced": Names("forced convection in the air passages", "Re*"),
}
KINDS = tuple(PASSAGES)
GAP, CHANNEL, NATURAL, FORCED = range(len(KINDS))

_LOWEST, _STEP, _NODES = math.log(1e-6), math.log(10) / 20, 301  # ln x, from 1e-6 to 1e9


@dataclass(frozen=True)
class Law:
    """Nu(x), positive and smooth for every x from 1e-6 to 1e9, and where it came from."""

    nusselt: Callable[[Array], Array]
    valid: tuple[float, float]  # the range of x that the runs, or the correlation, cover
    kind: Literal["field", "correlation"]
    detail: str


def tube_law(developed: float) -> Law:
    """The law of an absorber's tubes, which take the gap's place. No plane section shows them."""
    detail = f"Gnielinski's thermal entrance, with a developed Nu of {developed:.3g} (laminar)"
    return Law(lambda x: pipe.heated_tube(x, developed), (0.0, math.inf), "correlation", detail)


def correlation_law(kind: PassageKind, prandtl: float) -> Law:
    """The published law of a passage."""

    def law(nusselt: Callable[[Array], Array], name: str, valid: channel.Range) -> Law:
        return Law(nusselt, (valid.low, valid.high), "correlation", f"{name} ({valid.text})")

    graetz = channel.RANGES["graetz_mean"]
    if kind == "gap":
        return law(lambda x: channel.graetz_mean(1 / x, "flux", True), "Graetz series", graetz)
    if kind == "channel":
        return law(lambda x: channel.graetz_mean(1 / x), "Graetz series", graetz)
    if kind == "natural":
        valid = channel.RANGES["bar_cohen_isothermal"]
        return law(channel.bar_cohen_isothermal, "Bar-Cohen and Rohsenow", valid)
    return law(lambda x: fins.teertstra(x, prandtl), "Teertstra", fins.RANGES["teertstra"])


def tabulate_laws(laws: Mapping[PassageKind, Law]) -> Array:
    """Sample ln Nu against ln x, for each of KINDS. A kind without a law gets NaN."""
    x = np.exp(_LOWEST + _STEP * np.arange(_NODES))
    table = np.full((len(KINDS), _NODES), np.nan)
    for kind, law in laws.items():
        table[KINDS.index(kind)] = np.log(law.nusselt(x))
    return table


@register_jitable
def nusselt_at(table: Array, kind: int, x: float) -> tuple[float, float]:
    """Nu, and the exponent with which it follows x there. The table's ends run on as powers."""
    place = (math.log(max(x, 1e-30)) - _LOWEST) / _STEP
    node = int(min(place, _NODES - 2.0)) if place > 0.0 else 0
    rise = table[kind, node + 1] - table[kind, node]
    return math.exp(table[kind, node] + (place - node) * rise), rise / _STEP
