from typing import get_args

import numpy as np
import pytest

from pvtherm.case.schema.convection import ConvectionModel
from pvtherm.solvers.correlations.wind import WIND_CORRELATIONS, flat_plate
from pvtherm.solvers.properties.fluid import Fluid

# nu = 1.6e-5 and Pr = 0.729 = 0.9^3, so 1.6 m/s over 2 m is Re 2e5.
AIR = Fluid(1.0, 0.729 * 0.025 / 1.6e-5, 0.025, 1.6e-5, 1 / 300)


def test_each_correlation_can_be_chosen_in_a_case():
    assert set(get_args(ConvectionModel)) == {"field", "constant", "custom", *WIND_CORRELATIONS}


def test_ranges_are_in_speed_or_in_reynolds_number():
    assert list(WIND_CORRELATIONS["mcadams"].in_range([4.9, 5.1], 2, 1, AIR)) == [True, False]
    in_range = WIND_CORRELATIONS["sparrow_tien"].in_range([0.1, 0.5, 1.0], 2, 1, AIR)
    assert list(in_range) == [False, True, False]


def test_flat_plate_is_continuous_and_meets_the_textbooks_mixed_layer():
    below, above = flat_plate(np.array([499_999.0, 500_001.0]), 1.0)
    assert above == pytest.approx(below, rel=1e-4)
    assert flat_plate(5e6, 1.0) == pytest.approx(0.037 * 5e6**0.8 - 871, rel=1e-3)
