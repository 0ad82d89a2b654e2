import numpy as np
import pytest
from scipy.optimize import brentq

from pvtherm.solvers.correlations.channel import bar_cohen_isothermal
from pvtherm.solvers.correlations.fins import fin_tip
from pvtherm.solvers.lumped import laws
from pvtherm.solvers.lumped.air_side import (
    AirSide,
    air_side_state,
    loss_coefficient,
    wind_driven_speed,
)
from pvtherm.solvers.properties.air import air_properties

AIR = air_properties(308.15)
TABLE = laws.tabulate_laws({kind: laws.correlation_law(kind, AIR.prandtl) for kind in laws.KINDS})


def test_a_tabulated_law_is_its_formula_even_beyond_the_table():
    for el in np.geomspace(1e-9, 1e12, 50):
        nusselt, _ = laws.nusselt_at(TABLE, laws.NATURAL, el)
        assert nusselt == pytest.approx(bar_cohen_isothermal(el), rel=2e-3)
    assert laws.nusselt_at(TABLE, laws.NATURAL, 1e8)[1] == pytest.approx(0.25, abs=1e-3)


@pytest.mark.parametrize("spacing", [0.002, 0.02, 0.2])
@pytest.mark.parametrize("wind", [0.1, 2.0, 15.0])
def test_the_wind_spends_its_dynamic_pressure_in_the_passage(spacing, wind):
    side, nu = AirSide(spacing=spacing, length=1.5), AIR.kinematic_viscosity
    exact = brentq(lambda v: v**2 * loss_coefficient(side, v, nu) - wind**2, 1e-9, wind)
    assert wind_driven_speed(side, wind, nu) == pytest.approx(exact, rel=0.02)


def test_a_fan_gains_steadily_and_never_more_than_its_air_can_carry():
    speeds, found = np.geomspace(0.01, 20, 200), []
    for speed in speeds:
        side = AirSide(spacing=0.01, length=1.5, area=2 * 1.5, fan_speed=speed)
        found.append(air_side_state(side, TABLE, 308.15, 308.15, 0.0, True).conductance)
    assert np.all(np.diff(found) > 0)
    assert np.all(found <= 1.001 * AIR.density * AIR.heat_capacity * speeds * 0.01)


def test_fan_power_is_that_of_poiseuille_flow_in_a_long_passage():
    side = AirSide(spacing=0.001, length=2.0, fan_speed=0.1, fan_flow=0.5)
    drop = 12 * AIR.viscosity * 0.1 * 2.0 / 0.001**2
    state = air_side_state(side, TABLE, 308.15, 308.15, 0.0, True)
    assert state.fan_power == pytest.approx(0.5 * drop, rel=1e-3)
    assert air_side_state(side, TABLE, 308.15, 308.15, 0.0, False).fan_power == 0


def test_a_load_on_the_tips_is_that_of_a_fin_with_a_convective_tip():
    # Incropera, table 3.4, case A, for each m2 of the fin's section.
    h, height, thickness, k, at_tip = 7.0, 0.1, 0.001, 30.0, 200.0
    m = np.sqrt(2 * h / (k * thickness))
    x, ratio = m * height, at_tip / (m * k)
    exact = k * m * (np.sinh(x) + ratio * np.cosh(x)) / (np.cosh(x) + ratio * np.sinh(x))
    reach, resistance = fin_tip(h, height, thickness, k)
    assert k * m * np.tanh(x) + reach**2 / (1 / at_tip + resistance) == pytest.approx(exact)
