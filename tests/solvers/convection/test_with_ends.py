"""The correction for the ends, on made-up runs whose ratios are known."""

from dataclasses import replace

import numpy as np
import pytest

from pvtherm.case.file import parse_case
from pvtherm.solvers.convection.constant import ConstantLaw
from pvtherm.solvers.convection.ends import Level, WithEnds
from pvtherm.solvers.convection.flow import HEADINGS, PATHS, Flow
from pvtherm.solvers.convection.sample import SAMPLED_AIR, RowSample, Sample

MOUNT = parse_case({"mounting": {"length": 3}}).mount
ENDLESS = ConstantLaw(1e3, 1e3, natural=False)  # so large that no h is slight
EXCESS = 45.0


def sample(speed, h, tiles=()):
    flow = Flow(0.0, speed, EXCESS, SAMPLED_AIR)
    row = RowSample(
        [dict.fromkeys(PATHS, h)], None, None, [[dict.fromkeys(PATHS, x) for x in tiles]]
    )
    return Sample(
        speed, 0, flow.reynolds(MOUNT.chord), flow.rayleigh(MOUNT.chord), 1, {1: row}, None
    )


def level(speed, finite, tiles=()):
    return Level({x: sample(speed, h, tiles) for x, h in finite.items()}, {0: sample(speed, 1e3)})


def ratio(law, speed, headings=HEADINGS, excess=EXCESS, mount=MOUNT):
    flow = Flow(np.array(headings, float), np.array([speed]), np.array([excess]), SAMPLED_AIR)
    return law.h("front", mount, flow) / 1e3


def test_it_passes_through_its_runs_and_is_held_beyond_them():
    law = WithEnds(ENDLESS, [level(1, {0: 1100}), level(4, {0: 1200, 180: 2000})], "")
    assert ratio(law, 4, [0, 90, 180]) == pytest.approx([1.2, 1.6, 2.0], rel=1e-3)
    assert ratio(law, 2, [180]) == pytest.approx((1.1 + 2.0) / 2, rel=1e-3)
    assert ratio(law, 30) == pytest.approx(ratio(law, 4))
    assert ratio(law, 0) == pytest.approx(np.full(len(HEADINGS), 1.1), rel=1e-3)


def test_it_follows_the_richardson_number_of_a_warm_or_a_cold_surface():
    law = WithEnds(ENDLESS, [level(1, {0: 1100}), level(4, {0: 2000})], "")
    assert ratio(law, 1, excess=EXCESS / 4) == pytest.approx(ratio(law, 2))
    assert ratio(law, 2, excess=-EXCESS) == pytest.approx(ratio(law, 2))


def test_ends_that_change_nothing_leave_any_law_as_it_is():
    rng = np.random.default_rng(20)
    law = WithEnds(ENDLESS, [level(speed, {0: 1e3, 90: 1e3}) for speed in (0.3, 2, 6)], "")
    for speed, excess in zip(rng.uniform(0, 20, 20), rng.uniform(-10, 60, 20), strict=True):
        assert ratio(law, speed, excess=excess) == pytest.approx(1.0)


def test_each_module_has_its_own_ratio():
    law = WithEnds(ENDLESS, [level(4, {0: 1200}, tiles=(1500, 900))], "")
    each = [ratio(law, 4, [0], mount=replace(MOUNT, tile=(1, column))) for column in (1, 2)]
    assert np.ravel(each) == pytest.approx([1.5, 0.9], rel=1e-3)
