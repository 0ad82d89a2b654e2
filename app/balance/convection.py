"""The case's choice of convection, as one law for the energy balance."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pvtherm.balance.checks import custom_correlation
from pvtherm.case.schema.case import Case
from pvtherm.coupling.comparison import as_wind_correlation, wind_ratio
from pvtherm.geometry.panel import FACES
from pvtherm.outcome import Outcome
from pvtherm.runtime.context import Context
from pvtherm.solvers.correlations import rows
from pvtherm.solvers.correlations.natural import inclined_plate, mixed
from pvtherm.solvers.correlations.wind import WIND_CORRELATIONS
from pvtherm.solvers.lumped.faces import HEADINGS, ConvectionLaw
from pvtherm.solvers.mount import Mount
from pvtherm.solvers.properties.fluid import Fluid
from pvtherm.solvers.roof import LEAST_GAP

Array = NDArray[np.float64]

NATURAL_DETAIL = ", cube-summed with natural convection from an inclined plate"
_OVER_ROOF = 1.0  # m, where the wind is that of a bare roof's free stream

Coverage = Callable[[Array, Array, Fluid], dict[str, NDArray[np.bool_]]]
"""Of wind at 10 m, temperature excess and air: each limit in words, and the rows past it."""

Laws = Callable[[Mount, float], ConvectionLaw]
"""The law of a mounting's leading row, at one of its leans.

On a roof it has a further path, "roof", where no module covers it. A field law also has "warming",
which is the share of that roof's excess that the air brings to the row.
"""

Reach = Callable[[Mount, Literal["behind", "above"], float, float], Array]
"""The wind between two distances from a mounting's leading row, over that at 10 m, by heading."""


@dataclass(frozen=True)
class ConvectionChoice:
    """A law for h, where it came from, and where it holds."""

    laws: Laws
    kind: str  # field, correlation or constant
    detail: str
    outside: Coverage = lambda speed, excess, air: {}
    points: list[Any] = field(default_factory=list)  # the field runs behind it
    warnings: list[str] = field(default_factory=list)
    pictured: Outcome = field(default_factory=Outcome)  # the files that some of `points` name
    reach: Reach | None = None  # only a field knows it


def choose_convection(case: Case, context: Context) -> ConvectionChoice:
    """Return the law that [convection] names. A field law is solved, or read from the cache."""
    if case.convection.model == "field":
        return _field(case, context)
    if case.convection.model == "constant":
        return _constant(case)
    return _correlation(case)


def bare_roof_law(case: Case, choice: ConvectionChoice) -> ConvectionLaw:
    """The law whose path "roof" stands for the roof with no modules on it.

    That is the uncovered roof's, beside one row. Aisles are too sheltered, so among several rows it
    is that of a flat plate in turbulent flow, as long as the roof.
    """
    mount = case.mount
    if mount.roof is None or mount.pitch is None or mount.rows == 1:
        return choice.laws(mount, mount.tilt)
    plate, length = WIND_CORRELATIONS["flat_plate_turbulent"], mount.roof.length

    def law(face: str, heading: Array, speed: Array, excess: Array, air: Fluid) -> ArrayLike:
        return plate.coefficient(speed * mount.wind_ratio(_OVER_ROOF), length, length, air)

    return _simple(law, True, mount.alone(), 0.0)


def _field(case: Case, context: Context) -> ConvectionChoice:
    from pvtherm.coupling.wind.law import field_law

    fit, chord = field_law(case, context), case.mount.chord
    aspect = chord / case.mount.length if case.mount.length else 0.0
    size = rows.equivalent_chord(chord, aspect)

    def laws(mount: Mount, lean: float) -> ConvectionLaw:
        def law(path: str, heading: Array, speed: Array, excess: Array, air: Fluid) -> ArrayLike:
            nusselt, front = (
                fit.face(path, lean, mount.row, mount.module),
                rows.front_share(heading),
            )
            if lean < 0:
                front = 1 - front
            reynolds, rayleigh = _reynolds(speed, size, air), air.rayleigh(excess, size)
            yaw = rows.equivalent_yaw(heading, aspect)
            both = np.zeros(np.broadcast_shapes(reynolds.shape, heading.shape))
            for onto, share in zip(FACES, (front, 1 - front), strict=True):
                met = share > 0
                re = reynolds[..., met] if reynolds.shape[-1] > 1 else reynolds  # under a canopy
                both[..., met] += share[met] * nusselt(onto, re, rayleigh, yaw[met])
            if path == "warming":
                return both
            h = both * air.conductivity / size
            return mixed(h, _calm(path, mount, lean, excess, air)) if path == "roof" else h

        return _if_flush(_in_canopy(law, mount, lean) if has_canopy(case) else law, mount)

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

    def reach(mount: Mount, place: Literal["behind", "above"], near: float, far: float) -> Array:
        yaw, front = rows.equivalent_yaw(HEADINGS, 0.0), rows.front_share(HEADINGS)
        ahead, behind = (fit.reaching(mount.row, place, near, far, onto, yaw) for onto in FACES)
        left = _left_by_canopy(mount, mount.tilt, HEADINGS) if has_canopy(case) else 1.0
        return (behind + front * (ahead - behind)) * left

    return ConvectionChoice(
        laws, "field", fit.source, outside, fit.points, fit.warnings, fit.pictured, reach
    )


