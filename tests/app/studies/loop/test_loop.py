"""Expected values are those of an independent hand calculation of the same equations."""

from pathlib import Path

import numpy as np
import pytest

import pvtherm.cases
from pvtherm.balance.coolers.materials import gather_materials
from pvtherm.balance.coolers.parts import exchanger
from pvtherm.balance.coolers.run import run_cooled
from pvtherm.case.file import load_case, parse_case
from pvtherm.errors import InputError
from pvtherm.runtime.context import Context
from pvtherm.solvers.lumped.hardware import Exchanger
from pvtherm.solvers.lumped.laws import GAP
from pvtherm.studies.loop import run as loop

FOLDER = Path(pvtherm.cases.__file__).parent / "thermosiphon"
TEMPERATURES = ("temp_inlet", "temp_outlet", "temp_cell_mean")
SUNLIT = {"loop.heat": None, "convection.model": "flat_plate"}


def solve(overrides=None):
    return loop.run(load_case(FOLDER, overrides)[0], Context(FOLDER))


def warned(overrides, words):
    return any(words in warning for warning in solve(overrides).warnings)


def test_the_worked_example_through_the_command_line(cli, tmp_path):
    finished = cli("run", FOLDER, "--no-plots", "--out", tmp_path)
    assert finished.exit_code == 0
    assert "0.0315" in finished.stdout
    assert "16.8 kPa" in finished.output
    assert (tmp_path / "loop.csv").exists()


def test_the_worked_example_in_detail():
    summary = solve().summary
    assert summary["temp_cell_max"] == pytest.approx(51.8, abs=0.2)
    expected = {"cooler_conductance": 109.3, "buoyancy": 31.6, "reynolds_pipe": 819}
    assert {name: summary[name] for name in expected} == pytest.approx(expected, rel=0.01)
    assert summary["static_pressure"] == pytest.approx(16.8e3, rel=0.01)
    assert summary["masses"]["cooler"] == pytest.approx(285.12)
    assert summary["masses"]["liquid"] == pytest.approx(86 + 2.5, abs=0.5)  # with the pipes'
    drops = [entry["drop"] for entry in summary["resistances"]]
    assert sum(drops) == pytest.approx(summary["temp_cell_mean"] - 35)
    assert sum(drops[-2:]) == pytest.approx(7.22, rel=0.01)
    losses = sum(entry["value"] for entry in summary["pressure_losses"])
    assert losses == pytest.approx(summary["buoyancy"], rel=1e-4)


@pytest.mark.parametrize(
    ("overrides", "flow", "temperatures"),
    [
        ({}, 0.0315, (38.9, 47.1, 47.7)),
        ({"mounting.tilt": 15}, 0.0274, (38.5, 47.9, 48.0)),
        ({"mounting.tilt": 45}, 0.0346, (39.1, 46.6, 47.6)),
        ({"loop.elevation": 1}, 0.0456, (39.8, 45.4, 47.3)),
        ({"loop.elevation": -0.5}, 0.0195, (37.5, 50.8, 48.9)),
        ({"loop.elevation": -0.8375}, 0.0049, (35.0, 87.6, 66.1)),
        ({"loop.pipe_length": 2, "loop.minor_loss": 3}, 0.0412, (39.5, 45.8, 47.4)),
        ({"loop.pipe_length": 8, "loop.minor_loss": 12}, 0.0238, (38.1, 49.0, 48.3)),
        ({"loop.pipe_diameter": 0.05}, 0.0807, (40.7, 43.9, 47.1)),
        ({"loop.cooler.spacing": 0.005}, 0.0310, (51.3, 59.6, 60.2)),
        ({"loop.cooler.spacing": 0.01}, 0.0313, (41.6, 49.8, 50.4)),
        ({"loop.cooler.spacing": 0.03}, 0.0317, (37.9, 46.1, 46.7)),
        ({"loop.liquid": "propylene_glycol"}, 0.0285, (39.3, 46.3, 48.1)),
        ({"loop.heat": 1276}, 0.0387, (40.8, 51.7, 53.9)),
    ],
)
def test_sensitivity_rows(overrides, flow, temperatures):
    assert_as_by_hand(overrides, flow, temperatures)
    summary = solve(overrides).summary  # with the gap's thermal entrance, which the hand leaves out
    assert summary["mass_flow"] == pytest.approx(flow, rel=0.03)
    assert [summary[name] for name in TEMPERATURES] == pytest.approx(temperatures, abs=0.3)


def test_sensitivity_to_a_doubled_film():
    assert_as_by_hand({}, 0.0315, (38.9, 47.1, 46.4), gap_nusselt=2 * 5.385)


