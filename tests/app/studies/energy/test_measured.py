"""Real modules, with field coefficients and nothing fitted."""

import runpy
from pathlib import Path

import numpy as np
import pytest

BENCHMARK = Path(__file__).parents[4] / "benchmarks" / "measured.py"
HOT_DAY_TILT = {"mounting": {"tilt": 30}}  # so that the test run's cached fields serve every site
FUENTES = [2.29, 2.51, 2.26, 7.36]  # K, from pvlib alone


@pytest.fixture(scope="module")
def rmse(data_folder):
    benchmark = runpy.run_path(str(BENCHMARK))
    outcomes = [
        benchmark["solve"](name, data_folder / "measured", tables, HOT_DAY_TILT)
        for name, tables in benchmark["ASSUMPTIONS"].items()
    ]
    return {
        model: np.array([benchmark["scores"](outcome, model)[0] for outcome in outcomes])
        for model in ("pvtherm", "fuentes")
    }


def test_the_average_beats_fuentes_by_15_percent(rmse):
    assert rmse["fuentes"] == pytest.approx(FUENTES, abs=0.006)
    assert np.mean(rmse["pvtherm"] / rmse["fuentes"]) < 0.85


@pytest.mark.parametrize("site", range(4))
def test_each_site_matches_or_beats_fuentes(rmse, site):
    assert rmse["pvtherm"][site] <= rmse["fuentes"][site]
