"""The quick tier of `pvtherm verify`, which holds the field solver to its references."""

import numpy as np
import pytest
from scipy.integrate import solve_bvp

from pvtherm.runtime.context import Context
from pvtherm.verification import published
from pvtherm.verification.catalogue import choose
from pvtherm.verification.run import verify


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("benchmark", choose([], full=False), ids=lambda entry: entry.name)
def test_benchmark_passes(benchmark, tmp_path):
    outcome = verify([benchmark], False, Context(tmp_path))
    assert outcome.warnings == []
    assert outcome.summary["passed"], outcome.tables["checks"].to_string()
    assert outcome.summary["counts"]["pass"] > 0


@pytest.mark.parametrize(
    ("power", "factor"),
    [(0.0, published.OSTRACH), (0.2, 0.52 ** (5 / 4) * (4 * 0.71) ** (1 / 4))],
    ids=["isothermal", "uniform flux"],
)
def test_lone_plate_factors_follow_from_the_similarity_equations(power, factor):
    """The wall's excess goes as x^power. The factors justify the correlations' tolerances."""

    def slopes(eta, y):
        f, f1, f2, t, t1 = y
        f3 = (2 * power + 2) * f1**2 - (power + 3) * f * f2 - t
        return [f1, f2, f3, t1, 0.71 * (4 * power * f1 * t - (power + 3) * f * t1)]

    eta = np.linspace(0, 12, 100)
    decay = np.exp(-eta)
    guess = [(1 - decay) / 2, eta * decay / 2, decay / 2, decay, -decay]
    found = solve_bvp(slopes, lambda a, b: [a[0], a[1], a[3] - 1, b[1], b[3]], eta, guess, tol=1e-6)
    assert -found.y[4, 0] == pytest.approx(factor, rel=0.005 if power else 1e-4)


def test_typed_tables_agree_with_their_sources(data_folder):
    def table(name):
        lines = (data_folder / "benchmarks" / name).read_text().splitlines()
        return np.loadtxt([line for line in lines if line[0].isdigit()], delimiter=",")

    assert np.array_equal(published.GHIA_U, table("ghia1982_u.csv")[-2:0:-1, [0, 1, 3]])
    assert np.array_equal(published.GHIA_V, table("ghia1982_v.csv")[-2:0:-1, [0, 1, 3]])
    assert np.array_equal(published.ELENBAAS, table("elenbaas1942.csv"))
