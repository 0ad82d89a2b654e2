"""The solver in three dimensions, on tiny meshes."""

import numpy as np
import pytest

from pvtherm.geometry.blocks import block_mesh
from pvtherm.geometry.skewed import triangle_mesh
from pvtherm.geometry.spacing import Span
from pvtherm.geometry.swept import FAR, NEAR, sweep
from pvtherm.solvers import threads
from pvtherm.solvers.fields.control import Control
from pvtherm.solvers.fields.problem import Inlet, Opening, Problem, Slip, Solid, Wall
from pvtherm.solvers.fields.solve import solve
from pvtherm.solvers.fields.swept_grid import build_swept_grid
from pvtherm.solvers.fields.transport import gradient
from pvtherm.solvers.properties.fluid import Fluid
from pvtherm.verification import manufactured

UNIT = Fluid(1.0, 1.0, 0.05, 0.05, 1.0)
TIGHT = Control("steady", residual=1e-6)


def solved(mesh, boundaries, **more):
    return solve(Problem(mesh, UNIT, boundaries, 1.0, 1.0, **more), lambda _: {}, TIGHT).fields


def box_with_a_hollow():
    """A cube of side 3, less the unit cube in its middle."""
    spans = [Span(1, 3)] * 3
    plane = block_mesh(spans, spans, lambda i, j: "in" if i == j == 1 else "out")
    air = np.ones((len(plane.cells), 6), bool)
    air[plane.regions["in"], 2:4] = False
    return sweep(plane, [0, 0.3, 1, 1.6, 2, 2.5, 3], {"air": air}, {"caps": plane.regions["in"]})


@pytest.mark.parametrize("mesh", [box_with_a_hollow, lambda: sweep(triangle_mesh(4), [0, 0.2, 1])])
def test_cells_are_closed_and_a_linear_field_has_its_exact_gradient(mesh):
    mesh = mesh()
    cells = np.random.default_rng(0).permutation(np.concatenate(list(mesh.regions.values())))
    grid, slope = build_swept_grid(mesh, cells), np.array([1.0, -2.0, 3.0])
    for axis in range(3):  # Gauss's theorem, for a constant and for the coordinate
        normal = grid.faces.normal[:, axis].copy()
        assert grid.net_outflow(normal) == pytest.approx(0, abs=1e-12)
        assert grid.net_outflow(normal * grid.face_centres[:, axis]) == pytest.approx(grid.volumes)
    found = gradient(grid.faces, grid.centres @ slope, grid.face_centres[grid.boundary] @ slope)
    assert found == pytest.approx(np.tile(slope, (len(cells), 1)))


def test_the_distance_to_a_body_with_ends_is_exact():
    mesh = box_with_a_hollow()
    grid = build_swept_grid(mesh, mesh.regions["air"])
    outer = np.flatnonzero(np.abs(grid.face_centres - 1.5).max(axis=1) < 0.51)
    walls = outer[outer >= grid.inner]
    assert grid.areas[walls].sum() == pytest.approx(6)
    exact = np.linalg.norm(np.maximum(np.abs(grid.centres - 1.5) - 0.5, 0), axis=1)
    assert grid.distance_to(walls) == pytest.approx(exact)


def test_between_slip_planes_the_flow_is_the_sections():
    plane = block_mesh([Span(1, 10)], [Span(1, 10)])
    walls = {"left": Wall(305.0), "right": Wall(295.0), "top": Wall(), "bottom": Wall()}
    flat = solved(plane, walls, gravity=(0, -1.0))
    swept = solved(
        sweep(plane, [0, 0.5, 2]), walls | {NEAR: Slip(), FAR: Slip()}, gravity=(0, -1.0)
    )
    assert swept.surface("left").heat == pytest.approx(2 * flat.surface("left").heat, rel=1e-3)
    assert np.abs(swept.spanwise).max() < 2e-3 * np.abs(swept.velocity).max()


def test_threads_change_no_digit(monkeypatch):
    monkeypatch.setattr(threads, "_LEAST_CELLS", 0)
    mesh = sweep(block_mesh([Span(1, 6)], [Span(1, 6)]), [0, 0.3, 0.6, 1])
    walls = dict.fromkeys(("top", "bottom", NEAR, FAR), Wall())
    walls |= {"left": Wall(305.0), "right": Wall(295.0)}
    found = []
    for cores in (1, 3):
        with threads.using(cores):
            found.append(solved(mesh, walls, gravity=(0, -1.0), turbulence=(1e-3, 1.0)))
    assert np.array_equal(found[0].velocity, found[1].velocity)
    assert np.array_equal(found[0].temperature, found[1].temperature)


def test_flow_along_z_in_a_square_duct_has_shah_and_londons_friction():
    plane = block_mesh([Span(0.5, 8)], [Span(0.5, 8)])  # a quarter of a duct of side 1
    sides = {"left": Wall(), "bottom": Wall(), "right": Slip(), "top": Slip()}
    ends = {NEAR: Inlet((0.0, 0.0), spanwise=1.0), FAR: Opening()}
    fields = solved(sweep(plane, np.linspace(0, 6, 13)), sides | ends, initial_spanwise=1.0)
    z = fields.centres[:, 2]
    slope = np.polyfit(z[(z > 3) & (z < 5)], fields.pressure[(z > 3) & (z < 5)], 1)[0]
    assert -2 * slope / UNIT.kinematic_viscosity == pytest.approx(56.91, rel=0.02)


def test_a_layered_solid_conducts_along_z_as_along_its_axis():
    mesh = sweep(block_mesh([Span(1, 2)], [Span(1, 2)]), [0, 0.5, 2])
    fields = solved(
        mesh, {NEAR: Wall(310.0), FAR: Wall(300.0)}, solids={"fluid": Solid(3.0, across=0.1)}
    )
    assert fields.surface(NEAR).heat == pytest.approx(3.0 * 10 / 2)


def test_a_manufactured_flow_converges_at_second_order():
    coarse, fine = (
        manufactured._flow_errors(manufactured._swept_mesh("sheared", n), np.tan(np.pi / 6))
        for n in (7, 14)
    )
    for name in ("velocity", "temperature"):
        assert np.log2(coarse[name] / fine[name]) > 1.7
