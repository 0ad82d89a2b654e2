import numpy as np
import pytest
from scipy.special import gamma

from pvtherm.solvers.correlations import channel


@pytest.mark.parametrize(
    ("wall", "one_sided", "expected"),
    [
        ("isothermal", False, channel.NUSSELT_ISOTHERMAL),
        ("isothermal", True, 4.861),
        ("flux", False, channel.NUSSELT_FLUX),
        ("flux", True, channel.NUSSELT_FLUX_INSULATED),
    ],
)
def test_the_series_ends_in_the_published_developed_value(wall, one_sided, expected):
    assert channel.graetz_local(10.0, wall, one_sided) == pytest.approx(expected, abs=5e-4)
    assert channel.graetz_mean(1e5, wall, one_sided) == pytest.approx(expected, abs=5e-4)


@pytest.mark.parametrize("one_sided", [False, True])
def test_the_series_starts_from_leveques_solution(one_sided):
    x = np.array([1e-6, 1e-9])
    isothermal = 2 / gamma(4 / 3) / np.cbrt(6 * x)
    flux = 2 * gamma(2 / 3) / np.cbrt(6 * x)
    assert channel.graetz_local(x, "isothermal", one_sided) == pytest.approx(isothermal, rel=0.01)
    assert channel.graetz_local(x, "flux", one_sided) == pytest.approx(flux, rel=0.01)
    assert channel.graetz_mean(x, "flux", one_sided) == pytest.approx(4 / 3 * flux, rel=0.01)


def test_graetz_entrance_matches_an_independent_table(data_folder):
    path = data_folder / "benchmarks" / "graetz_plates_T.csv"
    x, local, mean, _ = np.loadtxt(path, delimiter=",", skiprows=2, unpack=True)
    assert channel.graetz_local(x) == pytest.approx(local, rel=2e-4)
    assert channel.graetz_mean(x) == pytest.approx(mean, rel=2e-4)


@pytest.mark.parametrize("formula", [channel.elenbaas, channel.bar_cohen_isothermal])
def test_buoyant_formulas_match_elenbaas_measurements(formula, data_folder):
    path = data_folder / "benchmarks" / "elenbaas1942.csv"
    el, measured = np.loadtxt(path, delimiter=",", skiprows=2, unpack=True)
    assert np.sqrt(np.mean((formula(el) / measured - 1) ** 2)) < 0.12


def test_bar_cohen_forms_reach_developed_flow_and_the_lone_plate():
    narrow, wide = 1e-4, 1e10
    assert channel.bar_cohen_isothermal(narrow) == pytest.approx(narrow / 24, rel=1e-3)
    assert channel.bar_cohen_isothermal(narrow, True) == pytest.approx(narrow / 12, rel=1e-3)
    assert channel.bar_cohen_flux(narrow) == pytest.approx(0.144 * narrow**0.5, rel=5e-3)
    assert channel.bar_cohen_flux(narrow, True) == pytest.approx(0.204 * narrow**0.5, rel=5e-3)
    assert channel.bar_cohen_isothermal(wide) == pytest.approx(0.59 * wide**0.25, rel=1e-3)
    assert channel.bar_cohen_flux(wide) == pytest.approx(0.631 * wide**0.2, rel=1e-3)


def test_the_published_best_gap_sheds_the_most_heat_per_width():
    length, rayleigh = 0.5, 7e7
    gaps = np.linspace(0.005, 0.03, 2001)
    heat = channel.bar_cohen_isothermal(rayleigh * (gaps / length) ** 4) / gaps**2
    assert gaps[heat.argmax()] == pytest.approx(2.714 * length / rayleigh**0.25, rel=2e-3)


def test_the_inclined_formula_states_its_range():
    assert [channel.RANGES["azevedo_sparrow"].holds(el) for el in (100, 300)] == [False, True]
