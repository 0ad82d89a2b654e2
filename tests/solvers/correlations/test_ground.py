import numpy as np
import pytest
from scipy.integrate import quad
from scipy.optimize import brentq

from pvtherm.solvers.correlations import ground
from pvtherm.solvers.correlations.sky import black_body
from pvtherm.solvers.properties.fluid import Fluid


def test_linearised_ground_is_close_to_its_full_balance():
    def imbalance(temperature):
        net = 750 + 0.95 * (380 - black_body(temperature))
        return 0.65 * net - 2 * (5.7 + 3.8 * 2) * (temperature - 300)

    linear = ground.sunlit_ground_temperature(750.0, 380.0, 300.0, 2.0)
    assert linear == pytest.approx(brentq(imbalance, 250, 400), abs=0.2)


def test_convective_velocity_by_hand():
    # 240 W/m2 is 0.2 K m/s, and (9.80665 / 300 * 0.2 * 1000)^(1/3) = 1.870.
    air = Fluid(1.2, 1000.0, 0.026, 1.8e-5, 1 / 300)
    excess = np.array([240 / 9.5, -3.0])
    assert ground.convective_velocity(excess, 1.0, air) == pytest.approx([1.870, 0], abs=1e-3)


def test_shelter_vanishes_as_rows_part_and_grows_as_they_close():
    shelter = [ground.row_shelter(30, 2, 0.6, pitch, 0.03) for pitch in (1e4, 30, 10, 4)]
    assert shelter[0] == 1
    assert np.all(np.diff(shelter) < 0)


def test_shelter_is_the_log_law_over_raupachs_roughness():
    # Frontal area 0.25 gives u*/U = 0.2793, d/h = 0.5581 and z0/h = 0.1280; the top is at 1.6 m.
    in_array = 0.4 / 0.2793 / np.log((10 - 0.5581 * 1.6) / (0.1280 * 1.6))
    lone = np.log(1.63 / 0.03) / np.log(10.03 / 0.03)
    assert ground.row_shelter(30, 2, 0.6, 4, 0.03) == pytest.approx(in_array / lone, rel=2e-3)


def test_the_stirred_wind_is_the_log_law_at_night_and_monin_and_obukhovs_by_day():
    night = ground.unstable_wind(np.array([0.0, 4.0]), np.zeros(2), 3, 1, 0.03)
    assert night == pytest.approx([0, 4 * np.log(1.03 / 0.03) / np.log(3.03 / 0.03)])

    # Dyer's gradient, integrated for u* = 0.3 m/s and L = -20 m under a mixed layer of 1000 m.
    def wind(height):
        return quad(lambda z: 0.3 / (0.4 * z) * (1 + 16 * z / 20) ** -0.25, 0.03, height + 0.03)[0]

    gusts = 0.3 * (1000 / (0.4 * 20)) ** (1 / 3)
    read = np.sqrt(wind(10) ** 2 - gusts**2) * wind(3) / wind(10)
    assert ground.unstable_wind(read, gusts, 3, 1, 0.03) == pytest.approx(wind(1), rel=1e-3)


def test_in_a_gale_the_air_warms_towards_the_ground_by_the_log_law():
    # 0.2 K m/s over kappa u*, times ln((2 + z0) / (0.1 + z0)).
    air, speed = Fluid(1.2, 1000.0, 0.026, 1.8e-5, 1 / 300), np.array([40.0, 40.0])
    friction = 0.4 * 40 / np.log1p(10 / 0.03)
    found = ground.air_warming(speed, np.array([1.870, 0]), 10, 0.1, 0.03, air)
    assert found == pytest.approx([0.2 / (0.4 * friction) * np.log(2.03 / 0.13), 0], rel=0.01)
