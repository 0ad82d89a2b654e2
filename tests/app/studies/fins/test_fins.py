import re
from pathlib import Path

import numpy as np
import pytest

import pvtherm
from pvtherm.case.file import parse_case
from pvtherm.errors import InputError
from pvtherm.runtime.context import Context
from pvtherm.solvers.problems.sink import correlations as fins_correlations
from pvtherm.studies.fins import check as fins_check
from pvtherm.studies.fins import run as fins

CASE = Path(__file__).parents[4] / "cases" / "fin-sink"


def case_of(tables=None, **keys):
    return parse_case({"study": "fins", "fins": keys, "mesh": {"refine": 0.5}} | (tables or {}))


def solve(tables=None, **keys):
    return fins.run(case_of(tables, **keys), Context(CASE))


def test_shipped_case_meets_the_hand_calculation(tmp_path):
    results = pvtherm.run(CASE, {"mesh.study": True}, out=tmp_path / "out", plots=False, jobs=1)
    field, correlation, (point,) = (results[key] for key in ("field", "correlation", "points"))
    assert results["warnings"] == []
    assert correlation["h"] == pytest.approx(7.881, rel=0.01)
    assert correlation["efficiency"] == pytest.approx(0.9857, rel=1e-3)
    assert correlation["conductance"] == pytest.approx(7.74, rel=0.01)
    assert field["h"] == pytest.approx(7.881, rel=0.03)
    assert field["efficiency"] == pytest.approx(0.9857, rel=1e-3)
    assert field["pressure_drop"] == pytest.approx(correlation["pressure_drop"], rel=0.05)
    # More than the 40 swept faces alone give, and less than with the whole base at the same h.
    faces, base = 40 * 0.05 * 0.433521 * field["efficiency"], 20 * 0.00975 * 0.433521
    assert faces < field["conductance"] / field["h"] < faces + base
    for quantity in point["mesh_study"]["quantities"].values():
        assert quantity["values"][1] == pytest.approx(quantity["extrapolated"], rel=0.005)
    assert (results.folder / point["cross_section"]["field_file"]).exists()


def test_poor_conductor_follows_the_fin_equation_in_both_sections():
    outcome = solve(speed=2, conductivity=15, fin_thickness=0.001, fin_count=28, length=0.1)
    field, profile = outcome.summary["field"], outcome.tables["profiles/fins-1"]
    mh = 0.05 * np.sqrt(2 * field["h"] / (15 * 0.001))
    assert field["efficiency"] == pytest.approx(np.tanh(mh) / mh, rel=0.06)
    along = np.trapezoid(profile.temp_lower - 25, profile.position) / 0.1 / 35
    assert along == pytest.approx(field["efficiency"], rel=0.01)


def test_natural_convection_follows_bar_cohen_and_rohsenow():
    law = {"mine": {"variable": "Ra", "coefficient": 0.6, "exponent": 0.25}}
    summary = solve({"correlation": law}, temp_base=[10, 35, 70]).summary
    for point in summary["points"]:
        el = point["elenbaas"]
        assert point["field"]["nusselt"] == pytest.approx(
            (576 / el**2 + 2.873 / el**0.5) ** -0.5, 0.1
        )
        assert np.sign(point["field"]["heat"]) == np.sign(point["temp_base"] - 25)
    (comparison,) = summary["comparisons"]
    assert comparison["correlations"][-1]["name"] == "mine"
    assert 0.25 < comparison["law"]["exponent"] < 1


def test_slow_air_carries_no_more_than_it_can_hold():
    outcome = solve(speed=0.02, fin_height=0.015)
    field = outcome.summary["field"]
    assert 59.5 < field["temp_outlet"] <= 60 + 1e-9
    assert field["conductance"] == pytest.approx(field["mass_flow"] * 1007, rel=0.015)
    assert any("buoyancy would matter" in warning for warning in outcome.warnings)


def test_crowded_fins_are_said_to_choke():
    assert any("Fewer fins" in warning for warning in solve(fin_count=45).warnings)


def test_fast_air_is_solved_as_turbulent():
    (point,) = solve(speed=15, length=1).summary["points"]
    assert (point["model"], point["correlation"]["name"]) == ("sst", "Gnielinski")
    assert point["field"]["h"] == pytest.approx(point["correlation"]["h"], rel=0.15)


def test_end_walls_give_a_square_duct_its_exact_friction():
    case = case_of(speed=0.1, width=0.03, fin_count=2, fin_thickness=0.005, fin_height=0.02)
    ((label, sink),) = fins_check.sinks_of(case).items()
    duct = fins_check.run_of(case, label, sink).entering
    viscous = duct.fluid.viscosity * 0.1 * 0.4 / 0.02**2
    total = 12 * viscous + fins_correlations.end_wall_friction(sink, duct)
    assert total == pytest.approx(56.91 / 2 * viscous, rel=1e-3)


@pytest.mark.parametrize(
    ("tables", "keys", "words"),
    [
        ({}, {"fin_count": 200}, "do not fit"),
        ({}, {"fin_count": 1}, "fin_count"),
        ({}, {"fin_count": 2, "length": 0.1}, "lone plates"),
        ({}, {"temp_base": 25}, "no heat flows"),
        ({}, {"airflow": 3}, "m3/s"),
        ({}, {"airflow": 0.01, "speed": 1}, "not both"),
        ({}, {"fin_height": 0.002}, "ribs"),
        ({}, {"tilt": 0}, "fins.tilt"),
        ({"air": {"buoyancy": False}}, {}, "air.buoyancy"),
        ({"mesh": {"refine": 50}}, {}, "Lower mesh.refine"),
    ],
)
def test_bad_input_is_refused_before_solving(tables, keys, words):
    with pytest.raises(InputError, match=re.escape(words)):
        fins_check.check(case_of(tables, **keys), Context(CASE))
