"""The field across an absorber, against exact solutions."""

from dataclasses import replace

import numpy as np
import pytest

from pvtherm.geometry.absorber import RollBond, SheetAndTube, absorber_mesh
from pvtherm.geometry.mesh import areas_and_centroids
from pvtherm.solvers.absorber import Absorber
from pvtherm.solvers.problems.absorber import solve_absorber
from pvtherm.solvers.properties.solids import LAMINATES, Laminate, Layer

LAMINATE = LAMINATES["glass-backsheet"]
TUBES, ROLLED = SheetAndTube(0.1, 2e-4, 0.008, 0.001, 0.003), RollBond(0.04, 7.5e-4, 0.01, 0.0025)


@pytest.mark.parametrize("shape", [TUBES, ROLLED, RollBond(0.015, 1e-3, 0.01, 0.005)])
def test_the_mesh_has_the_shapes_wetted_wall_and_metal(shape):
    mesh = absorber_mesh(shape, [0.001])
    wall = np.linalg.norm(np.diff(mesh.points[mesh.boundaries["wetted"]], axis=1), axis=2).sum()
    metal = areas_and_centroids(mesh.points, mesh.cells)[0][mesh.regions["metal"]].sum()
    assert 2 * wall == pytest.approx(shape.perimeter, rel=1e-3)
    assert shape.metal_area < 2 * metal < 1.3 * shape.metal_area  # with solder, or stretched


@pytest.mark.parametrize("shape", [TUBES, ROLLED])
def test_a_perfect_metal_leaves_the_layers_and_the_film_in_series(shape):
    absorber = Absorber(shape, 1e7, 5e-4, 0.2)
    exact = LAMINATE.resistance_back + 5e-4 / 0.2 + shape.pitch / (shape.perimeter * 300)
    found = solve_absorber(absorber, LAMINATE, 300.0).values["resistance"]
    assert found == pytest.approx(exact, rel=1e-3)


def test_a_bare_sheet_on_a_thick_wide_bond_is_hottel_and_whilliers_fin():
    film = Laminate((Layer("cells", 2e-5, 1.0, 1, 1),), 0)
    absorber = Absorber(SheetAndTube(0.15, 5e-5, 0.002, 0.002, 0.0059), 390, 2e-5, 1.0)
    found = solve_absorber(absorber, film, 1e7).values["resistance"]
    x = np.sqrt(15 / (390 * 5e-5)) * 0.072
    factor = (0.006 + 0.144 * np.tanh(x) / x) / 0.15  # Duffie and Beckman, section 6.5
    assert absorber.sheet_resistance == pytest.approx((1 / factor - 1) / 15)
    assert found == pytest.approx(absorber.sheet_resistance, rel=0.02)


def test_the_default_mesh_is_within_half_a_percent_of_one_twice_as_fine():
    absorber = Absorber(replace(TUBES, pitch=0.08), 390, 5e-4, 0.2)
    usual, fine = (
        solve_absorber(absorber, LAMINATE, 300.0, x).values["resistance"] for x in (1, 2)
    )
    assert usual == pytest.approx(fine, rel=5e-3)
