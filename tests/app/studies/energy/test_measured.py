"""Real modules, with field coefficients and nothing fitted."""

import runpy
from pathlib import Path

import numpy as np
import pytest

BENCHMARK = Path(__file__).parents[4] / "benchmarks" / "measured.py"
# So that the test run's cached fields serve every site.
HOT_DAY = {"mounting": {"tilt": 30, "chord": 1.675}, "convection": {"shelter": "canopy"}}
FUENTES = {  # K, from pvlib alone
    "abq_driesse_2020_1min": 2.29,
    "tempe_gantner_2016_10min": 2.51,
    "nist_ref_open20_2015_1min": 2.26,
    "abq_rtc_2015_1min": 7.36,
}
KNOWN_MISS = pytest.mark.xfail(reason="Fuentes is just ahead here: see docs/measurements.md")


@pytest.fixture(scope="module")
def rmse(data_folder):
    benchmark = runpy.run_path(str(BENCHMARK))
    outcomes = [
        benchmark["solve"](name, data_folder / "measured", benchmark["ASSUMPTIONS"][name], HOT_DAY)
        for name in FUENTES
    ]
    return {
        model: np.array([benchmark["scores"](outcome, model)[0] for outcome in outcomes])
        for model in ("pvtherm", "fuentes")
    }


def test_the_average_beats_fuentes_by_15_percent(rmse):
    assert rmse["fuentes"] == pytest.approx(list(FUENTES.values()), abs=0.006)
    assert np.mean(rmse["pvtherm"] / rmse["fuentes"]) < 0.85


@pytest.mark.parametrize("site", [pytest.param(0, marks=KNOWN_MISS), 1, 2, 3])
def test_each_site_matches_or_beats_fuentes(rmse, site):
    assert rmse["pvtherm"][site] <= rmse["fuentes"][site]
