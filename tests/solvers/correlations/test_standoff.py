import numpy as np
import pytest

from pvtherm.solvers.correlations.standoff import iec_standoff, level, t98

HOURS = np.arange(8760) % 24
YEAR = 20 + np.random.default_rng(1).uniform(0, 50, 8760) * (abs(HOURS - 12) < 6)


def test_t98_is_the_percentile_of_all_hours_even_if_nights_are_missing():
    exact, share = np.percentile(YEAR, 98), np.full(8760, 1 / 8760)
    assert t98(YEAR, share) == pytest.approx(exact, abs=0.03)
    daylight = abs(HOURS - 12) < 7
    assert t98(YEAR[daylight], share[daylight]) == pytest.approx(exact, abs=0.03)


def test_a_level_includes_its_limit_and_there_is_none_above_90_c():
    assert [level(x) for x in (60, 70, 70.1, 80, 80.1, 90, 90.1)] == [0, 0, 1, 1, 2, 2, None]


def test_the_standards_curve_by_hand():
    assert iec_standoff([0, 0.065, 9], 80, 60) == pytest.approx([80, 67.36, 60], abs=0.01)
