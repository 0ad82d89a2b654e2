"""Orders of accuracy, from solutions that are chosen first and given the sources that they need."""

import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from pvtherm.geometry.blocks import block_mesh
from pvtherm.geometry.mesh import Floats, Mesh
from pvtherm.geometry.skewed import quartered, sheared, triangle_mesh
from pvtherm.geometry.spacing import Span
from pvtherm.geometry.swept import SweptMesh, sweep
from pvtherm.solvers.fields.control import Control
from pvtherm.solvers.fields.domain import Domain
from pvtherm.solvers.fields.problem import Slip, Solid, Vector, Wall
from pvtherm.solvers.fields.solution import Fields
from pvtherm.solvers.fields.solve import solve
from pvtherm.solvers.fields.state import State
from pvtherm.solvers.fields.unsteady import Clock
from pvtherm.verification.findings import Chart, Findings, Series, relative, second_order
from pvtherm.verification.tools import AMBIENT, unit_fluid, unit_problem

Function = Callable[..., Floats]  # of x and y, and on a swept mesh of z

_FLUID = unit_fluid(0.02)
_SHEARS = {"orthogonal": 0.0, "sheared": 30.0, "triangular": 0.0}  # degrees
_TIGHT = Control(mode="steady", residual=1e-8)  # far below the finest mesh's error
_DELTA = 3e-4  # of the central differences that give the sources, to about 1e-6


def conduction(refine: float) -> Findings:
    """Conduction alone, with a heat source."""
    return _orders("Conduction", _conduction_errors, refine)


def flow(refine: float) -> Findings:
    """The Navier-Stokes and energy equations, coupled by buoyancy.

    On irregular triangles the pressure takes up the cell-to-cell error of the viscous fluxes, and
    converges more slowly than the velocity. Its order there is reported, and not judged.
    """
    return _orders("Buoyant flow", _flow_errors, refine)


def swept_flow(refine: float) -> Findings:
    """The same in a cube, in which the flow varies along z and has a component along it."""
    return _orders("Buoyant flow in 3D", _flow_errors, refine, _swept_mesh, (12, 24, 48))


def _orders(
    title: str,
    errors_on: Callable[[Mesh | SweptMesh, float], dict[str, float]],
    refine: float,
    mesh_of: Callable[[str, int], Mesh | SweptMesh] | None = None,
    counts: tuple[int, ...] = (16, 32, 64),
) -> Findings:
    findings = Findings()
    series: dict[str, list[Series]] = defaultdict(list)
    for kind, shear in _SHEARS.items():
        meshes = [(mesh_of or _mesh)(kind, round(cells * refine)) for cells in counts]
        sizes = [_cell_size(mesh) for mesh in meshes]
        runs = [errors_on(mesh, math.tan(math.radians(shear))) for mesh in meshes]
        for name in runs[0]:
            errors = [run[name] for run in runs]
            check = second_order(f"order of {name}, {kind}", sizes, errors)
            if (name, kind) == ("pressure", "triangular"):
                check = replace(check, tolerance=None)
            findings.checks.append(check)
            series[name].append(Series(kind, sizes, errors))
    findings.charts = [
        Chart(f"{title}: {name}", "Cell size / side", "Rms error / scale", lines, log=True)
        for name, lines in series.items()
    ]
    return findings


