"""Flow and heat between parallel plates, as a field problem."""

import math
from contextlib import suppress
from dataclasses import replace

import numpy as np

from pvtherm.geometry.channel import Plate, channel_mesh
from pvtherm.geometry.mesh import Floats, Mesh
from pvtherm.solvers.errors import ConvergenceError
from pvtherm.solvers.fields.control import Control
from pvtherm.solvers.fields.problem import (
    Boundary,
    Gain,
    Inlet,
    Opening,
    Problem,
    Profile,
    Slip,
    Solid,
    Vector,
    Wall,
)
from pvtherm.solvers.fields.solution import Fields, Monitor, Solution
from pvtherm.solvers.fields.solve import solve
from pvtherm.solvers.problems.duct.duct import Duct, Flux, Isothermal, Sheet, Side
from pvtherm.solvers.problems.duct.estimate import TAIL, channel_of, estimate, plume_speed
from pvtherm.solvers.problems.duct.reading import read_channel
from pvtherm.solvers.properties.fluid import Fluid

STEADY = Control(mode="steady")
_BRIEF = Control(mode="steady", residual=3e-3, drift=np.inf, iterations=80)
_FLUSHES = 3
_INTENSITY = 0.05  # of the turbulence that enters
_MIXING_LENGTH = 0.14  # gaps
_LEAST_BIOT = 0.002


def solve_channel(
    duct: Duct, refine: float = 1.0, control: Control = STEADY, start: Fields | None = None
) -> Solution:
    """Mesh and solve a duct. Read the answer with `read_channel(duct, solution.fields)`."""
    guess = estimate(duct)
    problem = channel_problem(duct, channel_mesh(channel_of(duct), refine))

    def monitor(fields: Fields) -> dict[str, float]:
        reading = read_channel(duct, fields)
        return {"nusselt": reading.nusselt, "speed": reading.speed, "drag": reading.drag}

    dynamic_pressure = duct.fluid.density * guess.speed**2 / 2
    laminar_loss = 48 / duct.reynolds(guess.speed) * duct.length / duct.gap  # dynamic pressures
    floors = {"speed": guess.speed / 2, "drag": dynamic_pressure * max(1, laminar_loss / 2)}
    if duct.speed and duct.tilt is not None and not duct.turbulent:
        start = _flushed(problem, monitor, start)
    return solve(problem, monitor, replace(control, floors=floors), start)


def _flushed(problem: Problem, monitor: Monitor, start: Fields | None) -> Fields | None:
    """A first guess from short runs, each of which ends with an exact solve for the temperature.

    Buoyancy keeps the iteration's steps short, so that a slow stream would take many hundreds of
    them to carry its heat through.
    """
    with suppress(ConvergenceError):
        for _ in range(_FLUSHES):
            start = solve(problem, monitor, _BRIEF, start).fields
    return start


def channel_problem(duct: Duct, mesh: Mesh) -> Problem:
    """State the problem on a `channel_mesh`."""
    guess = estimate(duct)
    boundaries: dict[str, Boundary] = {
        "inlet": _inlet(duct, mesh),
        "outlet": Opening(),
        "lead": Wall() if duct.developed else Slip(),
        "tail": Wall(),
        "nose": Wall(),
    }
    solids: dict[str, Solid] = {}
    for plate, side in duct.sides.items():
        boundaries[plate] = _wall(side)
        if isinstance(side, Sheet):
            boundaries[f"{plate}_outside"] = Wall(side.temp_outside, side.coefficient)
            solids |= _layers(plate, side, duct.fluid, guess.h)
    speed = guess.speed
    if duct.tilt is not None:
        speed = max(speed, plume_speed(duct, guess) / 2)
    k = 1.5 * (_INTENSITY * guess.speed) ** 2
    omega = math.sqrt(k) / (0.09**0.25 * _MIXING_LENGTH * duct.gap)

    def warming(x: Floats, y: Floats) -> Floats:
        return duct.temp_inlet + guess.rise * np.clip(x / duct.length, 0, 1)

    return Problem(
        mesh,
        duct.fluid,
        {name: boundary for name, boundary in boundaries.items() if name in mesh.boundaries},
        speed=speed,
        length=duct.length,
        temperature=duct.temp_inlet,
        solids=solids,
        gravity=None if duct.tilt is None else _gravity(duct),
        turbulence=(k, omega) if duct.turbulent else None,
        initial_velocity=(guess.speed, 0.0),
        initial_temperature=warming,
    )


def _inlet(duct: Duct, mesh: Mesh) -> Boundary:
    if duct.speed is None:
        return Opening()
    edges = mesh.points[mesh.boundaries["inlet"], 1]
    flow = duct.speed * duct.gap

    def shape(y: Floats) -> Floats:
        parabola = y * (duct.gap - y) if duct.developed else np.ones_like(y)
        return parabola ** (1 / 7) if duct.turbulent else parabola

    scale = flow / (shape(edges.mean(axis=1)) @ np.ptp(edges, axis=1))
    return Inlet((lambda x, y: scale * shape(y), 0.0))


def _wall(side: Side) -> Wall:
    if isinstance(side, Isothermal):
        return Wall(side.temperature)
    return Wall(heat_flux=side.heat_flux) if isinstance(side, Flux) else Wall()


def _layers(plate: Plate, sheet: Sheet, fluid: Fluid, h: float) -> dict[str, Solid]:
    """The solids. They take the fluid's heat capacity, so that a time average settles soon.

    A bare fin's conduction across its thickness is so quick that it stalls the iteration. It is
    limited to a Biot number at which the layer is still uniform within about 0.1 %.
    """
    capacity = fluid.density * fluid.heat_capacity
    depth = sheet.layers[sheet.source][0]
    quickest = h / _LEAST_BIOT if len(sheet.layers) == 1 else math.inf

    def gain(temperature: Floats) -> tuple[Floats | float, Floats | float]:
        value, slope = sheet.gain(temperature)
        return value / depth, slope / depth

    sources: dict[int, Gain] = {sheet.source: gain}
    return {
        f"{plate}{index}": Solid(
            conductivity, capacity, sources.get(index), min(conductivity, quickest * thickness)
        )
        for index, (thickness, conductivity) in enumerate(sheet.layers)
    }


def _gravity(duct: Duct) -> Vector:
    """Gravity that fades along the tail, so that warm fluid leaves at one pressure."""

    def faded(size: float) -> Profile:
        def profile(x: Floats, y: Floats) -> Floats:
            past = np.clip((x - duct.length) / (0.8 * TAIL * duct.gap), 0, 1)
            return size * np.cos(np.pi / 2 * past) ** 2

        return profile

    along, across = duct.gravity
    return faded(along), faded(across)
