import numpy as np
import pytest

from pvtherm.solvers.ageing import arrhenius
from pvtherm.solvers.economics import annuity, payback
from pvtherm.solvers.sensitivity import lead_at_risk, spread


@pytest.mark.parametrize("rate", [0, 0.05, 0.2])
def test_an_annuity_is_the_sum_of_its_years_and_pays_itself_back_in_them(rate):
    worth = sum(30 / (1 + rate) ** year for year in range(1, 13))
    assert 30 * annuity(rate, 12) == pytest.approx(worth)
    assert payback(worth, 30, rate) == pytest.approx(12)


def test_an_income_under_the_interest_never_pays_back():
    assert payback(100, 5, 0.05) is None and payback(100, -1, 0) is None


def test_ten_kelvin_double_the_ageing_at_064_ev():
    # ln 2 = E/k (1/323.15 - 1/333.15) gives E = 0.643 eV.
    cooler, warmer = arrhenius(np.array([323.15, 333.15]), 0.643)
    assert warmer / cooler == pytest.approx(2, rel=1e-3)


def test_changes_add_in_squares_and_a_shared_one_cancels():
    first, second = {"a": [-3, 1], "b": [2, -4]}, {"a": [-3, 1], "c": [-1, 3]}
    assert spread(first) == pytest.approx((5, 5**0.5))
    assert lead_at_risk(first, second, ["a"]) == pytest.approx(5)
    assert lead_at_risk(first, second, []) == pytest.approx(35**0.5)
