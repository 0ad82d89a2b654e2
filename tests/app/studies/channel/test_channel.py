import re
from pathlib import Path

import numpy as np
import pytest

import pvtherm
from pvtherm.case.file import load_case, parse_case
from pvtherm.errors import InputError
from pvtherm.runtime.context import Context
from pvtherm.solvers.errors import ConvergenceError
from pvtherm.studies.channel import check as channel_check
from pvtherm.studies.channel import run as channel

CASE = Path(__file__).parents[4] / "cases" / "plate-channel"
LIQUID = {
    "name": "custom",
    "density": 1000,
    "heat_capacity": 4000,
    "conductivity": 0.5,
    "viscosity": 2e-3,
    "expansion": 3e-4,
}


def case_of(tables=None, **keys):
    return parse_case(
        {"study": "channel", "channel": keys, "mesh": {"refine": 0.5}} | (tables or {})
    )


def solve(tables=None, **keys):
    return channel.run(case_of(tables, **keys), Context(CASE))


def point_of(tables=None, **keys):
    return solve(tables, **keys).summary["points"][0]


def warned(outcome, words):
    return any(words in warning for warning in outcome.warnings)


def test_shipped_case_follows_bar_cohen_and_rohsenow(tmp_path):
    law = {"variable": "Ra", "coefficient": 0.5, "exponent": 0.25}
    overrides = {"mesh.refine": 0.5, "correlation.mine": law}
    results = pvtherm.run(CASE, overrides, out=tmp_path / "out", plots=False, jobs=1)
    assert results["warnings"] == []
    for point in results["points"]:
        # g beta dT/(nu alpha) is 8 K x 7.7e7 per K and m3, for air at 39 C.
        el = 8 * 7.76e7 * point["gap"] ** 4 / 0.5
        assert point["elenbaas"] == pytest.approx(el, rel=0.01)
        assert point["nusselt_field"] == pytest.approx((576 / el**2 + 2.873 / el**0.5) ** -0.5, 0.1)
        assert 35 < point["temp_outlet"] < 43.001
        assert (results.folder / point["field_file"]).exists()
    (comparison,) = results["comparisons"]
    names = [curve["name"] for curve in comparison["correlations"]]
    assert names == ["Bar-Cohen and Rohsenow", "Elenbaas", "Azevedo and Sparrow", "mine"]
    assert load_case(results.folder / "resolved-case.toml")[0] == load_case(CASE, overrides)[0]


def test_default_mesh_is_near_the_extrapolated_value():
    study = point_of({"mesh": {"study": True}})["mesh_study"]
    assert study["cells"] == sorted(study["cells"])
    for quantity in study["quantities"].values():
        assert quantity["values"][1] == pytest.approx(quantity["extrapolated"], rel=0.005)


def test_pumped_liquid_has_the_exact_rise_and_pressure_drop():
    keys = {"gap": 0.004, "length": 1.5, "width": 2, "mass_flow": 0.08, "inlet": "developed"}
    outcome = solve(fluid=LIQUID, lower={"heat_flux": 400}, upper="insulated", **keys)
    point, profile = outcome.summary["points"][0], outcome.tables["profiles/channel-1"]
    assert point["heat"] == pytest.approx(1200)
    assert point["temp_outlet"] == pytest.approx(25 + 1200 / (0.08 * 4000))
    assert point["pressure_drop"] == pytest.approx(12 * 2e-3 * 0.01 * 1.5 / 0.004**2, rel=0.01)
    assert profile.temp_bulk.to_numpy() == pytest.approx(25 + 2.5 * profile.position, abs=0.01)
    assert profile.nusselt_upper.isna().all()


def test_buoyancy_tilts_the_developed_profile_as_aung_found():
    # Between a hot and a cold plate the shear differs by rho g beta dT S/6 from one to the other.
    keys = {"fluid": LIQUID, "gap": 0.004, "length": 1, "speed": 0.002, "flow": "mixed"}
    for tilt in (30, -90):
        outcome = solve(tilt=tilt, lower={"temperature": 24}, upper={"temperature": 26}, **keys)
        profile = outcome.tables["profiles/channel-1"]
        skew = np.interp(0.6, profile.position, profile.friction_upper - profile.friction_lower)
        exact = 9.80665 * np.sin(np.radians(tilt)) * 3e-4 * 2 * 0.004 / 6
        assert skew * 0.002**2 / 8 == pytest.approx(exact, rel=0.02)


