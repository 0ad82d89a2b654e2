"""Solves a field problem: the one entry point for panel, channel, fins and benchmarks."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from pvtherm.solvers.errors import ANOTHER_MESH, ConvergenceError
from pvtherm.solvers.fields import steady, temperature, unsteady
from pvtherm.solvers.fields.control import Control
from pvtherm.solvers.fields.domain import Domain
from pvtherm.solvers.fields.heat import Heat
from pvtherm.solvers.fields.problem import Problem, Wall
from pvtherm.solvers.fields.solution import Fields, Monitor, Solution
from pvtherm.solvers.fields.starts import carried_over
from pvtherm.solvers.fields.state import State

BALANCE_LIMIT = 0.01
_DEFAULT = Control()
_PASSIVE_TOLERANCE = 2e-3


def solve(
    problem: Problem, monitor: Monitor, control: Control = _DEFAULT, start: Fields | None = None
) -> Solution:
    """Solve for the flow, and then with FiPy for the temperature.

    `monitor` reads the quantities of interest from the fields; they must settle too. `start` is
    a first guess, on any mesh of the same shape. Raises ConvergenceError if neither a steady
    state nor a time average is found, or if heat does not balance within 1 %.
    """
    if control.turbulent_prandtl:
        problem = replace(problem, turbulent_prandtl=control.turbulent_prandtl)
    if set(problem.solids) == set(problem.mesh.regions):
        heat = Heat(Domain(problem))
        temperature.solve_steady(heat, control.residual)
        fields = Fields.of_heat(heat)
        return _balanced(Solution(fields, "steady", monitor(fields), {}))

    with np.errstate(all="ignore"):  # divergence is caught by its residual
        state, ending = _seek_steady(problem, monitor, control, start)
        history = ending.history
        if ending.steady and control.mode != "unsteady":
            state.flow.conserve_mass()
            state.pass_flow_to_heat()
            for tolerance in (30 * control.residual, control.residual):
                temperature.solve_steady(state.heat, tolerance)
                if (fields := Fields.of(state)).balance_error() < BALANCE_LIMIT / 10:
                    break
            return _balanced(Solution(fields, "steady", monitor(fields), history))
        if ending.mean:
            fields = temperature.solve_mean(state.heat, ending.mean)
            return _balanced(
                Solution(fields, "wavering", monitor(fields), history, swing=ending.swing)
            )
        if control.mode == "steady":
            raise ConvergenceError(
                f"no steady state after {control.iterations} iterations (residual "
                f"{history['residual'][-1]:.1e}). Raise solver.max_iterations, or set "
                'solver.time = "auto".'
            )
        averaged = unsteady.average(state, monitor, control)
    return _balanced(replace(averaged, fields=temperature.solve_mean(state.heat, averaged.fields)))


def in_same_flow(fields: Fields, walls: Mapping[str, Wall]) -> Fields:
    """The temperature that a solved flow would carry if some walls were heated otherwise."""
    problem = fields.domain.problem
    problem = replace(problem, boundaries={**problem.boundaries, **walls})
    heat = Heat(Domain(problem, fields.domain))
    heat.carry(fields.arrays["face_flux"], fields.arrays["diffusivity"])
    temperature.solve_steady(heat, _PASSIVE_TOLERANCE)
    return Fields.of_heat(heat, fields.arrays)


def first_guess(problem: Problem, monitor: Monitor, start: Fields | None = None) -> Fields | None:
    """Rough fields, as from a coarse mesh, to start another solve. None if they diverge."""
    control = Control("steady", residual=1e-3, drift=np.inf, iterations=120)
    try:
        with np.errstate(all="ignore"):
            return Fields.of(_seek_steady(problem, monitor, control, start)[0])
    except ConvergenceError:
        return None


def _seek_steady(
    problem: Problem, monitor: Monitor, control: Control, start: Fields | None
) -> tuple[State, steady.Ending]:
    if control.mode == "unsteady":
        control = replace(control, residual=1e-3, drift=np.inf, iterations=200)
    domain = Domain(problem, start.domain if start else None)
    try:
        state = State(domain, carried_over(start, domain) if start else None)
        return state, steady.iterate(state, monitor, control, warm=start is not None)
    except ConvergenceError:
        state = State(domain)
    try:
        return state, steady.iterate(state, monitor, control, False, steady.COURANT / 3)
    except ConvergenceError as error:
        raise ConvergenceError(f"{error}, even with short steps. {ANOTHER_MESH}") from None


def _balanced(solution: Solution) -> Solution:
    error = solution.fields.balance_error()
    if not error <= BALANCE_LIMIT:
        raise ConvergenceError(f"heat balances only within {error:.1%}. {ANOTHER_MESH}")
    return solution
