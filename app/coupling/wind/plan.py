"""The field runs behind the energy balance's convection law."""

import math
from dataclasses import replace

from pvtherm.case.schema.case import Case
from pvtherm.coupling.field_results import control_of
from pvtherm.coupling.wind.runs import run_entry, save_run
from pvtherm.geometry.panel import Face, Panel
from pvtherm.outcome import Outcome
from pvtherm.solvers.constants import ZERO_CELSIUS
from pvtherm.solvers.problems.wind.atmosphere import SurfaceLayer
from pvtherm.solvers.problems.wind.problem import Exposure
from pvtherm.solvers.problems.wind.tunnel import Tunnel
from pvtherm.solvers.properties.air import air_properties

_FORCED_SPEEDS = (20.0, 4.0, 0.8)  # m/s at 10 m
# The panel's excess (K), and its buoyant speed over the wind at its top edge. Calm air has no
# side, so it is approached from the one on which the wind follows the buoyant flow.
_BUOYANT_RUNS = {
    "front": ((45.0, 1.0), (45.0, 2.5), (45.0, 10.0), (12.0, 10.0), (-8.0, 1.5)),
    "back": ((45.0, 1.0), (45.0, 2.5), (45.0, 4.0), (-8.0, 1.5), (-8.0, 10.0)),
}
RUNS = len(_FORCED_SPEEDS) + len(_BUOYANT_RUNS["front"])  # on each side
_PICTURED = len(_FORCED_SPEEDS) + 1  # a warm panel in a light wind
_BUOYANT_REFINE = 0.6
_CROSSOVER = 2.0  # the same ratio, where wind and buoyancy matter alike
# The law is dimensionless, so one state of the air serves every site and season.
_TEMP_AIR = ZERO_CELSIUS + 25.0
AIR = air_properties(_TEMP_AIR)


def exposures(panel: Panel, roughness: float) -> list[Exposure]:
    """The runs for one side of the wind."""
    unit_wind = SurfaceLayer(1.0, roughness)
    runs = [
        Exposure(SurfaceLayer(speed, roughness), AIR, _TEMP_AIR, 1.0, buoyancy=False)
        for speed in _FORCED_SPEEDS
    ]
    for excess, ratio in _BUOYANT_RUNS[panel.onto]:
        run = Exposure(unit_wind, AIR, _TEMP_AIR, excess)
        speed = run.buoyant_speed(panel.chord) / ratio / unit_wind.at(panel.top)
        runs.append(replace(run, wind=SurfaceLayer(speed, roughness)))
    return runs


def crossover(panel: Panel, roughness: float) -> float:
    """The Ra/Re^2 at which wind and buoyancy matter alike."""
    at_top = SurfaceLayer(1.0, roughness).at(panel.top)
    return AIR.prandtl * (_CROSSOVER * at_top) ** 2


def tunnels(case: Case, onto: Face) -> list[Tunnel]:
    """The tunnel of each of a side's runs.

    The buoyant ones are slow, with thick shear layers, and take a coarser mesh.
    """
    runs, forced = exposures(case.mount.panel(onto), case.site.roughness), len(_FORCED_SPEEDS)
    # The law's own interpolation errs by more than a tighter solve would gain. It needs no force.
    control = replace(control_of(case.solver), residual=2e-4, drift=3e-3, swing=0.2, frames=0)
    control = replace(control, floors={"normal_force": math.inf})
    section, refine, domain = case.mount.section(onto), case.mesh.refine, case.mesh.domain
    coarser = max(_BUOYANT_REFINE * refine, min(refine, _BUOYANT_REFINE))
    fast = Tunnel(section, runs[:forced], control, refine, domain)
    slow = Tunnel(section, runs[forced:], control, coarser, domain)
    return [slow if run.buoyancy else fast for run in runs]


def solve_run(case: Case, onto: Face, index: int, tunnel: Tunnel) -> Outcome:
    """Solve one of a side's runs. One of them keeps its fields."""
    panel, outcome = case.mount.panel(onto), Outcome()
    run = exposures(panel, case.site.roughness)[index]
    solution = tunnel.solve(run)
    point = outcome.summary = run_entry(panel, run, solution)
    point |= {"excess": run.excess, "buoyancy": run.buoyancy}
    point["rayleigh"] = AIR.rayleigh(run.excess, panel.chord) if run.buoyancy else 0.0
    if index == _PICTURED:
        name = f"{onto}-{run.wind.speed:.2g}"
        point |= save_run(outcome, name, case.mount.section(onto), run, solution)
    return outcome
