"""Solves one section under one exposure after another, each from the best start at hand."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from pvtherm.geometry.mesh import Mesh
from pvtherm.geometry.section.finite import finite_mesh
from pvtherm.geometry.section.mesh import section_mesh
from pvtherm.geometry.section.shape import Section
from pvtherm.geometry.swept import SweptMesh
from pvtherm.solvers import pulse
from pvtherm.solvers.errors import ConvergenceError
from pvtherm.solvers.fields.control import Control
from pvtherm.solvers.fields.solution import Fields, Solution
from pvtherm.solvers.fields.solve import first_guess, solve
from pvtherm.solvers.fields.starts import scaled
from pvtherm.solvers.problems.wind.exposure import Exposure, wall_cell, wind_name
from pvtherm.solvers.problems.wind.problem import FLOORS, coefficients, section_problem

_COARSEST = 0.25  # the least refinement that still gives a useful first guess


class Tunnel:
    """A section, on a mesh that suits all of `exposures`: all isothermal, or of one laminate.

    A solve starts from the one before if they are alike, and else from meshes two and four times
    coarser. Like exposures are best solved together. The first follows on from a tunnel `before`.
    """

    def __init__(
        self,
        section: Section,
        exposures: Sequence[Exposure],
        control: Control,
        refine: float = 1.0,
        domain_scale: float | None = None,
        before: "Tunnel | None" = None,
    ) -> None:
        self._section, self._panel = section, section.panels[0]
        self._control, self._refine = control, refine
        self._wall_cell = min(wall_cell(section, run) for run in exposures)
        sunlit = exposures[0].sunlit
        self._layers = [1.0] * len(sunlit[0].laminate.layers) if sunlit else []
        self._domain_scale, self._before = domain_scale, before
        self._meshes: dict[float, Mesh | SweptMesh] = {}
        self._half = not any(run.yaw for run in exposures)
        self._last: tuple[Exposure, Fields] | None = None

    def mesh(self, coarsening: float = 1.0) -> Mesh | SweptMesh:
        """The mesh, or one whose cells are so many times as large."""
        if coarsening not in self._meshes:
            pulse.beat("meshing")
            refine = self._refine / coarsening
            given = self._section, self._wall_cell, refine, self._layers, self._domain_scale
            finite = self._section.length is not None
            self._meshes[coarsening] = (
                finite_mesh(*given, self._half) if finite else section_mesh(*given)
            )
            pulse.beat("starting")
        return self._meshes[coarsening]

    def solve(self, exposure: Exposure) -> Solution:
        """The fields under one exposure."""
        wind = wind_name(exposure.wind.speed, self._panel.onto, exposure.yaw)
        with pulse.about(wind):
            start = self._from_last(exposure) or self._from_coarse(exposure, 2.0)
            problem = section_problem(self._section, self.mesh(), exposure)
            monitor = partial(coefficients, self._section, exposure)
            force = (problem.speed / exposure.wind.at(self._section.top)) ** 2
            of_a_row = FLOORS | {"normal_force": force, **self._control.floors}
            floors = {
                self._section.boundary(name, row): floor
                for name, floor in of_a_row.items()
                for row in range(len(self._section.panels))
            }
            control = replace(self._control, floors=floors)
            try:
                solution = solve(problem, monitor, control, start)
            except ConvergenceError as error:
                raise ConvergenceError(f"At {wind}: {error}") from error
        self._last = exposure, solution.fields
        return solution

    def _from_last(self, exposure: Exposure) -> Fields | None:
        solved = self._last or (self._before._last if self._before else None)
        if solved is None or not self._alike(solved[0], exposure):
            return None
        last, fields = solved
        return scaled(fields, exposure.wind.speed / last.wind.speed, exposure.excess / last.excess)

    def _from_coarse(self, exposure: Exposure, coarsening: float) -> Fields | None:
        if self._refine / coarsening < _COARSEST * 0.999:
            return None
        start = self._from_coarse(exposure, 2 * coarsening)
        problem = section_problem(self._section, self.mesh(coarsening), exposure)
        return first_guess(problem, partial(coefficients, self._section, exposure), start)

    def _alike(self, one: Exposure, other: Exposure) -> bool:
        """Whether buoyancy has much the same share in both, so that one scales into the other."""
        shares = [
            exposure.buoyant_speed(self._panel.chord) / exposure.wind.at(self._panel.top)
            for exposure in (one, other)
        ]
        same_sense = one.excess * other.excess > 0
        similar = max(shares) < 0.7 or (same_sense and max(shares) < 1.3 * min(shares))
        return similar and one.yaw == other.yaw
