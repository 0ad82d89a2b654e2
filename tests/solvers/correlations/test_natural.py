import pytest

from pvtherm.solvers.correlations.natural import churchill_chu, inclined_plate


def test_both_faces_of_a_vertical_plate_are_churchill_chu():
    for upper in (True, False):
        assert inclined_plate(1e9, 0.71, 90, upper) == pytest.approx(churchill_chu(1e9, 0.71))


def test_a_cold_plate_is_a_warm_one_upside_down():
    assert inclined_plate(-1e10, 0.71, 20, upper=False) == inclined_plate(1e10, 0.71, 20, True)
    assert inclined_plate(-1e10, 0.71, 20, upper=True) == inclined_plate(1e10, 0.71, 20, False)
