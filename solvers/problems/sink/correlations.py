"""A fin sink by correlations alone."""

import math

from pvtherm.solvers.correlations import channel, fins, pipe
from pvtherm.solvers.correlations.natural import churchill_chu
from pvtherm.solvers.problems.duct.correlations import Candidate, turbulent_nusselt
from pvtherm.solvers.problems.duct.duct import Duct
from pvtherm.solvers.problems.sink.sink import Sink


def flow_number(sink: Sink, duct: Duct) -> float:
    """Re* = V b^2/(nu L) with a fan; else El, on the base's excess and g sin(tilt)."""
    if duct.speed:
        return duct.reynolds(duct.speed) / 2 * sink.spacing / sink.length
    return _elenbaas(sink, duct)


def candidates(sink: Sink, duct: Duct) -> list[Candidate]:
    """Nu on the spacing and the entering air, the most fitting correlation first."""
    x, prandtl = flow_number(sink, duct), duct.fluid.prandtl
    if not duct.speed:
        holds = 90 - sink.tilt <= channel.INCLINED_MAX_FROM_VERTICAL and not duct.turbulent
        laws = {
            "Bar-Cohen and Rohsenow": channel.bar_cohen_isothermal,
            "Elenbaas": channel.elenbaas,
        }
        found = []
        for name, law in laws.items():
            valid = channel.RANGES[law.__name__]
            found.append(Candidate(name, float(law(x)), valid.text, holds and valid.holds(x)))
        return found
    reynolds, valid = duct.reynolds(duct.speed), fins.RANGES["teertstra"]
    laminar = reynolds <= pipe.LAMINAR_REYNOLDS
    teertstra = float(fins.teertstra(x, prandtl))
    found = [Candidate("Teertstra", teertstra, valid.text, laminar and valid.holds(x))]
    if not laminar:
        saturated, valid = x * prandtl / 2, pipe.RANGES["gnielinski"]
        local = turbulent_nusselt(duct) / 2
        nusselt = -saturated * math.expm1(-local / saturated)
        found.append(Candidate("Gnielinski", nusselt, valid.text, valid.holds(reynolds)))
    return sorted(found, key=lambda candidate: -candidate.nusselt)


def by_correlation(sink: Sink, count: int, duct: Duct) -> dict[str, float | None]:
    """The textbook sink: one h on the base and on both faces of every fin, and tanh(mH)/(mH)."""
    best = candidates(sink, duct)[0]
    h = best.nusselt * duct.fluid.conductivity / sink.spacing
    efficiency = float(fins.fin_efficiency(h, sink.height, sink.thickness, sink.conductivity))
    conductance = h * fins.effective_area(count, sink.spacing, sink.height, sink.length, efficiency)
    pressure_drop = None
    if duct.speed:
        slenderness = sink.length / (2 * sink.spacing)
        opening = 1 + sink.thickness / sink.spacing
        friction = slenderness * pipe.apparent_friction(duct.reynolds(duct.speed), slenderness)
        dynamic_pressure = duct.fluid.density * duct.speed**2 / 2
        pressure_drop = dynamic_pressure * (friction + 1 - opening**-2)
        pressure_drop += end_wall_friction(sink, duct)
    return {
        "h": h,
        "efficiency": efficiency,
        "conductance": conductance,
        "heat": conductance * sink.excess,
        "pressure_drop": pressure_drop,
        "nusselt": best.nusselt,
        "speed": sink.speed,
    }


def end_wall_friction(sink: Sink, duct: Duct) -> float:
    """What the base and the duct over the tips add to the friction of developed flow, Pa.

    Laminar flow takes the exact series for a rectangle, and turbulent flow its hydraulic diameter.
    """
    speed, aspect = duct.speed or 0.0, sink.spacing / sink.height
    factor = (1 + aspect) ** 1.25
    if not duct.turbulent:
        series = sum(math.tanh(n * math.pi / 2 / aspect) / n**5 for n in range(1, 200, 2))
        factor = 1 / (1 - 192 / math.pi**5 * aspect * series)
    friction = pipe.darcy_friction(duct.reynolds(speed), channel.FRICTION_REYNOLDS)
    plates = friction * sink.length / (2 * sink.spacing) * duct.fluid.density * speed**2 / 2
    return float(plates * (factor - 1))


def outer_faces(sink: Sink, duct: Duct) -> float:
    """The conductance of the two outermost faces in still air, W/K."""
    rayleigh = duct.rayleigh(sink.excess * math.sin(math.radians(sink.tilt)), sink.length)
    h = churchill_chu(rayleigh, duct.fluid.prandtl) * duct.fluid.conductivity / sink.length
    efficiency = fins.fin_efficiency(h, sink.height, sink.thickness, sink.conductivity)
    return float(2 * h * efficiency * sink.height * sink.length)


def buoyancy_matters(sink: Sink, duct: Duct) -> bool:
    """Whether natural convection alone would give half of what the fan does."""
    natural = channel.bar_cohen_isothermal(max(_elenbaas(sink, duct), 1e-9))
    return bool(duct.speed and 2 * natural > candidates(sink, duct)[0].nusselt)


def _elenbaas(sink: Sink, duct: Duct) -> float:
    along = sink.excess * math.sin(math.radians(sink.tilt))
    return duct.rayleigh(along, sink.spacing) * sink.spacing / sink.length
