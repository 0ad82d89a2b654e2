"""A cylinder in a channel: steady at Re 20, and shedding vortices at Re 100."""

from functools import partial

import numpy as np

from pvtherm.geometry.cylinder import CENTRE, DIAMETER, HEIGHT, cylinder_mesh
from pvtherm.solvers.fields.control import Control
from pvtherm.solvers.fields.problem import Inlet, Opening, Problem, Wall
from pvtherm.solvers.fields.solution import Fields
from pvtherm.verification import published
from pvtherm.verification.findings import Chart, Findings, Series, relative
from pvtherm.verification.tools import solve_refined, unit_fluid


def steady(refine: float) -> Findings:
    """The drag, and the pressure difference from front to back."""
    solution = solve_refined(partial(_problem, 0.3), lambda f: {"Cd": _forces(f)["Cd"]}, refine)
    surface = solution.fields.surface("cylinder")
    x, y = (surface.centres - CENTRE).T
    front, back = np.interp([np.pi, 0.0], np.arctan2(y, x), surface.pressure, period=2 * np.pi)
    return Findings(
        [
            relative("drag coefficient", published.CYLINDER_DRAG, solution.values["Cd"], 0.01),
            relative("pressure difference", published.CYLINDER_PRESSURE_DROP, front - back, 0.01),
        ]
    )


def shedding(refine: float) -> Findings:
    """The Strouhal number and the greatest drag, over the last four periods."""
    control = Control(mode="unsteady", floors={"Cl": np.inf})  # the mean lift is of no interest
    history = solve_refined(partial(_problem, 1.5), _forces, refine, control).history
    time, drag, lift = (np.array(history[name]) for name in ("time", "Cd", "Cl"))
    rising = np.flatnonzero((lift[:-1] < 0) & (lift[1:] >= 0))[-5:]
    crossings = [np.interp(0.0, lift[i : i + 2], time[i : i + 2]) for i in rising]
    strouhal = peak = np.nan
    if len(crossings) == 5:
        strouhal, peak = DIAMETER / np.diff(crossings).mean(), drag[rising[0] :].max()
    curves = [Series("Drag", time[20:], drag[20:]), Series("Lift", time[20:], lift[20:])]
    return Findings(
        [
            relative("Strouhal number", published.CYLINDER_STROUHAL, strouhal, 0.03),
            relative("greatest drag coefficient", published.CYLINDER_PEAK_DRAG, peak, 0.03),
        ],
        [Chart("Cylinder in a channel, Re 100", "Time (s)", "Force coefficient", curves)],
    )


def _problem(peak: float, refine: float) -> Problem:
    velocity = (lambda x, y: 4 * peak * y * (HEIGHT - y) / HEIGHT**2, 0.0)
    return Problem(
        cylinder_mesh(refine),
        unit_fluid(1e-3),
        {"inlet": Inlet(velocity), "outlet": Opening(), "walls": Wall(), "cylinder": Wall()},
        speed=2 * peak / 3,
        length=DIAMETER,
        initial_velocity=velocity,
    )


def _forces(fields: Fields) -> dict[str, float]:
    drag, lift = fields.surface("cylinder").force / (fields.domain.problem.speed**2 * DIAMETER / 2)
    return {"Cd": drag, "Cl": lift}
