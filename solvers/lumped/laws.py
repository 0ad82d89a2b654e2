"""The dimensionless laws through which the cooler models take their convection coefficients.

A law gives the mean Nusselt number of laminar flow between parallel plates, of gap S and length
L, against one number x. Field runs and correlations supply it alike.

    passage   walls                            x                       Nu
    gap       one uniform flux, one insulated  Re_Dh Pr Dh/L, Dh = 2S  Dh q/(k mean(wall - bulk))
    channel   both isothermal                  Re_Dh Pr Dh/L           Dh h/k, on the log-mean excess
    natural   both isothermal, vertical, air   g beta dT S^4/(nu a L)  S h/k, on wall - ambient
    forced    both isothermal, air             V S^2/(nu L)            S h/k, on wall - inlet
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
PassageKind = Literal["gap", "channel", "natural", "forced"]


@dataclass(frozen=True)
class Passage:
    """A passage of one design, whose law is wanted."""

    kind: PassageKind
    prandtl: float
    aspect: float  # L/S


@dataclass(frozen=True)
class Law:
    """Nu(x), positive and smooth for every x from 1e-6 to 1e9, and where it came from."""

    nusselt: Callable[[Array], Array]
    valid: tuple[float, float]  # the range of x that the runs, or the correlation, cover
    kind: Literal["field", "correlation"]
    detail: str