def _constant(case: Case) -> ConvectionChoice:
    h = {"front": case.convection.h_front, "back": case.convection.h_back}
    detail = f"{h['front']:g} W/(m2 K) on the front"
    if not case.module.insulated_back:
        detail += f" and {h['back']:g} on the back"

    def law(face: str, heading: Array, speed: Array, excess: Array, air: Fluid) -> ArrayLike:
        return h[face]

    natural = bool(case.convection.natural)
    return ConvectionChoice(
        partial(_simple, law, natural), "constant", detail + NATURAL_DETAIL * natural
    )


def _correlation(case: Case) -> ConvectionChoice:
    name: str = case.convection.model
    if name == "custom":
        name, own = custom_correlation(case)
        correlation = as_wind_correlation(name, own)
    else:
        correlation = WIND_CORRELATIONS[name]
    ratio, plate = wind_ratio(case, correlation), (case.mount.chord, case.module.width)

    def law(face: str, heading: Array, speed: Array, excess: Array, air: Fluid) -> ArrayLike:
        return correlation.coefficient(speed * ratio, *plate, air)

    def outside(speed: Array, excess: Array, air: Fluid) -> dict[str, NDArray[np.bool_]]:
        limit = f"the correlation {name} is outside its range ({correlation.range})"
        return {limit: ~correlation.in_range(speed * ratio * case.mount.shelter, *plate, air)}

    detail = f"{correlation.source}, on both faces, with the {correlation.speed}"
    natural = case.convection.natural
    natural = not correlation.includes_calm if natural is None else natural
    laws = partial(_simple, law, natural)
    return ConvectionChoice(laws, "correlation", detail + NATURAL_DETAIL * natural, outside)


def _simple(forced: ConvectionLaw, natural: bool, mount: Mount, lean: float) -> ConvectionLaw:
    """A law that knows nothing of the mounting, among its rows and with its natural convection.

    The floor takes the back's h, and an open roof the front's. Only conduction crosses the gap.
    """
    sheltered = _in_canopy(forced, mount, lean)

    def law(path: str, heading: Array, speed: Array, excess: Array, air: Fluid) -> ArrayLike:
        if path == "across":
            return air.conductivity / mount.levelled().mid_height
        h = sheltered("front" if path in ("front", "roof") else "back", heading, speed, excess, air)
        return mixed(h, _calm(path, mount, lean, excess, air)) if natural else h

    return _if_flush(law, mount)


def _calm(path: str, mount: Mount, lean: float, excess: Array, air: Fluid) -> Array:
    """Natural convection from a face or an open roof, as from a lone plate."""
    level = path == "roof" and mount.gap is None
    rayleigh, upper = air.rayleigh(excess, mount.chord), path in ("front", "roof")
    nusselt = inclined_plate(rayleigh, air.prandtl, 0.0 if level else abs(lean), upper)
    return nusselt * air.conductivity / mount.chord


def _if_flush(ventilated: ConvectionLaw, mount: Mount) -> ConvectionLaw:
    """Behind a flush array no air moves. Heat is conducted as across the narrowest gap."""

    def law(path: str, heading: Array, speed: Array, excess: Array, air: Fluid) -> ArrayLike:
        if path == "across":
            return air.conductivity / LEAST_GAP
        return 0.0 if path in ("back", "floor") else ventilated(path, heading, speed, excess, air)

    return law if mount.gap == 0 else ventilated


def _in_canopy(lone: ConvectionLaw, mount: Mount, lean: float) -> ConvectionLaw:
    """A lone row's law, in the wind that the other rows leave."""

    def law(face: str, heading: Array, speed: Array, excess: Array, air: Fluid) -> ArrayLike:
        return lone(face, heading, speed * _left_by_canopy(mount, lean, heading), excess, air)

    return law


def _left_by_canopy(mount: Mount, lean: float, heading: Array) -> Array | float:
    """The share of the wind that is left wherever another row stands upwind."""
    ahead, behind = (mount.held(lean).shelter if mount.cover(face) else 1.0 for face in FACES)
    return ahead if ahead == behind else behind + rows.front_share(heading) * (ahead - behind)


def has_canopy(case: Case) -> bool:
    """Whether the canopy formula stands for the other rows."""
    quick = case.convection.model != "field" or case.convection.shelter == "canopy"
    return quick and case.mount.shelter < 1


def _reynolds(speed: Array, length: float, air: Fluid) -> Array:
    return speed * length / air.kinematic_viscosity
