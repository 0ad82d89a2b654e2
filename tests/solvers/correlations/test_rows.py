import numpy as np
import pytest

from pvtherm.solvers.correlations import rows


def test_the_two_sides_share_only_a_wind_along_the_row():
    assert rows.front_share(np.array([0, 75, 90, 105, 180])) == pytest.approx([1, 1, 0.5, 0, 0])


def test_an_endless_row_keeps_its_yaw_and_a_square_plate_has_none():
    headings = np.array([0, 40, 90, 140, 180])
    assert rows.equivalent_yaw(headings, 0) == pytest.approx([0, 40, 75, 40, 0])
    assert rows.equivalent_yaw(headings, 1) == pytest.approx(0, abs=1e-5)
