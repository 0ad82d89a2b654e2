import pytest

from pvtherm.solvers.correlations import fins
from pvtherm.solvers.properties.air import air_properties


def sink(gaps, viscosity, conductivity, prandtl):
    """Re*, Nu, h, efficiency and area of the hand calculation's 21 fins in 0.01 m3/s of air."""
    spacing, height, length = fins.fin_spacing(0.3, 21, 0.005), 0.05, 0.433521
    re_star = 0.01 / (gaps * spacing * height) * spacing**2 / (viscosity * length)
    nusselt = fins.teertstra(re_star, prandtl)
    h = nusselt * conductivity / spacing
    efficiency = fins.fin_efficiency(h, height, 0.005, 180)
    area = fins.effective_area(21, spacing, height, length, efficiency)
    return re_star, nusselt, h, efficiency, area


def test_the_printed_table_6_1_with_its_miscounted_gaps():
    printed = (11.6578, 2.56495, 7.775, 0.98585, 0.98205)
    assert sink(21, 1.837335e-5, 0.0295545, 0.67410032) == pytest.approx(printed, rel=1e-4)


def test_table_6_1_corrected():
    air = air_properties(308.15)
    result = sink(20, air.kinematic_viscosity, air.conductivity, air.prandtl)
    assert result == pytest.approx((13.615, 2.847, 7.881, 0.9857, 0.9819), rel=0.01)


def test_slow_air_leaves_at_the_fin_temperature():
    assert fins.teertstra(1e-3, 0.7) == pytest.approx(1e-3 * 0.7 / 2, rel=1e-4)


def test_fin_efficiency_limits():
    assert fins.fin_efficiency(0.0, 0.05, 0.001, 180) == pytest.approx(1)
    assert fins.fin_efficiency(50.0, 2.0, 0.001, 10) == pytest.approx(1 / 200)
