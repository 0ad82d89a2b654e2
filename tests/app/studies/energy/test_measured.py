"""Real modules, with field coefficients and nothing fitted: every set, on its stated assumptions.

Each score is held to the one that docs/measurements.md publishes, whether it is good or bad. So a
change that moves a score must publish the new one.
"""

import re
import runpy
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[4]
BENCHMARK = runpy.run_path(str(ROOT / "benchmarks" / "measured.py"))
SETS = list(BENCHMARK["ASSUMPTIONS"])
BEHIND = pytest.mark.xfail(reason="Fuentes is ahead here: see docs/measurements.md")
BEHIND_FUENTES = ("abq_driesse_2020_1min", "nist_ref_open5west_2015_1min", "pvpmc_abq_s1_2020_1h")


def published(label):
    """Each set's RMSE and bias, from the first line of the manual's table with this label."""
    text = (ROOT / "docs" / "measurements.md").read_text("utf-8")
    line = next(line for line in text.splitlines() if line.startswith(f"| {label} |"))
    scores = re.findall(r"([\d.]+) \(([+-][\d.]+)\)", line)
    return {name: tuple(map(float, pair)) for name, pair in zip(SETS, scores, strict=True)}


@pytest.fixture(scope="module")
def scores(data_folder):
    found = {}
    for name, assumptions in BENCHMARK["ASSUMPTIONS"].items():
        outcome = BENCHMARK["solve"](name, data_folder / "measured", assumptions)
        found[name] = {m: BENCHMARK["scores"](outcome, m) for m in ("pvtherm", "fuentes")}
    return found


@pytest.mark.parametrize("name", SETS)
@pytest.mark.parametrize(("model", "label"), [("pvtherm", "**pvtherm**"), ("fuentes", "Fuentes")])
def test_each_set_has_its_published_score(scores, name, model, label):
    (rmse, bias), (stated_rmse, stated_bias) = scores[name][model], published(label)[name]
    assert rmse == pytest.approx(stated_rmse, abs=0.02)
    assert bias == pytest.approx(stated_bias, abs=0.07)


@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=BEHIND) if name in BEHIND_FUENTES else name for name in SETS]
)
def test_each_set_matches_or_beats_fuentes(scores, name):
    assert scores[name]["pvtherm"][0] <= scores[name]["fuentes"][0]