def test_sensitivity_to_doubled_air_convection(monkeypatch):
    side = exchanger(load_case(FOLDER)[0].loop.cooler).air_side
    twice = side._replace(area=2 * side.area, plain_area=2 * side.plain_area)
    monkeypatch.setattr(Exchanger, "air_side", twice)
    assert_as_by_hand({}, 0.0319, (36.9, 45.0, 45.7))


def assert_as_by_hand(overrides, flow, temperatures, gap_nusselt=5.385):
    case, context = load_case(FOLDER, overrides)[0], Context(FOLDER)
    setting = loop.steady_setting(case, context)
    materials = gather_materials(case.loop, case, context, setting)
    materials.law_table[GAP] = np.log(gap_nusselt)
    rows = run_cooled(case.loop, case, setting, materials).history.series
    found = [rows[name][0] - 273.15 for name in ("temp_inlet", "temp_outlet", "temp_cell")]
    assert rows["mass_flow"][0] == pytest.approx(flow, rel=0.02)
    assert found == pytest.approx(temperatures, abs=0.2)


@pytest.mark.parametrize("seed", range(40))
def test_random_loops_conserve_energy_and_obey_the_second_law(seed):
    rng = np.random.default_rng(seed)

    def between(low, high):
        return float(np.exp(rng.uniform(np.log(low), np.log(high))))

    plates = {"count": int(between(1, 60)), "spacing": between(0.003, 0.1)}
    finned = {"type": "finned", "fin_count": int(between(5, 150)), "airflow": rng.choice([0, 0.1])}
    table = {
        "coefficients": "correlation",
        "heat": between(10, 2000),
        "temp_air": rng.uniform(5, 45),
        "side": str(rng.choice(["front", "back"])),
        "liquid": str(rng.choice(["water", "propylene_glycol", "dynalene_hc40"])),
        "gap": between(0.001, 0.03),
        "elevation": rng.uniform(-0.1, 3),
        "pipe_diameter": between(0.008, 0.15),
        "cooler": (plates, finned)[seed % 2] | {"wind_exposure": rng.choice([0, 0.7])},
    }
    case = parse_case({"loop": table, "mounting": {"tilt": rng.uniform(5, 90)}})
    outcome = loop.run(case, Context(FOLDER))
    summary, liquid = outcome.summary, outcome.tables["loop"]["temp_liquid"]
    assert summary["balance_error"] < 1e-4
    assert summary["mass_flow"] > 0
    assert summary["buoyancy"] > 0
    assert table["temp_air"] - 1e-6 <= summary["temp_inlet"] <= summary["temp_outlet"]
    assert table["temp_air"] - 1e-6 <= liquid.min()
    assert max(liquid.max(), summary["temp_outlet"]) <= summary["temp_cell_max"]


def test_a_front_cover_costs_its_share_of_the_light_and_loses_heat():
    clear, dim, lagged = (
        solve(SUNLIT | extra).summary
        for extra in (
            {"loop.transmittance": 1},
            {"loop.transmittance": 0.9},
            {"loop.insulation": 9},
        )
    )
    for summary, share in ((clear, 1), (dim, 0.9)):
        expected = 250 * share * (1 - 0.0045 * (summary["temp_cell_mean"] - 25))
        assert summary["power"] == pytest.approx(expected)
        assert summary["balance_error"] < 1e-5
    assert lagged["heat_removed"] > 1.1 * dim["heat_removed"]


def test_boiling_freezing_and_a_low_cooler_are_named():
    assert warned({"loop.heat": 15000}, "boils")
    assert warned({"loop.liquid": "water", "loop.temp_air": -30}, "freezes")
    assert warned({"loop.elevation": -0.8375}, "too low")
    assert warned(SUNLIT | {"loop.elevation": -1.5}, "stalls in the sun")
    assert warned({"loop.liquid": "water", "loop.elevation": 1}, "between laminar and turbulent")
    assert len(solve().warnings) == 1  # the static pressure


@pytest.mark.parametrize(
    ("overrides", "words"),
    [
        ({"loop.elevation": -1.2}, "too low"),
        ({"loop.elevation": 3}, "loop.pipe_length"),
        ({"loop.cooler.type": "tubes"}, "plates"),
        ({"loop.liquid.viscosity": None}, "also needs viscosity"),
        ({"loop.liquid": {"name": "water", "fraction": 0.3}}, "fraction"),
        ({"loop.liquid.name": "water"}, "belongs to a custom"),
        ({"loop.gap": 8.5}, "loop.gap"),
    ],
)
def test_impossible_loops_are_refused(overrides, words):
    with pytest.raises(InputError, match=words):
        solve(overrides)


def test_a_finned_cooler_whose_fins_do_not_fit_is_refused():
    with pytest.raises(InputError, match=r"do not fit.* 400 or less"):
        parse_case({"loop": {"cooler": {"type": "Finned", "fin_count": 500}}})
