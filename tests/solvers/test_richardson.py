import pytest

from pvtherm.solvers.richardson import grid_convergence


@pytest.mark.parametrize("order", [1.0, 1.6, 2.0])
def test_a_power_law_error_is_recovered(order):
    values = [10 + size**order for size in (1.5, 1, 1 / 1.5)]
    found = grid_convergence(values, 1.5)
    assert (found.order, found.extrapolated) == pytest.approx((order, 10))
    assert found.indices[1] == pytest.approx(1.25 / 11)


def test_an_order_above_the_schemes_is_not_believed():
    found = grid_convergence([10 + size**5 for size in (2, 1, 0.5)], 2)
    assert found.order == pytest.approx(5)
    assert found.extrapolated < 10


@pytest.mark.parametrize("values", [(10, 11, 10.5), (10, 10.2, 11)])
def test_values_that_do_not_converge_get_a_wide_index(values):
    found = grid_convergence(values, 1.5)
    assert found.order is None
    assert found.indices[1] == pytest.approx(3 / values[1])