def test_cold_plates_mirror_warm_ones():
    warm, cold = solve(
        fluid=LIQUID, gap=0.003, lower={"temperature": [30, 20]}, upper="insulated"
    ).summary["points"]
    assert cold["heat"] == pytest.approx(-warm["heat"], rel=1e-3)
    assert cold["mass_flow"] == pytest.approx(warm["mass_flow"], rel=1e-3)
    assert cold["temp_outlet"] == pytest.approx(50 - warm["temp_outlet"], abs=0.01)
    assert (warm["direction"], cold["direction"]) == ("up", "down")


def test_unequal_plates_heat_a_driven_flow_as_their_mean_does():
    walls = {"lower": {"temperature": [35, 50]}, "upper": {"temperature": [35, 20]}}
    equal, unequal = solve(fluid=LIQUID, gap=0.003, speed=0.01, **walls).summary["points"]
    for name in ("nusselt_field", "heat"):
        assert unequal[name] == pytest.approx(equal[name], rel=2e-3)


def test_time_average_of_a_steady_flow_is_that_flow():
    keys = {"fluid": LIQUID, "gap": 0.005, "length": 0.02, "speed": 0.002}
    tables = {"mesh": {"refine": 0.25}, "solver": {"time": "unsteady", "frames": 2, "courant": 100}}
    steady, averaged = point_of({"mesh": tables["mesh"]}, **keys), point_of(tables, **keys)
    assert (averaged["regime"], len(averaged["series"])) == ("averaged", 2)
    assert averaged["nusselt_field"] == pytest.approx(steady["nusselt_field"], rel=0.01)


def test_narrow_inclined_gap_carries_poiseuille_flow():
    point = point_of(fluid=LIQUID, gap=0.001, length=1, tilt=30)
    speed = 9.80665 * 0.5 * 3e-4 * 20 * 0.001**2 / (12 * 2e-6)
    assert point["speed"] == pytest.approx(speed, rel=0.01)
    assert not point["in_range"]


def test_level_channel_has_no_through_flow():
    outcome = solve(tilt=0, gap=0.02, length=0.2)
    point = outcome.summary["points"][0]
    assert point["mass_flow"] == 0
    assert point["heat"] > 0
    assert warned(outcome, "No correlation covers")


@pytest.mark.parametrize(
    (
        "plate",
        "resistance",
    ),  # from the cells' mid-plane, through encapsulant and glass or backsheet
    [("lower", 0.45e-3 / 0.35 + 3.2e-3), ("upper", 0.45e-3 / 0.35 + 0.3e-3 / 0.2)],
)
def test_laminate_passes_on_what_it_absorbs(plate, resistance):
    walls = {"lower": "insulated", "upper": "insulated"}
    walls[plate] = {"irradiance": 800, "outer_coefficient": 0}
    module = {"module": {"absorptance": 0.9, "power": 0}}
    point = point_of(module, fluid=LIQUID, gap=0.005, speed=0.02, **walls)
    assert point["heat"] == pytest.approx(720 * 0.5, rel=1e-4)
    rise = point["temp_cell_mean"] - point["temp_wall_mean"]
    assert rise == pytest.approx(720 * resistance, rel=0.005)


def test_fast_flow_is_solved_as_turbulent():
    outcome = solve({"mesh": {}}, gap=0.02, length=2, speed=[0.5, 12], inlet="developed")
    slow, fast = outcome.summary["points"]
    assert (slow["model"], fast["model"]) == ("laminar", "sst")
    assert fast["nusselt_field"] == pytest.approx(0.023 * fast["reynolds"] ** 0.8 * 0.71**0.4, 0.1)
    dean = 4 * 0.073 * (fast["reynolds"] / 2) ** -0.25
    assert fast["friction_factor"] == pytest.approx(dean, rel=0.06)
    assert fast["y_plus_mean"] < 1
    assert len(outcome.summary["comparisons"]) == 2


