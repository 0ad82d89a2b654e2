"""Solves a field problem: the one entry point for panel, channel, fins and benchmarks."""

from dataclasses import replace
from functools import partial

import numpy as np
from scipy.spatial import cKDTree

from pvtherm.geometry.mesh import Floats
from pvtherm.solvers.errors import ConvergenceError
from pvtherm.solvers.fields import steady, temperature, unsteady
from pvtherm.solvers.fields.control import Control
from pvtherm.solvers.fields.domain import Domain
from pvtherm.solvers.fields.heat import Heat
from pvtherm.solvers.fields.problem import Problem
from pvtherm.solvers.fields.solution import Fields, Monitor, Solution
from pvtherm.solvers.fields.state import State

BALANCE_LIMIT = 0.01
_DEFAULT = Control()
_SPEED_POWERS = {"u": 1, "v": 1, "flux": 1, "omega": 1, "pressure": 2, "k": 2}


def solve(
    problem: Problem, monitor: Monitor, control: Control = _DEFAULT, start: Fields | None = None
) -> Solution:
    """Solve for the flow, and then with FiPy for the temperature.

    `monitor` reads the quantities of interest from the fields; they must settle too. `start` is
    a first guess, on any mesh of the same shape. Raises ConvergenceError if neither a steady
    state nor a time average is found, or if heat does not balance within 1 %.
    """
    if set(problem.solids) == set(problem.mesh.regions):
        heat = Heat(Domain(problem))
        temperature.solve_steady(heat, control.residual)
        fields = Fields.of_heat(heat)
        return _balanced(Solution(fields, "steady", monitor(fields), {}))

    with np.errstate(all="ignore"):  # divergence is caught by its residual
        state, converged, history = _seek_steady(problem, monitor, control, start)
        if converged and control.mode != "unsteady":
            temperature.solve_steady(state.heat, 30 * control.residual)
            fields = Fields.of(state)
            return _balanced(Solution(fields, "steady", monitor(fields), history))
        if control.mode == "steady":
            raise ConvergenceError(
                f"no steady state after {control.iterations} iterations "
                f"(residual {history['residual'][-1]:.1e})"
            )
        averaged = unsteady.average(state, monitor, control)
    return _balanced(replace(averaged, fields=temperature.solve_mean(state.heat, averaged.fields)))


def first_guess(problem: Problem, monitor: Monitor, start: Fields | None = None) -> Fields | None:
    """Rough fields, as from a coarse mesh, to start another solve. None if they diverge."""
    control = Control(residual=3e-4, drift=np.inf, iterations=200)
    try:
        with np.errstate(all="ignore"):
            return Fields.of(_seek_steady(problem, monitor, control, start)[0])
    except ConvergenceError:
        return None


def scaled(fields: Fields, speed: float, excess: float = 1.0) -> Fields:
    """A first guess for a flow that is `speed` times as fast and `excess` times as warm."""
    factors = {name: speed**power for name, power in _SPEED_POWERS.items()} | {"excess": excess}
    arrays = {name: x * factors[name] for name, x in fields.arrays.items() if name in factors}
    return Fields(fields.domain, arrays)


def _seek_steady(
    problem: Problem, monitor: Monitor, control: Control, start: Fields | None
) -> tuple[State, bool, dict[str, list[float]]]:
    if control.mode == "unsteady":
        control = replace(control, residual=1e-3, drift=np.inf, iterations=200)
    try:
        state = State(problem, partial(_carried_over, start) if start else None)
        return state, *steady.iterate(state, monitor, control, warm=start is not None)
    except ConvergenceError:
        state = State(problem)
        return state, *steady.iterate(state, monitor, control, False, steady.COURANT / 3)


def _carried_over(start: Fields, new: Domain) -> dict[str, Floats]:
    """First values on a new domain: each cell takes those of the nearest cell of `start`."""
    old = start.domain
    arrays = {name: x for name, x in start.arrays.items() if name in (*_SPEED_POWERS, "excess")}
    if old.problem.mesh is new.problem.mesh:
        return arrays
    nearest = cKDTree(old.fluid.centres).query(new.fluid.centres)[1]
    carried = {name: x[nearest] for name, x in arrays.items() if name != "flux"}
    if new.problem.solids:
        solid = cKDTree(old.whole.centres).query(new.whole.centres[new.wet :])[1]
        carried["excess"] = np.concatenate([carried["excess"], arrays["excess"][solid]])
    return carried


def _balanced(solution: Solution) -> Solution:
    error = solution.fields.balance_error()
    if not error <= BALANCE_LIMIT:
        raise ConvergenceError(f"heat balances only within {error:.1%}")
    return solution
