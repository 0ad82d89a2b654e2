"""What the benchmarks share: a fluid in reduced units, and readings of the fields."""

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import ArrayLike
from scipy.interpolate import griddata

from pvtherm.geometry.mesh import Floats
from pvtherm.solvers.fields.control import Control
from pvtherm.solvers.fields.problem import Problem
from pvtherm.solvers.fields.solution import Fields, Monitor, Solution
from pvtherm.solvers.fields.solve import first_guess, solve
from pvtherm.solvers.properties.fluid import Fluid

AMBIENT = 300.0  # K
PRANDTL = 0.71
STEADY = Control(mode="steady")  # as in any study, but without the fall-back to a time average

# A problem in reduced units, in which the typical speed and length are 1.
unit_problem = partial(Problem, speed=1.0, length=1.0, temperature=AMBIENT)


def unit_fluid(viscosity: float, prandtl: float = PRANDTL) -> Fluid:
    """A fluid whose density, heat capacity and expansion coefficient are 1."""
    return Fluid(1.0, 1.0, viscosity / prandtl, viscosity, 1.0)


def nusselt_on(boundary: str, fields: Fields) -> dict[str, float]:
    """A monitor: the heat through a boundary over the conductivity, which is Nu at unit excess."""
    return {"Nu": fields.surface(boundary).heat / fields.domain.problem.fluid.conductivity}


def probe(fields: Fields, values: Floats, x: ArrayLike, y: ArrayLike) -> Floats:
    """Cell values, interpolated linearly to points inside the mesh."""
    return np.asarray(griddata(fields.centres, values, tuple(np.broadcast_arrays(x, y))))


def solve_refined(
    problem_at: Callable[[float], Problem],
    monitor: Monitor,
    refine: float,
    control: Control = STEADY,
) -> Solution:
    """Solve the problem at one refinement, starting, as studies do, from a mesh half as fine."""
    start = first_guess(problem_at(refine / 2), monitor)
    return solve(problem_at(refine), monitor, control, start)


def short(number: float) -> str:
    """A round number as it is usually typed: 300, 1e4, 5e5."""
    return f"{number:g}" if number < 1000 else f"{number:.0e}".replace("e+0", "e").replace("+", "")
