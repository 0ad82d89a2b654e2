"""Conduction up a plate fin and into the air beside it, in the section across the flow.

The flow itself is solved in the section along it, as a `Duct` between two half fins. The two
sections exchange one number each: the flow's Nusselt number, and the `feed` from base to fin.
"""

import math
from dataclasses import dataclass

from scipy.optimize import brentq

from pvtherm.geometry.fins import cross_section_mesh
from pvtherm.geometry.mesh import Floats
from pvtherm.solvers.fields.control import Control
from pvtherm.solvers.fields.problem import Problem, Solid, Wall
from pvtherm.solvers.fields.solution import Fields, Solution
from pvtherm.solvers.fields.solve import solve
from pvtherm.solvers.problems.sink.sink import Sink
from pvtherm.solvers.properties.fluid import Fluid


@dataclass(frozen=True)
class CrossSection:
    """One passage and the two half fins beside it."""

    solution: Solution
    efficiency: float  # the mean excess of the fin's faces over the base's
    conductance: float  # W/K per metre along the flow, from the base to the entering air
    feed: float  # W/(m2 K) from the base to a fin's mean temperature: what gives this efficiency


def solve_cross_section(
    sink: Sink, air: Fluid, nusselt: float, refine: float = 1.0
) -> CrossSection:
    """Solve metal and air together. `nusselt` is on the spacing and on fin less inlet temperature.

    The stream takes heat out of the plane in proportion to the air's excess, at the rate s for
    which tall isothermal fins have that Nu: 2 z tanh z, with z = (spacing/2) sqrt(s/k).
    """
    h = nusselt * air.conductivity / sink.spacing
    z = brentq(lambda z: 2 * z * math.tanh(z) - nusselt, 0.0, nusselt + 2.0)
    depth = sink.spacing / 2 / z  # to which the air is warmed
    removal = air.conductivity / depth**2

    def stream(temperature: Floats) -> tuple[Floats, float]:
        return -removal * (temperature - sink.temp_air), -removal

    wall_cell = min(sink.spacing / 60, depth / 16)
    problem = Problem(
        cross_section_mesh(sink.spacing, sink.thickness, sink.height, wall_cell, refine),
        air,
        {"base": Wall(sink.temp_base), "fin": Wall(), "closed": Wall()},
        speed=1.0,
        length=sink.height,
        temperature=sink.temp_air,
        solids={"metal": Solid(sink.conductivity), "air": Solid(air.conductivity, gain=stream)},
    )

    def monitor(fields: Fields) -> dict[str, float]:
        fin = fields.surface("fin")
        efficiency = (fin.mean(fin.temperature) - sink.temp_air) / sink.excess
        return {
            "efficiency": efficiency,
            "conductance": fields.surface("base").heat / sink.excess,
            "feed": h * efficiency / max(1 - efficiency, 1e-9),
        }

    solution = solve(problem, monitor, Control(mode="steady"))
    return CrossSection(solution, **solution.values)
