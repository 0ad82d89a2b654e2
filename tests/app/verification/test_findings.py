import numpy as np
import pytest

from pvtherm.verification.findings import relative, second_order, worst


@pytest.mark.parametrize(
    ("result", "tolerance", "verdict"),
    [
        (-2.01, 0.01, "pass"),
        (-2.03, 0.01, "miss"),
        (-1.97, 0.01, "miss"),
        (2.0, 0.01, "miss"),
        (-5.0, None, "info"),
        (np.nan, 0.01, "miss"),
        (np.nan, None, "miss"),
    ],
)
def test_verdicts(result, tolerance, verdict):
    assert relative("x", -2.0, result, tolerance).verdict == verdict


@pytest.mark.parametrize(("order", "verdict"), [(1.79, "miss"), (1.81, "pass"), (3.0, "pass")])
def test_an_order_has_a_lower_limit_only(order, verdict):
    sizes = np.array([0.4, 0.3, 0.1])
    check = second_order("x", sizes, 7 * sizes**order)
    assert (check.result, check.verdict) == (pytest.approx(order), verdict)


def test_a_curve_is_judged_at_its_worst_point():
    assert worst("x", [1, 10], [0.9, 10.5], 0.06).error == pytest.approx(-0.1)
    assert worst("x", [1, 10], [0.9, 10.5], 0.06, scale=10).error == pytest.approx(0.05)
    assert worst("x", [1, 10], [1, np.nan], 0.06).verdict == "miss"
