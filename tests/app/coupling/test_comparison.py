import numpy as np
import pytest

from pvtherm.case.file import parse_case
from pvtherm.coupling.comparison import Curve, compare, user_curves, wind_curves
from pvtherm.solvers.properties.fluid import Fluid

AIR = Fluid(1.0, 1000.0, 0.025, 1.6e-5, 1 / 300)


def test_law_deviations_and_best():
    x = np.array([1e4, 1e5, 1e6])
    field = 0.5 * x**0.6
    curves = [Curve("high", 1.2 * field, "Re < 5e5", x < 5e5), Curve("low", 0.9 * field)]
    entry = compare("Front", "Re", "Nu", x, field, curves)
    assert entry["law"] == pytest.approx({"coefficient": 0.5, "exponent": 0.6, "residual": 0})
    assert entry["correlations"][0]["deviation"] == pytest.approx([0.2] * 3)
    assert entry["correlations"][0]["in_range"] == [True, True, False]
    assert entry["best"] == "low"


def test_one_point_has_no_law():
    assert compare("Front", "Re", "Nu", [1e5], [300], [])["law"] is None


def test_each_wind_correlation_gets_the_wind_that_it_means():
    own = {"variable": "V", "constant": 4, "coefficient": 3, "exponent": 1, "face": "front"}
    case = parse_case(
        {"mounting": {"tilt": 30, "chord": 2, "clearance": 0.5}, "correlation": {"mine": own}}
    )
    h = {c.name: c.values[0] * 0.025 / 2 for c in wind_curves(case, [5.0], AIR, "front")}
    at = {z: 5 * np.log((z + 0.03) / 0.03) / np.log(10.03 / 0.03) for z in (1, 2)}
    assert h["mcadams"] == pytest.approx(5.7 + 3.8 * at[1])
    assert h["test_lessmann_johary"] == pytest.approx(8.55 + 2.56 * at[2])
    assert h["mine"] == pytest.approx(19)
    assert "mine" not in [curve.name for curve in wind_curves(case, [5.0], AIR, "back")]


def test_the_users_laws_apply_to_their_own_variable():
    law = {"variable": "Ra", "coefficient": 2, "exponent": 0.25, "prandtl_exponent": 1}
    case = parse_case({"correlation": {"mine": law | {"minimum": 100}}})
    (curve,) = user_curves(case, "Ra", [16, 256], 0.5)
    assert (list(curve.values), list(curve.in_range)) == ([2, 4], [False, True])
    assert user_curves(case, "Re", [16], 0.5) == []
