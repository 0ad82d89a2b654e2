import numpy as np
import pytest

from pvtherm.solvers.correlations import pipe


def test_friction_is_poiseuilles_then_near_prandtls_smooth_pipe_law():
    assert pipe.darcy_friction(1000.0) == pytest.approx(0.064)
    assert pipe.darcy_friction(1000.0, 96.0) == pytest.approx(0.096)
    reynolds = np.array([4e3, 1e4, 1e5])
    root = np.sqrt(pipe.darcy_friction(reynolds))
    assert 1 / root == pytest.approx(2 * np.log10(reynolds * root) - 0.8, rel=0.015)


@pytest.mark.parametrize("laminar", [64.0, 96.0])
def test_pressure_drop_rises_without_a_jump_through_the_transition(laminar):
    reynolds = np.geomspace(100, 1e5, 5000)
    steps = np.diff(np.log(pipe.darcy_friction(reynolds, laminar) * reynolds**2))
    assert steps.min() > 0
    assert steps.max() < 0.01


def test_apparent_friction_joins_its_limits():
    assert pipe.apparent_friction(100.0, 1e6) * 100 == pytest.approx(96, rel=1e-4)
    assert pipe.apparent_friction(1000.0, 0.01) * 1000 == pytest.approx(
        4 * 3.44 / 1e-5**0.5, rel=1e-3
    )


def test_gnielinski_obeys_reynolds_analogy_and_is_near_dittus_boelter():
    assert pipe.gnielinski(5e4, 1.0) == pytest.approx(pipe.darcy_friction(5e4) / 8 * 5e4, rel=0.04)
    assert pipe.gnielinski(2e4, 4.0) == pytest.approx(0.023 * 2e4**0.8 * 4**0.4, rel=0.1)


def test_a_heated_tube_runs_from_developed_flow_to_leveques_limit():
    assert pipe.heated_tube(1e-6) == pytest.approx(48 / 11, rel=1e-3)
    assert pipe.heated_tube(1e9) == pytest.approx(4 / 3 * 1.302 * 1e3, rel=2e-3)
