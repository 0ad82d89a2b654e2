import numpy as np
import pytest

from pvtherm.solvers.correlations import rows
from pvtherm.solvers.properties.fluid import Fluid


def test_the_two_sides_share_only_a_wind_along_the_row():
    assert rows.front_share(np.array([0, 75, 90, 105, 180])) == pytest.approx([1, 1, 0.5, 0, 0])


def test_an_endless_row_keeps_its_yaw_and_a_square_plate_has_none():
    headings = np.array([0, 40, 90, 140, 180])
    assert rows.equivalent_yaw(headings, 0) == pytest.approx([0, 40, 75, 40, 0])
    assert rows.equivalent_yaw(headings, 1) == pytest.approx(0, abs=1e-5)
    assert rows.equivalent_yaw(np.array([90]), 0.5) == pytest.approx(60)  # two chords along each


def test_the_equivalent_chord_keeps_the_area_for_each_metre_of_edge():
    assert rows.equivalent_chord(2, 2 / 6) / 2 == pytest.approx(2 * 6 / (2 * (2 + 6)))


def test_smiths_formula_by_hand():
    # Re = 1e6 and Pr = 1, so the exponent is 0.090125 x 15.849 + 1.8617 = 3.2901.
    air = Fluid(1.0, 1000.0, 0.02, 2e-5, 1 / 300)
    assert rows.smith(2.0, 4.0).coefficient(5.0, 1, 1, air) == pytest.approx(19.50, rel=1e-3)
