"""The field runs behind the energy balance's convection law.

A coarse mesh gives the law's shape: how h follows speed, yaw and buoyancy. One run on the case's
own mesh then sets its level.
"""

import math
from dataclasses import dataclass, replace

from pvtherm.case.schema.case import Case
from pvtherm.coupling.field_results import control_of
from pvtherm.coupling.wind.runs import run_entry, run_name, save_run
from pvtherm.geometry.panel import Panel
from pvtherm.geometry.section.shape import Section
from pvtherm.outcome import Outcome
from pvtherm.solvers.constants import ZERO_CELSIUS
from pvtherm.solvers.correlations.rows import MOST_SOLVED_YAW
from pvtherm.solvers.problems.wind import reach
from pvtherm.solvers.problems.wind.atmosphere import SurfaceLayer
from pvtherm.solvers.problems.wind.exposure import Exposure
from pvtherm.solvers.problems.wind.network import networks, open_roof
from pvtherm.solvers.problems.wind.tunnel import Tunnel
from pvtherm.solvers.properties.air import air_properties

USUAL_SPEED = 4.0  # m/s at 10 m
_FORCED_SPEEDS = (20.0, USUAL_SPEED, 0.8)
_YAWS = (35.0, 58.0, MOST_SOLVED_YAW)
# The panel's excess (K), its buoyant speed over the wind at its top edge, and the yaw. Calm air has
# no side, so it is approached from the one on which the wind follows the buoyant flow.
_MIXED = (
    (45.0, 1.0, 65.0),
    (45.0, 2.5, 65.0),
    (45.0, 1.0, 0.0),
    (45.0, 1.6, 0.0),
    (45.0, 2.5, 0.0),
)
_BUOYANT_RUNS = {
    "front": (*_MIXED, (45.0, 10.0, 0.0), (12.0, 10.0, 0.0), (-8.0, 1.5, 0.0)),
    "back": (*_MIXED, (45.0, 4.0, 0.0), (-8.0, 1.5, 0.0), (-8.0, 10.0, 0.0)),
}
# An endless array has no end to let in fresh air, and its h follows buoyancy more sharply.
_DEEP_RUNS = ((45.0, 0.5, 0.0), (45.0, 1.0, 35.0), (45.0, 2.5, 35.0), (45.0, 1.6, 65.0))
# In a gap, or in a building's lee, buoyancy matters in a stronger wind.
_SHELTERED_RUNS = ((45.0, 0.5, 0.0), (45.0, 0.5, 65.0))
_PICTURED = (45.0, 2.5, 0.0)  # a warm panel in a light wind
_CROSSOVER = 2.0  # the same ratio, where wind and buoyancy matter alike
_COARSE, _COARSE_ROWS = 0.6, 0.5  # the refinement for one panel, and for several
# More rows than this share the cells that so many would have. Low rows on a roof, whose h hardly
# changes with the mesh, share those of one.
_FINE_ROWS = 4
# The law is dimensionless, so one state of the air serves every site and season.
_TEMP_AIR = ZERO_CELSIUS + 25.0
AIR = air_properties(_TEMP_AIR)


@dataclass(frozen=True)
class Step:
    """One run of the plan."""

    exposure: Exposure
    refine: float
    pictured: bool = False


def steps(case: Case, section: Section) -> list[Step]:
    """The runs for one side of the wind."""
    panel, roughness = section.panels[0], case.site.roughness
    coarse, fine = refinements(case.mesh.refine, len(section.panels), bool(section.roof))

    def forced(speed: float, yaw: float = 0.0) -> Exposure:
        return Exposure(SurfaceLayer(speed, roughness), AIR, _TEMP_AIR, 1.0, False, yaw=yaw)

    def buoyant(excess: float, ratio: float, yaw: float) -> Exposure:
        run = replace(forced(1.0, yaw), excess=excess, buoyancy=True)
        speed = run.buoyant_speed(panel.chord) / ratio / run.wind.at(panel.top)
        return replace(run, wind=SurfaceLayer(speed, roughness))

    plan = [Step(forced(speed), coarse) for speed in _FORCED_SPEEDS]
    # Without buoyancy a gap may stall in the building's lee, and two meshes' ratio means nothing.
    usual = buoyant(*_SHELTERED_RUNS[0]) if section.building else forced(USUAL_SPEED)
    plan += [Step(usual, fine)] * (fine > coarse)
    plan += [Step(forced(USUAL_SPEED, yaw), coarse) for yaw in _YAWS]
    more = _DEEP_RUNS if section.period else _SHELTERED_RUNS * bool(section.building)
    mixed = more + _BUOYANT_RUNS[panel.onto]
    return plan + [Step(buoyant(*run), coarse, run == _PICTURED) for run in mixed]


def refinements(refine: float, panels: int, on_roof: bool = False) -> tuple[float, float]:
    """Of the coarse mesh and of the fine one, for the case's `refine`."""
    share = _COARSE if panels == 1 else _COARSE_ROWS
    coarse = max(share * refine, min(refine, share))
    budget = 1 if on_roof else _FINE_ROWS
    return coarse, max(coarse, refine * min(1.0, math.sqrt(budget / panels)))


def crossover(panel: Panel, roughness: float) -> float:
    """The Ra/Re^2 at which wind and buoyancy matter alike."""
    at_top = SurfaceLayer(1.0, roughness).at(panel.top)
    return AIR.prandtl * (_CROSSOVER * at_top) ** 2


def tunnels(case: Case, section: Section, plan: list[Step]) -> list[Tunnel]:
    """The tunnel of each step. The buoyant ones are slow, and take thicker cells on the wall."""
    # The law's own interpolation errs by more than a tighter solve would gain. It needs no force.
    control = replace(control_of(case.solver), residual=7e-4, drift=5e-3, swing=0.2, frames=0)
    control = replace(control, floors={"normal_force": math.inf})
    if control.mode == "auto":
        control = replace(control, precision=max(control.precision, 0.1))
    kinds = [(step.refine, step.exposure.buoyancy) for step in plan]
    made: dict[tuple[float, bool], Tunnel] = {}
    for kind in dict.fromkeys(kinds):
        own = [step.exposure for step, other in zip(plan, kinds, strict=True) if other == kind]
        made[kind] = Tunnel(section, own, control, kind[0], case.mesh.domain, made.get(kinds[0]))
    return [made[kind] for kind in kinds]


def solve_run(section: Section, step: Step, tunnel: Tunnel) -> Outcome:
    """Solve one step. One that is pictured keeps its fields."""
    panel, run, outcome = section.panels[0], step.exposure, Outcome()
    solution = tunnel.solve(run)
    point = outcome.summary = run_entry(section, run, solution)
    point |= {"tilt": panel.tilt, "excess": run.excess, "buoyancy": run.buoyancy}
    point["rayleigh"] = AIR.rayleigh(run.excess, panel.chord) if run.buoyancy else 0.0
    point["refine"] = step.refine
    for row, own in zip(point["rows"], networks(section, solution.fields), strict=True):
        row["networks"] = own
    if run.wind.speed == USUAL_SPEED and not run.buoyancy:
        for row, own_speeds in zip(
            point["rows"], reach.speeds(section, solution.fields), strict=True
        ):
            row["reach"] = own_speeds
    if section.roof and not run.buoyancy:
        point["h_open_roof"], shares = open_roof(section, solution.fields)
        for row, share in zip(point["rows"], shares, strict=True):
            row["warming"] = share
    if step.pictured:
        name = run_name(panel.onto, f"{run.wind.speed:.2g}", run.yaw)
        point |= save_run(outcome, name, section, run, solution)
    return outcome
