import numpy as np
import pytest
from scipy.optimize import brentq

from pvtherm.solvers.correlations import ground
from pvtherm.solvers.correlations.sky import black_body
from pvtherm.solvers.properties.fluid import Fluid


@pytest.mark.parametrize("tilt, chord, clearance", [(30, 1.675, 0.6), (0, 2, 1), (80, 4, 0.3)])
def test_view_of_sunlit_ground_agrees_with_ray_tracing(tilt, chord, clearance):
    angle, rng = np.radians(tilt), np.random.default_rng(1)
    along = rng.uniform(0, chord, 400_000)
    x, y = along * np.cos(angle), clearance + along * np.sin(angle)
    from_down = angle + np.arcsin(rng.uniform(-1, 1, along.size))  # Lambert's law in two dimensions
    landing = x + y * np.tan(from_down)
    height_there = (landing - clearance * np.tan(min(angle, np.pi / 4))) / (
        np.cos(angle) + np.sin(angle) * np.tan(min(angle, np.pi / 4))
    )
    lit = (from_down < np.pi / 2) & ((height_there < 0) | (height_there > chord))
    assert ground.sunlit_ground_views(tilt, chord, clearance)[1] == pytest.approx(
        lit.mean(), abs=3e-3
    )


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