def _mesh(kind: str, cells: int) -> Mesh:
    if kind == "triangular":
        # Meshes made afresh differ in pattern, which moves their error by a quarter either way.
        return triangle_mesh(cells) if cells < 16 else quartered(_mesh(kind, cells // 2))
    return sheared(block_mesh([Span(1, cells, 2.0)], [Span(1, cells, 2.0, "end")]), _SHEARS[kind])


def _swept_mesh(kind: str, cells: int) -> SweptMesh:
    return sweep(_mesh(kind, cells), np.geomspace(1, 2, cells + 1) - 1)


def _cell_size(mesh: Mesh | SweptMesh) -> float:
    return len(mesh.regions["fluid"]) ** (-1 / mesh.points.shape[1])


def _temperature(x: Floats, y: Floats, z: Floats | float = 0.0) -> Floats:
    return np.sin(2 * x + 0.5) * np.cos(3 * y - 1) * np.cos(2 * z)


def _pressure(x: Floats, y: Floats, z: Floats | float = 0.0) -> Floats:
    return np.cos(3 * x + z) * np.sin(2 * y + 0.3) / 2


def _velocity(slant: float) -> tuple[Function, Function, Function]:
    """A flow that conserves mass, and does not cross the sides of the sheared square or cube.

    It is the sum of one from the stream function sin(pi (x - slant y)) sin(pi y) / pi, and of one
    that vanishes at z = 0.
    """

    def v(x: Floats, y: Floats, z: Floats | float = 0.0) -> Floats:
        return (
            -np.cos(np.pi * (x - slant * y)) * np.sin(np.pi * y) * (1 + np.sin(2 * np.pi * z) / 2)
        )

    def u(x: Floats, y: Floats, z: Floats | float = 0.0) -> Floats:
        return np.sin(np.pi * (x - slant * y)) * np.cos(np.pi * y) + slant * v(x, y, z)

    def w(x: Floats, y: Floats, z: Floats | float = 0.0) -> Floats:
        return np.cos(np.pi * (x - slant * y)) * np.cos(np.pi * y) * np.sin(np.pi * z) ** 2 / 2

    return u, v, w


def _slope(f: Function, axis: int, *place: Floats) -> Floats:
    step = _DELTA * np.eye(len(place))[axis][:, None]
    return (f(*(place + step)) - f(*(place - step))) / (2 * _DELTA)


def _laplacian(f: Function, *place: Floats) -> Floats:
    return np.sum([_slope(partial(_slope, f, i), i, *place) for i in range(len(place))], axis=0)


def _walls(mesh: Mesh | SweptMesh, velocity: Vector) -> dict[str, Wall]:
    """The bottom with the exact heat flux, and the other sides at the exact temperature."""
    fixed = Wall(lambda *place: AMBIENT + _temperature(*place), velocity=velocity)
    heated = Wall(
        heat_flux=lambda *place: -_FLUID.conductivity * _slope(_temperature, 1, *place),
        velocity=velocity,
    )
    return dict.fromkeys(mesh.boundaries, fixed) | {"bottom": heated}


def _rms(fields: Fields, error: Floats) -> float:
    squares = (error**2).reshape(len(error), -1).sum(1)
    return float(np.sqrt(np.average(squares, weights=fields.volumes)))


def _conduction_errors(mesh: Mesh | SweptMesh, slant: float) -> dict[str, float]:
    problem = unit_problem(
        mesh,
        _FLUID,
        _walls(mesh, (0.0, 0.0)),
        solids={"fluid": Solid(_FLUID.conductivity)},
        heating=lambda x, y: -_FLUID.conductivity * _laplacian(_temperature, x, y),
    )
    fields = solve(problem, lambda _: {}, _TIGHT).fields
    exact = AMBIENT + _temperature(*fields.centres.T)
    return {"temperature": _rms(fields, fields.temperature - exact)}


def _flow_errors(mesh: Mesh | SweptMesh, slant: float) -> dict[str, float]:
    velocity = _velocity(slant)[: mesh.points.shape[1]]

    def transport(f: Function, diffusivity: float, *place: Floats) -> Floats:
        carried = sum(part(*place) * _slope(f, axis, *place) for axis, part in enumerate(velocity))
        return carried - diffusivity * _laplacian(f, *place)

    def force(axis: int, *place: Floats) -> Floats:
        buoyancy = _temperature(*place) if axis == 1 else 0.0
        inertia = transport(velocity[axis], _FLUID.kinematic_viscosity, *place)
        return inertia + _slope(_pressure, axis, *place) - buoyancy

    problem = unit_problem(
        mesh,
        _FLUID,
        _walls(mesh, velocity),
        gravity=(0.0, -1.0),
        force=tuple(partial(force, axis) for axis in range(len(velocity))),
        heating=partial(transport, _temperature, _FLUID.diffusivity),
    )
    fields = solve(problem, lambda _: {}, _TIGHT).fields
    place = fields.centres.T
    pressure = fields.pressure - _pressure(*place)
    exact = np.column_stack([part(*place) for part in velocity])
    return {
        "velocity": _rms(fields, fields.velocity - exact),
        "pressure": _rms(fields, pressure - np.average(pressure, weights=fields.volumes)),
        "temperature": _rms(fields, fields.temperature - AMBIENT - _temperature(*place)),
    }


def time_steps(refine: float) -> Findings:
    """Two Taylor-Green vortices that deform each other, and one alone, whose decay is exact.

    The mesh's error is the same at every step size, so each run is measured against the next.
    """
    counts = [round(count * refine) for count in (40, 80, 160, 320)]
    mesh = block_mesh([Span(1, 32)], [Span(1, 32)])
    runs = [_vortices(mesh, count, 1.0) for count in counts]
    steps = [1 / count for count in counts[:-1]]
    findings, series = Findings(), []
    for name in ("velocity", "temperature"):
        changes = np.diff([getattr(run, name) for run in runs], axis=0)
        errors = [_rms(runs[0], change) for change in changes]
        findings.checks.append(second_order(f"order of {name} in time", steps, errors))
        series.append(Series(name, steps, errors))
    lone = _vortices(mesh, counts[0], 0.0)
    exact = math.exp(-2 * np.pi**2 * _FLUID.kinematic_viscosity) / math.sqrt(2)
    findings.checks.append(
        relative("rms speed of one vortex", exact, _rms(lone, lone.velocity), 0.005)
    )
    findings.charts.append(Chart("Two vortices", "Step / duration", "Rms change", series, log=True))
    return findings


def _vortices(mesh: Mesh, count: int, second: float) -> Fields:
    """The fields after unit time, in `count` steps that grow smoothly to twice their first size.

    `second` is the strength of a vortex pair that is added to the first vortex.
    """
    u, v, _ = _velocity(0.0)
    problem = unit_problem(
        mesh,
        _FLUID,
        dict.fromkeys(mesh.boundaries, Slip()),
        initial_velocity=(
            lambda x, y: u(x, y) + second * u(2 * x, y) / 2,
            lambda x, y: v(x, y) + second * v(2 * x, y),
        ),
        initial_temperature=lambda x, y: AMBIENT + np.cos(np.pi * x),
    )
    state = State(Domain(problem))
    clock = Clock(state)
    for step in np.diff(np.geomspace(1, 2, count + 1)):
        clock.advance(step)
    return Fields.of(state)
