"""Parallel plates, solved as the channel and fins studies solve them."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy.interpolate import PchipInterpolator

from pvtherm.coupling.comparison import Curve, compare
from pvtherm.geometry.mesh import Floats
from pvtherm.solvers.constants import GRAVITY
from pvtherm.solvers.correlations import channel, fins
from pvtherm.solvers.problems.duct.duct import INSULATED, Duct, Flux, Isothermal, Side
from pvtherm.solvers.problems.duct.problem import solve_channel
from pvtherm.solvers.problems.duct.reading import Reading, read_channel
from pvtherm.verification import published
from pvtherm.verification.findings import Chart, Check, Findings, Series, relative, worst
from pvtherm.verification.tools import AMBIENT, PRANDTL, unit_fluid

# Gap and viscosity are 1 throughout, so a speed is a Reynolds number on the gap.
_HOT = Isothermal(AMBIENT + 1)
_WATER = 5.0  # Pr


def _read(duct: Duct, refine: float) -> Reading:
    return read_channel(duct, solve_channel(duct, refine).fields)


def developed(refine: float) -> Findings:
    """Friction and Nu, far enough from the inlet for both to have settled."""
    findings = Findings()
    for name, (lower, upper), exact in (
        ("isothermal", (_HOT, _HOT), channel.NUSSELT_ISOTHERMAL),
        ("uniform flux", (Flux(0.1), Flux(0.1)), channel.NUSSELT_FLUX),
        ("flux, one wall insulated", (Flux(0.1), INSULATED), channel.NUSSELT_FLUX_INSULATED),
    ):
        duct = Duct(1.0, 300.0, unit_fluid(1.0), lower, upper, AMBIENT, speed=250.0, developed=True)
        reading = _read(duct, refine)
        found = np.interp(120.0, reading.x, reading.local_nusselt("lower"))
        findings.checks.append(relative(f"Nu, {name}", exact, found, 0.005))
    friction = reading.friction_factor * duct.reynolds(reading.speed)
    findings.checks.append(relative("f Re", channel.FRICTION_REYNOLDS, friction, 0.005))
    return findings


def graetz(refine: float) -> Findings:
    """The thermal entrance, at a Peclet number so high that axial conduction plays no part."""
    peclet, fluid = 1e4, unit_fluid(1.0, 100.0)
    duct = Duct(1.0, 0.21 * 2 * peclet, fluid, _HOT, _HOT, AMBIENT, speed=50.0, developed=True)
    reading = _read(duct, refine)
    stations, ends = reading.x / (2 * peclet), np.cumsum(reading.steps) / (2 * peclet)
    nusselt = reading.carried_nusselt()
    xstar = np.outer([1e-4, 1e-3, 1e-2, 1e-1], [1, 2, 5]).ravel()[:-1]
    local = _log_log(stations, nusselt)(xstar)
    mean = _log_log(ends, np.cumsum(nusselt * reading.steps) / np.cumsum(reading.steps))(xstar)
    exact = channel.graetz_local(xstar)
    curves = [Series("Field", xstar, local), Series("Graetz series", xstar, exact, markers=True)]
    return Findings(
        [
            worst("local Nu, worst of x* 1e-4 to 0.2", exact, local, 0.01),
            worst("mean Nu, worst of x* 1e-4 to 0.2", channel.graetz_mean(xstar), mean, 0.01),
        ],
        [Chart("Thermal entrance", "x / (Dh Re Pr)", "Local Nu", curves, log=True)],
    )


def _log_log(x: Floats, y: Floats) -> Callable[[Floats], Floats]:
    spline = PchipInterpolator(np.log(x), np.log(y))
    return lambda at: np.exp(spline(np.log(at)))


def _buoyant(
    elenbaas: Floats,
    sides: tuple[Side, Side],
    refine: float,
    tilt: float = 90.0,
    prandtl: float = PRANDTL,
    aspect: float = 30.0,
) -> Floats:
    """Nu at each El, for plates with unit excess, or a flux of one conductivity per gap."""
    found = []
    for el in elenbaas:
        fluid = replace(unit_fluid(1.0, prandtl), expansion=el * aspect / prandtl / GRAVITY)
        found.append(_read(Duct(1.0, aspect, fluid, *sides, AMBIENT, tilt=tilt), refine).nusselt)
    return np.array(found)


def elenbaas(refine: float) -> Findings:
    """Runs across the measured range, interpolated to each measured point."""
    el, measured = np.array(published.ELENBAAS).T
    solved = np.geomspace(el[0], el[-1], 8)
    found = _log_log(solved, _buoyant(solved, (_HOT, _HOT), refine))(el)
    rms = float(np.sqrt(np.mean((found / measured - 1) ** 2)))
    curves = [Series("Field", el, found), Series("Measured", el, measured, markers=True)]
    return Findings(
        [Check("rms of Nu / measured - 1, 26 points", 0.0, rms, rms, 0.12)],
        [Chart("Heated vertical channel", "El", "Nu", curves, log=True)],
    )


def bar_cohen(refine: float) -> Findings:
    """The four forms, from developed flow to lone plates."""
    findings, el = Findings(), np.array([1.0, 10.0, 100.0, 1e3, 1e4])
    for name, wall, law, tolerance in (
        ("isothermal", _HOT, channel.bar_cohen_isothermal, 0.15),
        ("uniform flux", Flux(1 / PRANDTL), channel.bar_cohen_flux, 0.2),
    ):
        for one_sided in (False, True):
            label = f"{name}, {'one wall' if one_sided else 'both walls'}"
            found = _buoyant(el, (wall, INSULATED if one_sided else wall), refine)
            curve = Curve(
                "Bar-Cohen-Rohsenow", law(el, one_sided), channel.RANGES[law.__name__].text
            )
            findings.checks.append(worst(f"worst Nu, {label}", curve.values, found, tolerance))
            title = f"Vertical channel, {label}"
            findings.comparisons.append(compare(title, "El", "Nu", el, found, [curve]))
    return findings


def teertstra(refine: float) -> Findings:
    """Forced flow between isothermal fins."""
    re_star, length = np.array([0.3, 1.0, 3.0, 10.0, 30.0, 100.0]), 40.0
    ducts = [Duct(1.0, length, unit_fluid(1.0), _HOT, _HOT, AMBIENT, x * length) for x in re_star]
    found = [_read(duct, refine).nusselt_inlet for duct in ducts]
    curve = Curve("Teertstra", fins.teertstra(re_star, PRANDTL), fins.RANGES["teertstra"].text)
    return Findings(
        [worst("Nu, worst of Re* 0.3 to 100", curve.values, found, 0.05)],
        comparisons=[compare("Forced flow between fins", "Re*", "Nu", re_star, found, [curve])],
    )


def inclined(refine: float) -> Findings:
    """The inclined-channel formula, inside its range and at the tilts of real panels."""
    findings, el = Findings(), np.array([300.0, 2e3, 1e4])
    law, stated = channel.azevedo_sparrow(el), channel.RANGES["azevedo_sparrow"].text
    for fluid, prandtl, tilt in (
        *(("water", _WATER, tilt) for tilt in (90.0, 45.0)),
        *(("air", PRANDTL, tilt) for tilt in (90.0, 45.0, 25.0, 10.0)),
    ):
        label, inside = f"{fluid}, tilt {tilt:g}", fluid == "water"
        found = _buoyant(el, (_HOT, _HOT), refine, tilt, prandtl, aspect=15.0)
        curve = Curve("0.645 El^(1/4)", law, f"{stated}; water", inside)
        findings.checks.append(worst(f"worst Nu, {label}", law, found, 0.15 if inside else None))
        title = f"Inclined channel, {label} degrees"
        findings.comparisons.append(compare(title, "El", "Nu", el, found, [curve]))
    return findings
