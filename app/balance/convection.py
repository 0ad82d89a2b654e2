"""The case's choice of convection, as one law for the energy balance."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pvtherm.balance.checks import custom_correlation
from pvtherm.case.schema.case import Case
from pvtherm.coupling.comparison import as_wind_correlation, wind_ratio
from pvtherm.outcome import Outcome
from pvtherm.runtime.context import Context
from pvtherm.solvers.correlations.natural import inclined_plate, mixed
from pvtherm.solvers.correlations.wind import WIND_CORRELATIONS
from pvtherm.solvers.lumped.faces import ConvectionLaw
from pvtherm.solvers.properties.fluid import Fluid

Array = NDArray[np.float64]

NATURAL_DETAIL = ", cube-summed with natural convection from an inclined plate"

Coverage = Callable[[Array, Array, Fluid], dict[str, NDArray[np.bool_]]]
"""Of wind at 10 m, temperature excess and air: each limit in words, and the rows past it."""


@dataclass(frozen=True)
class ConvectionChoice:
    """A law for h, where it came from, and where it holds."""

    law: ConvectionLaw
    kind: str  # field, correlation or constant
    detail: str
    outside: Coverage = lambda speed, excess, air: {}
    points: list[Any] = field(default_factory=list)  # the field runs behind it
    warnings: list[str] = field(default_factory=list)
    pictured: Outcome = field(default_factory=Outcome)  # the files that some of `points` name


def choose_convection(case: Case, context: Context) -> ConvectionChoice:
    """Return the law that [convection] names. A field law is solved, or read from the cache."""
    if case.convection.model == "field":
        return _field(case, context)
    if case.convection.model == "constant":
        return _constant(case)
    return _correlation(case)


def _field(case: Case, context: Context) -> ConvectionChoice:
    from pvtherm.coupling.wind.law import field_law

    fit, chord = field_law(case, context), case.mount.chord

    def law(onto: str, face: str, speed: Array, excess: Array, air: Fluid) -> ArrayLike:
        reynolds, rayleigh = _reynolds(speed, chord, air), air.rayleigh(excess, chord)
        return fit.nusselt(onto, face, reynolds, rayleigh) * air.conductivity / chord

    def outside(speed: Array, excess: Array, air: Fluid) -> dict[str, NDArray[np.bool_]]:
        fastest = fit.reynolds_range[1]
        coldest, hottest = fit.rayleigh_range
        rayleigh = air.rayleigh(excess, chord)
        beyond = "the field law is extrapolated beyond its"
        return {
            f"{beyond} strongest wind (Re {fastest:.2g})": _reynolds(speed, chord, air) > fastest,
            f"{beyond} largest temperature difference (Ra {hottest:.2g})": (
                np.abs(rayleigh) > max(hottest, -coldest)
            ),
        }

    return ConvectionChoice(
        law, "field", fit.source, outside, fit.points, fit.warnings, fit.pictured
    )


def _constant(case: Case) -> ConvectionChoice:
    h = {"front": case.convection.h_front, "back": case.convection.h_back}
    detail = f"{h['front']:g} W/(m2 K) on the front"
    if not case.module.insulated_back:
        detail += f" and {h['back']:g} on the back"

    def law(onto: str, face: str, speed: Array, excess: Array, air: Fluid) -> ArrayLike:
        return h[face]

    if case.convection.natural:
        return ConvectionChoice(_with_natural(law, case), "constant", detail + NATURAL_DETAIL)
    return ConvectionChoice(law, "constant", detail)


def _correlation(case: Case) -> ConvectionChoice:
    name: str = case.convection.model
    if name == "custom":
        name, own = custom_correlation(case)
        correlation = as_wind_correlation(name, own)
    else:
        correlation = WIND_CORRELATIONS[name]
    ratio, plate = wind_ratio(case, correlation), (case.mount.chord, case.module.width)

    def law(onto: str, face: str, speed: Array, excess: Array, air: Fluid) -> ArrayLike:
        return correlation.coefficient(speed * ratio, *plate, air)

    def outside(speed: Array, excess: Array, air: Fluid) -> dict[str, NDArray[np.bool_]]:
        limit = f"the correlation {name} is outside its range ({correlation.range})"
        return {limit: ~correlation.in_range(speed * ratio, *plate, air)}

    detail = f"{correlation.source}, on both faces, with the {correlation.speed}"
    natural = case.convection.natural
    if natural or (natural is None and not correlation.includes_calm):
        detail += NATURAL_DETAIL
        return ConvectionChoice(_with_natural(law, case), "correlation", detail, outside)
    return ConvectionChoice(law, "correlation", detail, outside)


def _with_natural(forced: ConvectionLaw, case: Case) -> ConvectionLaw:
    def law(onto: str, face: str, speed: Array, excess: Array, air: Fluid) -> ArrayLike:
        rayleigh = air.rayleigh(excess, case.mount.chord)
        nusselt = inclined_plate(rayleigh, air.prandtl, case.mount.tilt, upper=face == "front")
        natural = nusselt * air.conductivity / case.mount.chord
        return mixed(forced(onto, face, speed, excess, air), natural)

    return law


def _reynolds(speed: Array, length: float, air: Fluid) -> Array:
    return speed * length / air.kinematic_viscosity
