"""Mean Nusselt numbers of the coolers' passages, over the range that designs reach.

The passages, their variable x and their Nu are those of `pvtherm.solvers.lumped.laws`. The plates
are long beside their gap, so that x and the Prandtl number alone decide Nu.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pvtherm.geometry.mesh import Floats
from pvtherm.solvers.constants import GRAVITY
from pvtherm.solvers.problems.duct.duct import INSULATED, Duct, Flux, Isothermal
from pvtherm.solvers.problems.duct.problem import solve_channel
from pvtherm.solvers.problems.duct.reading import Reading, read_channel
from pvtherm.solvers.properties.fluid import Fluid

_INLET = 300.0  # K
_HOT = Isothermal(_INLET + 1.0)
_ELENBAAS = (0.3, 3.0, 12.0, 50.0, 200.0, 1500.0, 3e4)
_ASPECT = 40.0  # of a buoyant passage
_REYNOLDS = 1000.0  # of a forced one


class Curve(NamedTuple):
    """Nu at rising values of x, and the number of runs that gave them."""

    x: list[float]
    nusselt: list[float]
    runs: int


def passage_curve(kind: str, prandtl: float, refine: float = 1.0) -> Curve:
    """Solve a "gap", "channel", "natural" or "forced" passage, with a unit gap and viscosity."""
    fluid = Fluid(1.0, 1.0, 1 / prandtl, 1.0, 0.0)
    if kind == "natural":
        nusselt = [_natural(fluid, elenbaas, refine) for elenbaas in _ELENBAAS]
        return Curve(list(_ELENBAAS), nusselt, len(nusselt))
    speed = _REYNOLDS / 2
    if kind == "forced":
        x, scale = np.geomspace(0.3, 500, 24), speed
    else:
        x, scale = np.geomspace(0.3, 2000, 24), 2 * _REYNOLDS * prandtl
    # Forced flow does not feel what lies downstream, so one long run holds every shorter one.
    lengths = scale / x
    lower, upper = (Flux(1.0), INSULATED) if kind == "gap" else (_HOT, _HOT)
    duct = Duct(1.0, lengths[0], fluid, lower, upper, _INLET, speed)
    reading = read_channel(duct, solve_channel(duct, refine).fields)
    return Curve(x.tolist(), _shorter(kind, reading, lengths).tolist(), 1)


def _natural(fluid: Fluid, elenbaas: float, refine: float) -> float:
    lifting = replace(fluid, expansion=elenbaas * _ASPECT * fluid.diffusivity / GRAVITY)
    duct = Duct(1.0, _ASPECT, lifting, _HOT, _HOT, _INLET, tilt=90.0)
    return read_channel(duct, solve_channel(duct, refine).fields).nusselt_inlet


def _shorter(kind: str, reading: Reading, lengths: Floats) -> Floats:
    """The mean Nu of the first `lengths` of the plates."""
    conductivity, ends = reading.duct.fluid.conductivity, np.cumsum(reading.steps)

    def mean(values: Floats) -> Floats:
        sums = np.cumsum(values * reading.steps)
        return np.exp(np.interp(np.log(lengths), np.log(ends), np.log(sums))) / lengths

    if kind == "gap":
        return 2 / conductivity / mean(reading.difference(reading.temp_bulk))
    if kind == "forced":
        return mean(reading.walls["lower"].heat_flux) / conductivity
    return mean(reading.carried_nusselt())
