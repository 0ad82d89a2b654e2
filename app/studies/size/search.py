"""The search for the best dimensions of a design."""

import math
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from pvtherm.balance.coolers.checks import AnyDesign
from pvtherm.balance.coolers.materials import Materials
from pvtherm.balance.coolers.parts import masses
from pvtherm.balance.coolers.run import CooledRun, run_cooled
from pvtherm.balance.coolers.warnings import faults
from pvtherm.balance.sample import SAMPLED_STEP, sampled
from pvtherm.balance.setting import Setting
from pvtherm.case.schema.case import Case
from pvtherm.errors import InputError
from pvtherm.solvers import pulse
from pvtherm.solvers.constants import ZERO_CELSIUS
from pvtherm.solvers.errors import ConvergenceError
from pvtherm.solvers.lumped.cooled_history import LONG_STEP
from pvtherm.solvers.lumped.laws import Array
from pvtherm.studies.size.check import check_any
from pvtherm.studies.size.variables import Variable, with_values

GENERATIONS = 50
_SAMPLED_DAYS = 6
_TIE_BREAK = 1e-3  # kg per W; it settles what has no mass, such as a pump's flow
# Each outranks any score before it.
_TOO_WARM, _FAULTY, _TOO_HEAVY, _UNBUILDABLE = 1e6, 1e7, 1e9, 1e12


def peak_temperature(run: CooledRun) -> float:
    """The highest mean cell temperature of a run, C."""
    return float(run.history.series["temp_cell"].max()) - ZERO_CELSIUS


@dataclass(frozen=True)
class Search:
    """A design whose `varied` keys are to be chosen, and the weather that trials are run in."""

    design: AnyDesign
    case: Case
    varied: list[Variable]
    setting: Setting
    longest_step: float = LONG_STEP

    def run(self, design: AnyDesign, materials: Materials) -> CooledRun:
        """Run one trial."""
        return run_cooled(design, self.case, self.setting, materials, self.longest_step)

    def best(self, materials: Materials, target: float | None) -> AnyDesign:
        """Find the best design by seeded differential evolution. Each generation pulses."""
        from scipy.optimize import differential_evolution

        def values(shares: Array) -> tuple[float, ...]:
            return tuple(key.at(share) for key, share in zip(self.varied, shares, strict=True))

        score = cache(lambda trial: self._score(trial, materials, target))
        found = differential_evolution(
            lambda shares: score(values(shares)),
            [(-0.02, 1.02)] * len(self.varied),  # so that the bounds themselves are often tried
            maxiter=GENERATIONS,
            popsize=10,
            tol=0,
            polish=False,
            seed=0,
            callback=lambda *_, **__: pulse.beat(finished=1),
        )
        if found.fun >= _UNBUILDABLE:
            raise InputError("No design within size.bounds can be built and solved: widen them.")
        design = with_values(self.design, self.case, self.varied, values(found.x))
        if found.fun >= _TOO_HEAVY:
            lightest = sum(masses(design, self.case, materials.liquid).values())
            raise InputError(
                f"size.max_mass = {self.case.size.max_mass:g} kg is under the {lightest:.1f} kg of "
                "the lightest design within the bounds: raise it, or widen size.bounds."
            )
        return design

    def _score(
        self, values: tuple[float, ...], materials: Materials, target: float | None
    ) -> float:
        """Lower is better: keep to the mass, have no fault, meet the target, be light, gain."""
        try:
            design = with_values(self.design, self.case, self.varied, values)
            check_any("size", design, self.case)
            mass = sum(masses(design, self.case, materials.liquid).values())
            if mass > (self.case.size.max_mass or math.inf):
                return _TOO_HEAVY + mass
            run = self.run(design, materials)
        except (ValueError, ConvergenceError):
            return _UNBUILDABLE
        peak = peak_temperature(run)
        means = run.history.means
        net = float(np.average(means["power"] - means["parasitic"], weights=run.weights))
        merit = -peak if run.rig.heat else net  # with no output, the coolest would gain most
        score = _FAULTY * len(faults(run))
        if target is None:
            return score - merit
        return score + (mass - _TIE_BREAK * merit if peak <= target else _TOO_WARM + peak - target)


def shortened(search: Search, run: CooledRun) -> Search:
    """Put a few days in place of long weather: for a target, those on which `run` is hottest."""
    hottest = search.case.size.temp_cell is not None
    setting = sampled(search.setting, run.history.series["temp_cell"], _SAMPLED_DAYS, hottest)
    whole = setting is search.setting
    return search if whole else replace(search, setting=setting, longest_step=SAMPLED_STEP)
