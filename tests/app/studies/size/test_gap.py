"""Sizing the gap over a roof."""

import math

import numpy as np
import pytest

from pvtherm.case.file import parse_case
from pvtherm.errors import InputError
from pvtherm.runtime.context import Context
from pvtherm.studies.size import gap

CONTEXT = Context(".")
TABLES = {
    "mounting": {"type": "roof", "tilt": 25},
    "convection": {"model": "watmuff"},
    "weather": {"file": "pvlib:12839.tm2"},
}


def test_the_search_finds_the_least_gap_of_any_decay_in_a_handful_of_trials():
    rng = np.random.default_rng(1)
    for decay, share in zip(rng.uniform(0.02, 0.15, 40), rng.uniform(0.2, 0.95, 40), strict=True):
        tried = []

        def temperature(width, decay=decay, tried=tried):
            tried.append(width)
            return 60 + 20 * math.exp(-width / decay)

        found, exact = gap.least_gap(temperature, 0, 0.3, 60 + 20 * share), -decay * math.log(share)
        assert exact <= found < exact + 0.0075 and len(tried) <= 7


def test_a_target_out_of_reach_gives_the_coolest_gap_and_an_easy_one_the_least():
    assert gap.least_gap(lambda x: 80 - x, 0.01, 0.3, 50) == 0.3
    assert gap.least_gap(lambda x: 80 - x, 0.01, 0.3, 90) == 0.01


def test_the_gap_found_holds_the_target_beside_the_published_rules():
    summary = gap.run(parse_case(TABLES | {"size": {"t98": 56}}), CONTEXT).summary
    by_gap = {trial["gap"]: trial["t98"] for trial in summary["trials"]}
    assert summary["reached"] and by_gap[summary["gap"]] <= 56 < by_gap[0]
    iec, sam = (summary["rules"][name]["t98"] for name in ("iec_63126", "sam_noct"))
    assert 15 < iec[0] - iec[-1] < 25 and np.all(np.diff(sam) <= 0)


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"weather": TABLES["weather"] | {"end": "02-01"}}, r"whole year.*size\.temp_cell"),
        ({"size": {"bounds": {"gap": [0.001, 0.2]}}}, r"size\.bounds\.gap"),
        ({"mounting": {}, "size": {"design": "gap"}}, r'mounting\.type = "roof"'),
    ],
)
def test_what_cannot_be_sized_is_refused(tables, message):
    with pytest.raises(InputError, match=message):
        gap.run(parse_case(TABLES | tables), CONTEXT)
