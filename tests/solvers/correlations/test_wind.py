from typing import get_args

import numpy as np
import pytest

from pvtherm.case.schema.convection import ConvectionModel
from pvtherm.solvers.correlations.wind import WIND_CORRELATIONS, flat_plate
from pvtherm.solvers.properties.fluid import Fluid

# nu = 1.6e-5 and Pr = 0.729 = 0.9^3, so 1.6 m/s over 2 m is Re 2e5.
AIR = Fluid(1.0, 0.729 * 0.025 / 1.6e-5, 0.025, 1.6e-5, 1 / 300)

BY_HAND = {
    "flat_plate": 3.3407,
    "flat_plate_turbulent": 7.2473,
    "sparrow_tien": 4.6840,
    "sparrow_ramsey_mass": 5.2992,
    "mcadams": 11.78,
    "watmuff": 7.6,
    "test_lessmann_johary": 12.646,
    "sharples_charlesworth": 11.78,
    "sharples_charlesworth_2": 11.82,
    "kumar_mullick": 13.092,
    "sartori_laminar": 3.4257,
    "sartori_turbulent": 7.2779,
}


@pytest.mark.parametrize("name", WIND_CORRELATIONS)
def test_each_correlation_gives_its_formulas_value(name):
    h = WIND_CORRELATIONS[name].coefficient(1.6, 2.0, 1.0, AIR)
    assert h == pytest.approx(BY_HAND[name], rel=1e-4)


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
