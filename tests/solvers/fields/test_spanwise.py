"""The third velocity component, and meshes that repeat."""

from dataclasses import replace

import numpy as np
import pytest

from pvtherm.geometry.blocks import block_mesh
from pvtherm.geometry.spacing import Span
from pvtherm.solvers.fields.control import Control
from pvtherm.solvers.fields.problem import Inlet, Lid, Opening, Problem, Slip, Wall
from pvtherm.solvers.fields.solve import solve
from pvtherm.solvers.problems.wind.atmosphere import SurfaceLayer
from pvtherm.solvers.properties.fluid import Fluid

UNIT = Fluid(1.0, 1.0, 0.05, 0.05, 0.0)
TIGHT = Control("steady", residual=1e-7, iterations=4000)


def repeating(across, up):
    mesh = block_mesh([across], [up])
    sides = [np.unique(mesh.boundaries[name]) for name in ("right", "left")]
    return replace(mesh, twins=np.column_stack([s[mesh.points[s, 1].argsort()] for s in sides]))


def test_the_spanwise_velocity_is_carried_as_heat_is_at_a_prandtl_number_of_one():
    mesh = block_mesh([Span(2, cells=24)], [Span(1, cells=12)])
    inlet = Inlet((1.0, 0.0), temperature=301.0, spanwise=1.0)
    sides = {"left": inlet, "right": Opening(), "top": Slip(), "bottom": Wall(300.0)}
    fields = solve(
        Problem(mesh, UNIT, sides, 1, 1, initial_spanwise=0.0), lambda _: {}, TIGHT
    ).fields
    assert fields.spanwise.min() < 0.2
    assert fields.spanwise == pytest.approx(fields.temperature - 300, abs=0.02)


def test_a_wavy_wall_temperature_in_a_repeating_stream_decays_at_second_order():
    def error(cells):
        # In a uniform stream, T = Re(exp(i k x) sinh(m (1 - y)) / sinh m), m^2 = k^2 + i k U/alpha.
        wall = Wall(lambda x, y: 300 + np.cos(2 * np.pi * x), velocity=(1.0, 0.0))
        mesh = repeating(Span(1, cells=cells), Span(1, cells=cells, grading=4, fine="start"))
        problem = Problem(mesh, UNIT, {"bottom": wall, "top": Lid(1.0, 0.0, 1.0)}, 1, 1)
        fields = solve(replace(problem, initial_velocity=(1.0, 0.0)), lambda _: {}, TIGHT).fields
        (x, y), m = fields.centres.T, np.sqrt(4 * np.pi**2 + 2j * np.pi / 0.05)
        exact = np.real(np.exp(2j * np.pi * x) * np.sinh(m * (1 - y)) / np.sinh(m))
        return np.sqrt(np.average((fields.temperature - 300 - exact) ** 2, weights=fields.volumes))

    coarse, fine = error(24), error(48)
    assert fine < 2e-3 and np.log2(coarse / fine) > 1.7


def test_a_lid_over_bare_ground_gives_the_log_law_at_any_yaw():
    wind, air = SurfaceLayer(5.0, 0.03), Fluid(1.2, 1000.0, 0.026, 1.8e-5, 0.0)
    mesh = repeating(Span(6, cells=4), Span(10, cells=50, grading=60, fine="start"))
    sides = {"bottom": Wall(roughness=0.03), "top": Lid(3.0, 4.0, 10.03)}
    problem = Problem(
        mesh, air, sides, 5, 10, turbulence=(wind.k, wind.omega), initial_spanwise=1.0
    )
    fields = solve(problem, lambda _: {}, replace(TIGHT, residual=1e-6)).fields
    exact = wind.velocity(*fields.centres.T)
    assert fields.velocity[:, 0] == pytest.approx(0.6 * exact, abs=0.1)
    assert fields.spanwise == pytest.approx(4 / 3 * fields.velocity[:, 0], rel=1e-3)
