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


def test_each_rule_takes_a_wind_at_2_m_as_its_own_program_does(tmp_path):
    rows = "".join(f"2024-06-21 {hour}:00,1000,30,3\n" for hour in (11, 12))
    (tmp_path / "weather.csv").write_text("time,poa_global,temp_air,wind_speed\n" + rows)
    tables = {"weather": {"file": "weather.csv", "wind_height": 2}, "size": {"temp_cell": 100}}
    case = parse_case(TABLES | tables)
    rules = gap.run(case, Context(tmp_path)).summary["rules"]
    # PVDeg: SAPM's insulated back in 1.70 times the wind. SAM: NOCT + 18 K in 0.51 times the wind.
    pvdeg = 30 + 1000 * math.exp(-2.81 - 0.0455 * 1.70 * 3)
    sam = 30 + 1000 / 800 * 43 * (1 - case.module.efficiency / 0.9) * 9.5 / (5.7 + 3.8 * 0.51 * 3)
    assert rules["iec_63126"]["temp_cell_max"][0] == pytest.approx(pvdeg, abs=0.01)
    assert rules["sam_noct"]["temp_cell_max"][0] == pytest.approx(sam, abs=0.01)
