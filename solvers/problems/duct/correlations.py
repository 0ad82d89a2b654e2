"""The correlations that bear on a solved channel, each on the same basis as the field's Nu."""

import math
from typing import NamedTuple

from pvtherm.solvers.correlations import channel, fins, pipe
from pvtherm.solvers.problems.duct.duct import Duct
from pvtherm.solvers.problems.duct.reading import Reading

_SHORT = 60.0  # Re Dh/L above which a uniform inlet raises laminar Nu by more than about 5 %
_LEAST_PECLET = 10.0
_BUOYANT_EVEN, _BUOYANT_UNEVEN = 200.0, 30.0  # Gr/Re on Dh, for plates heated alike or not
_BUOYANT_TURBULENT = 0.1  # Gr/Re^2


class Candidate(NamedTuple):
    """A correlation's Nu at one point."""

    name: str
    nusselt: float
    range: str
    in_range: bool


def candidates(reading: Reading) -> list[Candidate]:
    """The correlations for this kind of flow and heating, the most fitting first."""
    duct = reading.duct
    found = _forced(reading) if duct.speed else _natural(reading)
    sides = list(duct.heated.values())
    if duct.alike if duct.speed else sides[0] == sides[-1]:
        return found
    return [c._replace(range=f"{c.range}; plates heated alike", in_range=False) for c in found]


def elenbaas_number(reading: Reading) -> float:
    """El without sin(tilt): on the plates' excess if one is isothermal, else on their flux."""
    duct = reading.duct
    excess = reading.heat_flux * duct.gap / duct.fluid.conductivity
    if duct.wall == "isothermal":
        excess = reading.mean(reading.difference(duct.temp_inlet))
    return duct.rayleigh(excess, duct.gap) * duct.gap / duct.length


def nusselt_basis(duct: Duct) -> str:
    """What `Reading.nusselt` refers to."""
    if duct.speed:
        mean = "log-mean" if duct.isothermal else "mean"
        return f"twice the gap, and the {mean} of wall less bulk temperature"
    which = "mean" if duct.wall == "isothermal" else "greatest"
    return f"the gap, and the {which} difference of wall and inlet temperature"


def buoyancy_matters(reading: Reading, tilt: float) -> bool:
    """Whether buoyancy along a driven flow is strong enough to change its profile."""
    duct = reading.duct
    differences = [abs(wall.temperature - reading.temp_bulk) for wall in reading.walls.values()]
    excess = max(map(reading.mean, differences)) * math.sin(math.radians(tilt))
    reynolds = duct.reynolds(reading.speed)
    ratio = duct.rayleigh(excess, 2 * duct.gap) / duct.fluid.prandtl / reynolds
    if duct.turbulent:
        return ratio > _BUOYANT_TURBULENT * reynolds
    first, second = (reading.mean(wall.heat_flux) for wall in reading.walls.values())
    return ratio > (_BUOYANT_EVEN if math.isclose(first, second, rel_tol=0.2) else _BUOYANT_UNEVEN)


def friction_correlation(reading: Reading) -> float:
    """Darcy's apparent factor without buoyancy; NaN without through flow, or past Re 1e5."""
    duct, reynolds = reading.duct, reading.duct.reynolds(abs(reading.speed))
    if math.isnan(reading.dynamic_pressure) or not pipe.RANGES["darcy_friction"].holds(reynolds):
        return math.nan
    if duct.developed:
        return float(pipe.darcy_friction(reynolds, channel.FRICTION_REYNOLDS))
    return float(pipe.apparent_friction(reynolds, duct.length / (2 * duct.gap)))


def turbulent_nusselt(duct: Duct) -> float:
    """Gnielinski's Nu of a driven flow, with his factor for the entrance, 1 + (Dh/L)^(2/3)."""
    developed = pipe.gnielinski(duct.reynolds(duct.speed or 0.0), duct.fluid.prandtl)
    return float(developed * (1 + (2 * duct.gap / duct.length) ** (2 / 3)))


def _forced(reading: Reading) -> list[Candidate]:
    duct = reading.duct
    reynolds, prandtl = duct.reynolds(reading.speed), duct.fluid.prandtl
    shortness = reynolds * 2 * duct.gap / duct.length
    unaided = duct.tilt is None or not buoyancy_matters(reading, duct.tilt)
    one_sided = len(duct.heated) == 1
    if duct.turbulent and reynolds > pipe.LAMINAR_REYNOLDS:
        valid = pipe.RANGES["gnielinski"]
        nusselt = turbulent_nusselt(duct)
        text = f"{valid.text}; no buoyancy; both plates heated, or a liquid"
        holds = valid.holds(reynolds) and unaided and (prandtl > 2 or not one_sided)
        return [Candidate("Gnielinski", nusselt, text, holds)]
    laminar = reynolds <= pipe.LAMINAR_REYNOLDS and unaided
    parabolic = duct.developed or shortness <= _SHORT
    found = [
        Candidate(
            "Graetz",
            float(channel.graetz_mean(1 / (shortness * prandtl), duct.wall, one_sided)),
            f"laminar, no buoyancy; Re Pr over {_LEAST_PECLET:g}; a developed inlet, or Re Dh/L "
            f"under {_SHORT:g}",
            laminar and parabolic and reynolds * prandtl >= _LEAST_PECLET,
        )
    ]
    if duct.wall == "isothermal" and not one_sided and not duct.developed:
        re_star = shortness / 4
        warming = fins.teertstra(re_star, prandtl) / (re_star * prandtl / 2)
        nusselt = -math.log(max(1 - warming, 1e-300)) * re_star * prandtl
        most = fins.RANGES["teertstra"].high
        text = f"laminar air, no buoyancy; as a log-mean, for Re* {_SHORT / 4:g} to {most:g}"
        holds = laminar and not parabolic and re_star <= most and prandtl < 2
        found.insert(int(parabolic), Candidate("Teertstra", nusselt, text, holds))
    return found


def _natural(reading: Reading) -> list[Candidate]:
    duct, tilt = reading.duct, abs(reading.duct.tilt or 0.0)
    whole, one_sided = elenbaas_number(reading), len(duct.heated) == 1
    along = whole * math.sin(math.radians(tilt)) or math.nan
    steep = 90 - tilt <= channel.INCLINED_MAX_FROM_VERTICAL and not duct.turbulent
    upright = steep and duct.fluid.prandtl < 2

    def vertical(name: str, key: str, nusselt: float) -> Candidate:
        valid = channel.RANGES[key]
        text = f"{valid.text}; used to 45 degrees from the vertical, with g sin(tilt)"
        return Candidate(name, float(nusselt), text, upright and valid.holds(along))

    if duct.wall == "flux":
        nusselt = channel.bar_cohen_flux(along, one_sided)
        return [vertical("Bar-Cohen and Rohsenow", "bar_cohen_flux", float(nusselt))]
    nusselt = channel.bar_cohen_isothermal(along, one_sided)
    found = [vertical("Bar-Cohen and Rohsenow", "bar_cohen_isothermal", float(nusselt))]
    if not one_sided:
        found.append(vertical("Elenbaas", "elenbaas", float(channel.elenbaas(along))))
    valid = channel.RANGES["azevedo_sparrow"]
    inclined = float(channel.azevedo_sparrow(whole))
    holds = steep and valid.holds(whole)
    return [*found, Candidate("Azevedo and Sparrow", inclined, f"{valid.text}; laminar", holds)]
