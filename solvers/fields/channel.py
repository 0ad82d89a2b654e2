"""Flow and heat between parallel plates, as a field problem."""

import math
from dataclasses import replace

import numpy as np

from pvtherm.geometry.channel import Channel, Plate, channel_mesh
from pvtherm.geometry.mesh import Floats, Mesh
from pvtherm.solvers.fields.channel_reading import read_channel
from pvtherm.solvers.fields.control import Control
from pvtherm.solvers.fields.duct import Duct, Estimate, Flux, Isothermal, Sheet, Side, estimate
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
from pvtherm.solvers.fields.solution import Fields, Solution
from pvtherm.solvers.fields.solve import solve

STEADY = Control(mode="steady")
_INTENSITY = 0.05  # of the turbulence that enters
_MIXING_LENGTH = 0.14  # gaps
_DEVELOPMENT = 80  # gaps of unheated duct, in which turbulent flow develops
_TAIL = 10  # gaps


def solve_channel(
    duct: Duct, refine: float = 1.0, control: Control = STEADY, start: Fields | None = None
) -> Solution:
    """Mesh and solve a duct. Read the answer with `read_channel(duct, solution.fields)`."""
    guess = estimate(duct)
    problem = channel_problem(duct, channel_mesh(channel_of(duct), refine))

    def monitor(fields: Fields) -> dict[str, float]:
        reading = read_channel(duct, fields)
        return {"nusselt": reading.nusselt, "speed": reading.speed, "drag": reading.drag}

    head = duct.fluid.density * guess.speed**2 / 2
    floors = {"speed": guess.speed / 2, "drag": head * max(1, _friction(duct, guess) / 2)}
    return solve(problem, monitor, replace(control, floors=floors), start)


def channel_of(duct: Duct) -> Channel:
    """The duct's shape, with cells small enough for its boundary layers."""
    guess, fluid, gap = estimate(duct), duct.fluid, duct.gap
    wall_cell = min(gap / 80, fluid.conductivity / guess.h / 25)
    if duct.turbulent:
        speed = guess.speed if duct.speed else _plume_speed(duct, guess)
        friction_velocity = 0.2 * speed * duct.reynolds(speed) ** -0.125
        y_plus = 0.4 / max(fluid.prandtl, 1.0) ** (1 / 3)
        wall_cell = min(wall_cell, y_plus * fluid.kinematic_viscosity / friction_velocity)
    lead = 0.0
    if duct.speed:  # long enough for the flow to carry back the heat that is conducted upstream
        lead = min(max(2 * gap, 10 * fluid.diffusivity / duct.speed), 200 * gap)
    lower, upper = (
        tuple(thickness for thickness, _ in side.layers) if isinstance(side, Sheet) else ()
        for side in duct.sides.values()
    )
    return Channel(
        gap,
        duct.length,
        wall_cell,
        first_cell=min(duct.length / 2000, gap / 40 * max(1, duct.reynolds(guess.speed) / 250)),
        lead=_DEVELOPMENT * gap if duct.turbulent and duct.developed else lead,
        tail=_TAIL * gap if duct.speed and duct.tilt is not None else 0.0,
        lower=lower,
        upper=upper,
        blunt=duct.blunt and duct.speed is not None,
    )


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
            solids |= _layers(plate, side, duct.fluid.density * duct.fluid.heat_capacity)
    speed = guess.speed
    if duct.tilt is not None:
        speed = max(speed, _plume_speed(duct, guess) / 2)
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


def _friction(duct: Duct, guess: Estimate) -> float:
    """Laminar friction over the dynamic pressure."""
    return 48 / duct.reynolds(guess.speed) * duct.length / duct.gap


def _plume_speed(duct: Duct, guess: Estimate) -> float:
    """The speed that buoyancy gives the layer on a plate, where viscosity allows it, m/s."""
    along, across = duct.gravity
    lift = abs(duct.fluid.expansion * (guess.excess - guess.rise / 2))
    free = lift * (abs(along) * duct.length + abs(across) * duct.gap) / max(duct.fluid.prandtl, 1)
    viscous = lift * math.hypot(along, across) * duct.gap**2 / 60 / duct.fluid.kinematic_viscosity
    return max(guess.speed, min(math.sqrt(free) / 2, viscous))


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


def _layers(plate: Plate, sheet: Sheet, capacity: float) -> dict[str, Solid]:
    """The solids. They take the fluid's heat capacity, so that a time average settles soon."""
    depth = sheet.layers[sheet.source][0]

    def gain(temperature: Floats) -> tuple[Floats | float, Floats | float]:
        value, slope = sheet.gain(temperature)
        return value / depth, slope / depth

    sources: dict[int, Gain] = {sheet.source: gain}
    return {
        f"{plate}{index}": Solid(conductivity, capacity, sources.get(index))
        for index, (_, conductivity) in enumerate(sheet.layers)
    }


def _gravity(duct: Duct) -> Vector:
    """Gravity that fades along the tail, so that warm fluid leaves at one pressure."""

    def faded(size: float) -> Profile:
        def profile(x: Floats, y: Floats) -> Floats:
            past = np.clip((x - duct.length) / (0.8 * _TAIL * duct.gap), 0, 1)
            return size * np.cos(np.pi / 2 * past) ** 2

        return profile

    along, across = duct.gravity
    return faded(along), faded(across)
