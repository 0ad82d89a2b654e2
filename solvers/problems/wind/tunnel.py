"""Solves one panel under one exposure after another, each from the best start at hand."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache, partial

from pvtherm.geometry.mesh import Mesh
from pvtherm.geometry.panel import Panel
from pvtherm.geometry.panel_mesh import panel_mesh
from pvtherm.solvers.errors import ConvergenceError
from pvtherm.solvers.fields.control import Control
from pvtherm.solvers.fields.solution import Fields, Solution
from pvtherm.solvers.fields.solve import first_guess, scaled, solve
from pvtherm.solvers.problems.wind.problem import (
    FLOORS,
    Exposure,
    coefficients,
    panel_problem,
    wall_cell,
)

_COARSEST = 0.25  # the least refinement that still gives a useful first guess


def solve_series(
    panel: Panel,
    exposures: Sequence[Exposure],
    control: Control,
    refine: float = 1.0,
    domain_scale: float = 1.0,
) -> Iterator[Solution]:
    """Yield each exposure's solution. They must be all isothermal, or all of one laminate.

    The first starts from meshes two and four times coarser, and the others from the one before,
    so like exposures are best listed together.
    """
    height = min(wall_cell(panel, exposure.wind, exposure.air) for exposure in exposures)
    sunlit = exposures[0].sunlit
    layers = [1.0] * len(sunlit.laminate.layers) if sunlit else []
    control = replace(control, floors=FLOORS)

    @cache
    def mesh(level: float) -> Mesh:
        return panel_mesh(panel, height, level, layers, domain_scale)

    def from_coarse(exposure: Exposure, level: float) -> Fields | None:
        if level < _COARSEST * 0.999:
            return None
        problem = panel_problem(panel, mesh(level), exposure)
        monitor = partial(coefficients, panel, exposure)
        return first_guess(problem, monitor, from_coarse(exposure, level / 2))

    last: tuple[Exposure, Fields] | None = None
    for exposure in exposures:
        if last and _alike(panel, last[0], exposure):
            faster = exposure.wind.speed / last[0].wind.speed
            start: Fields | None = scaled(last[1], faster, exposure.excess / last[0].excess)
        else:
            start = from_coarse(exposure, refine / 2)
        problem = panel_problem(panel, mesh(refine), exposure)
        try:
            solution = solve(problem, partial(coefficients, panel, exposure), control, start)
        except ConvergenceError as error:
            wind = f"{exposure.wind.speed:.3g} m/s onto the {panel.onto}"
            raise ConvergenceError(f"At {wind}: {error}") from error
        last = exposure, solution.fields
        yield solution


def _alike(panel: Panel, one: Exposure, other: Exposure) -> bool:
    """Whether buoyancy has much the same share in both flows, so that one scales into the other."""
    shares = [
        exposure.buoyant_speed(panel.chord) / exposure.wind.at(panel.top)
        for exposure in (one, other)
    ]
    same_sense = one.excess * other.excess > 0
    return max(shares) < 0.7 or (same_sense and max(shares) < 1.3 * min(shares))
