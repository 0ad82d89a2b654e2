"""The laws that need no field, and the corrections that wrap any law."""

import numpy as np
import pytest

from pvtherm.case.file import parse_case
from pvtherm.solvers.convection.canopy import InCanopy, shelter
from pvtherm.solvers.convection.constant import ConstantLaw
from pvtherm.solvers.convection.correlation import CorrelationLaw
from pvtherm.solvers.convection.flow import PATHS, Flow
from pvtherm.solvers.convection.flush import FlushBack
from pvtherm.solvers.correlations.wind import WIND_CORRELATIONS
from pvtherm.solvers.properties.air import air_properties

AIR, ROUGHNESS = air_properties(300.0), 0.03
FLOW = Flow(np.array([0.0, 180.0]), np.array([4.0]), np.array([20.0]), AIR)
WATMUFF = CorrelationLaw("watmuff", WIND_CORRELATIONS["watmuff"], 1.0, ROUGHNESS)


def mount_of(**keys):
    return parse_case({"mounting": keys}).mount


def test_a_correlation_gets_the_wind_at_the_panels_mid_height():
    speed = 4 * np.log(1.03 / 0.03) / np.log(10.03 / 0.03)
    h = WATMUFF.h("front", mount_of(tilt=0, clearance=1.0), FLOW)
    assert h == pytest.approx(2.8 + 3.0 * speed)


def test_a_flush_back_only_conducts():
    law = FlushBack(ConstantLaw(12.0, 7.0, natural=False))
    h = [law.h(path, mount_of(type="roof", gap=0), FLOW) for path in PATHS]
    assert h == pytest.approx([12, 0, 0, AIR.conductivity / 0.005])


def test_an_outer_row_is_sheltered_from_one_side_only():
    first = mount_of(pitch=4, rows=3, row=1)
    in_open = WATMUFF.h("front", first, FLOW)[0]
    sheltered = 2.8 + (in_open - 2.8) * shelter(first, ROUGHNESS)
    assert sheltered < 0.8 * in_open
    h = InCanopy(WATMUFF, ROUGHNESS).h("front", first, FLOW)
    assert h == pytest.approx([in_open, sheltered])


def test_a_trackers_outer_row_is_open_to_the_same_wind_at_either_rotation():
    tracker = mount_of(type="tracker", pitch=5, rows=3, row=1)
    laws = InCanopy(WATMUFF, ROUGHNESS).at_each_rotation(tracker)
    assert laws[0]("front", FLOW) == pytest.approx(laws[-1]("front", FLOW))
    assert laws[0]("front", FLOW)[0] > laws[0]("front", FLOW)[1]
