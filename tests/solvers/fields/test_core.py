"""Boundary conditions, limits and failures of the core. Its benchmarks are in `pvtherm verify`."""

from dataclasses import replace

import numpy as np
import pytest

from pvtherm.geometry.blocks import block_mesh
from pvtherm.geometry.errors import MeshError
from pvtherm.geometry.spacing import Span
from pvtherm.solvers.errors import ConvergenceError
from pvtherm.solvers.fields.control import Control
from pvtherm.solvers.fields.problem import Inlet, Opening, Problem, Slip, Solid, Wall
from pvtherm.solvers.fields.solve import solve
from pvtherm.solvers.fields.turbulence import eddy_diffusivity
from pvtherm.solvers.problems.wind.atmosphere import SurfaceLayer
from pvtherm.solvers.properties.fluid import Fluid

STEADY = Control(mode="steady", residual=1e-6)


def cavity(rayleigh, cells=20):
    viscosity = (0.71 / rayleigh) ** 0.5
    side = [Span(1, cells, 4, "both")]
    walls = {"left": Wall(300.5), "right": Wall(299.5), "top": Wall(), "bottom": Wall()}
    fluid = Fluid(1, 1, viscosity / 0.71, viscosity, 1)
    return Problem(block_mesh(side, side), fluid, walls, speed=0.3, length=1, gravity=(0, -1))


def nusselt(fields):
    return {"Nu": fields.surface("left").heat / fields.domain.problem.fluid.conductivity}


def test_a_film_and_a_stretched_solid_add_in_series():
    mesh = block_mesh([Span(1, 2)], [Span(0.1, 5, 3)])
    boundaries = {"top": Wall(350.0), "bottom": Wall(300.0, coefficient=20.0)}
    solids = {"fluid": Solid(conductivity=50, across=2)}
    problem = Problem(mesh, Fluid(1, 1, 1, 1, 0), boundaries, 1, 1, solids=solids)
    bottom = solve(problem, lambda _: {}).fields.surface("bottom")
    assert bottom.heat_flux == pytest.approx(-50 / (0.1 / 2 + 1 / 20))
    assert bottom.temperature == pytest.approx(325)


def test_a_pressure_difference_drives_poiseuille_flow():
    mesh = block_mesh([Span(20, 20)], [Span(0.5, 16)])
    boundaries = {"left": Opening(24.0), "right": Opening(), "top": Slip(), "bottom": Wall()}
    problem = Problem(mesh, Fluid(2, 1, 1, 5, 0), boundaries, speed=0.02, length=1)
    fields = solve(problem, lambda _: {}, STEADY).fields
    assert fields.surface("right").outflow.sum() == pytest.approx(24 / 20 / (12 * 5) / 2, rel=0.01)
    assert fields.surface("bottom").force[0] == pytest.approx(24 * 0.5, rel=0.01)


@pytest.mark.parametrize("seed", range(3))
def test_a_sharp_front_makes_no_new_extremes(seed):
    rng = np.random.default_rng(seed)
    inlet = Inlet((1.0, rng.uniform(0.3, 2)), lambda x, y: 300.0 + 10 * (y > 0.3))
    boundaries = {"left": inlet, "bottom": inlet, "right": Opening(), "top": Opening()}
    mesh = block_mesh([Span(1, 20, rng.uniform(1, 4))], [Span(1, 20)])
    problem = Problem(mesh, Fluid(1, 1, 1e-6, 0.01, 0), boundaries, speed=1, length=1)
    fields = solve(problem, lambda _: {}, STEADY).fields
    assert 299.999 < fields.temperature.min() < fields.temperature.max() < 310.001
    assert fields.balance_error() < 1e-5


def test_the_answer_depends_on_neither_the_scales_nor_the_start():
    problem = cavity(1e4)
    first = solve(problem, nusselt, STEADY)
    coarse = solve(cavity(1e5, 9), nusselt, STEADY).fields
    second = solve(replace(problem, speed=1.5), nusselt, STEADY, start=coarse)
    assert second.values["Nu"] == pytest.approx(first.values["Nu"], rel=5e-4)


def test_without_a_steady_answer_the_flow_is_averaged_over_time():
    solution = solve(cavity(1e4), nusselt, Control(iterations=4, window=2, frames=3))
    assert solution.regime == "averaged"
    assert solution.values["Nu"] == pytest.approx(2.243, rel=0.01)  # de Vahl Davis
    assert nusselt(solution.fields)["Nu"] == pytest.approx(solution.values["Nu"], rel=1e-3)
    assert 0 < solution.uncertainty["Nu"] < 0.01 * 2.243
    assert len(solution.frames) == 3


def test_an_unfinished_iteration_is_no_answer():
    with pytest.raises(ConvergenceError, match="no steady state after 8 iterations"):
        solve(cavity(1e5), nusselt, replace(STEADY, iterations=8))


def test_a_mean_that_never_settles_is_no_answer():
    ticks = iter(range(10**6))
    control = Control(mode="unsteady", window=0.5, duration=5)
    with pytest.raises(ConvergenceError, match="still uncertain"):
        solve(cavity(1e3, 6), lambda _: {"drifting": next(ticks)}, control)


def test_every_side_of_the_fluid_needs_a_condition():
    problem = cavity(1e3, 4)
    with pytest.raises(MeshError, match="no boundary condition"):
        solve(replace(problem, boundaries={"left": Wall()}), nusselt)


def test_the_turbulent_prandtl_number_is_kays_and_crawfords():
    peclet = np.geomspace(1e-3, 1e4, 30)
    c, far = 0.3 * peclet, 0.85
    published = 1 / (0.5 / far + c / far**0.5 + c**2 * np.expm1(-1 / (c * far**0.5)))
    assert peclet / eddy_diffusivity(peclet, 1.0) == pytest.approx(published, rel=1e-5)


def test_rough_ground_keeps_its_log_law_on_cells_finer_than_the_roughness():
    wind = SurfaceLayer(speed=1.0, roughness=0.1)
    inlet = Inlet((wind.velocity, 0.0), k=wind.k, omega=wind.omega)
    ground = Wall(roughness=wind.roughness)
    problem = Problem(
        block_mesh([Span(20, 20)], [Span(20, 50, 600)]),
        Fluid(1, 1, 2e-5, 1.5e-5, 0),
        {"left": inlet, "right": Opening(), "top": Slip(), "bottom": ground},
        speed=1,
        length=5,
        turbulence=(wind.k, wind.omega),
        initial_velocity=(wind.velocity, 0.0),
    )
    shear = solve(problem, lambda _: {}, Control(mode="steady")).fields.surface("bottom").shear
    assert shear[:, 0] == pytest.approx(wind.friction_velocity**2, rel=0.1)