def test_random_channels_conserve_heat_and_keep_their_bounds():
    rng = np.random.default_rng(3)
    for flow in ("natural", "forced", "mixed") * 2:
        lower, upper = rng.uniform(30, 60, 2)
        keys = {"gap": rng.uniform(0.006, 0.03), "length": rng.uniform(0.3, 2), "flow": flow}
        keys |= {"tilt": rng.uniform(20, 90), "speed": rng.uniform(0.2, 2)}
        outcome = solve(lower={"temperature": lower}, upper={"temperature": upper}, **keys)
        point, profile = outcome.summary["points"][0], outcome.tables["profiles/channel-1"]
        temperature = outcome.fields["fields/channel-1"].cell_data["temperature"][0]
        assert point["balance_error"] < 1e-4
        assert 24.99 < temperature.min() < temperature.max() < max(lower, upper) + 0.01
        assert point["temp_outlet"] == pytest.approx(profile.temp_bulk.iloc[-1], abs=0.15)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"fluid": LIQUID, "speed": 0.002, "lower": {"heat_flux": 3e4}, "upper": "flux"}, "boils"),
        ({"fluid": LIQUID, "speed": 0.01, "lower": {"temperature": -5}}, "freezes"),
        ({"fluid": LIQUID, "speed": 0.01}, 'flow = "mixed"'),
        ({"fluid": LIQUID, "speed": 0.01, "tilt": 0}, "Rolls"),
        ({"lower": {"temperature": 150}, "gap": 0.008}, "Boussinesq"),
        ({"speed": 1.6}, "laminar or turbulent"),
        ({"speed": 5, "turbulence": "laminar"}, "would be turbulent"),
        ({"speed": 1, "upper": "laminate"}, "Radiation"),
    ],
)
def test_warnings(keys, words):
    assert warned(solve(**keys), words)


def test_check_foresees_what_it_can():
    case = case_of(
        fluid=LIQUID, lower={"temperature": 120}, upper={"type": "flux", "irradiance": 5}
    )
    warnings = " ".join(channel_check.check(case, Context(CASE)))
    assert "boils" in warnings
    assert "channel.upper.irradiance is ignored" in warnings


@pytest.mark.parametrize(
    ("tables", "keys", "words"),
    [
        ({}, {"gap": 15}, "write 0.015"),
        ({}, {"gap": []}, "gap"),
        ({}, {"gap": 0.3, "length": 0.1}, "exceeds the length"),
        ({}, {"lower": {"temperature": 318.15}}, "write 45"),
        ({}, {"lower": {"temperature": 40, "heat_flux": 10}}, "set type"),
        ({}, {"lower": "hot"}, "lower"),
        ({}, {"fluid": "mercury"}, "fluid"),
        ({}, {"speed": 1, "mass_flow": 1}, "not both"),
        ({}, {"speed": 1e-5}, "so slow"),
        ({}, {"mass_flow": 50}, "channel.mass_flow"),
        ({}, {"lower": {"temperature": [30, 40]}, "upper": {"heat_flux": [1, 2, 3]}}, "pairs"),
        ({}, {"lower": "insulated", "upper": "insulated"}, "neither plate"),
        ({}, {"temp_inlet": 45}, "neither plate"),
        ({}, {"gap": 0.002, "lower": {"heat_flux": 5000}, "upper": "insulated"}, "exceed 500"),
        ({"air": {"buoyancy": False}}, {}, "air.buoyancy"),
        ({"mesh": {"refine": 50}}, {}, "Lower mesh.refine"),
    ],
)
def test_bad_input_is_refused_before_solving(tables, keys, words):
    with pytest.raises(InputError, match=re.escape(words)):
        channel_check.check(case_of(tables, **keys), Context(CASE))


def test_unconverged_point_is_named():
    with pytest.raises(ConvergenceError, match="gap 15 mm"):
        solve({"solver": {"time": "steady", "max_iterations": 4}})
