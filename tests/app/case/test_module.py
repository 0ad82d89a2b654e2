import pytest

from pvtherm.balance.checks import case_warnings
from pvtherm.case.file import parse_case
from pvtherm.errors import InputError

NAME = "Canadian Solar Inc. CS5P-220M"


def module(**keys):
    return parse_case({"module": keys}).module


def test_named_modules_have_the_values_that_pvlib_reads():
    from pvlib.pvsystem import retrieve_sam

    for name, row in retrieve_sam("CECMod").T.sample(200, random_state=0).iterrows():
        found = module(name=name)
        assert (found.power, found.temperature_coefficient) == (row["STC"], row["gamma_r"])
        assert found.area == pytest.approx(row["A_c"], rel=0.2)
        assert (found.construction == "glass-glass") == bool(row["Bifacial"])


def test_the_cases_own_values_win_and_say_so():
    case = parse_case({"module": {"name": NAME.lower(), "power": 200}})
    assert (case.module.power, case.module.length, case.mount.chord) == (200, 1.602, 1.602)
    assert "own power replace" in case_warnings(case)[0]
    assert parse_case(case.model_dump(exclude_none=True)) == case


@pytest.mark.parametrize("typed", ["Canadian Solar CS5P-220M", "CS5P-220M", "Canadain CS5P 220M"])
def test_a_near_name_is_suggested(typed):
    with pytest.raises(InputError, match=NAME):
        module(name=typed)


@pytest.mark.parametrize(
    "keys, hint",
    [
        ({"length": 1675}, "1.675"),
        ({"temperature_coefficient": -0.0045}, "-0.45"),
        ({"temperature_coefficient": 0.45}, "-0.45"),
        ({"temperature_coefficient": 0.0045}, "-0.45"),
        ({"power": 0.25}, "efficiency"),
        ({"power": 4000}, "efficiency"),
        ({"absorptance": 90}, "0.9"),
        ({"layers": []}, "cells"),
    ],
)
def test_slips_are_named(keys, hint):
    with pytest.raises(InputError, match=hint):
        module(**keys)


def test_a_heat_capacity_in_kilojoules_is_queried():
    assert "kJ/K" in case_warnings(parse_case({"module": {"heat_capacity": 12.8}}))[0]


def test_kelvin_for_the_first_temperature_is_named():
    with pytest.raises(InputError, match="kelvin"):
        parse_case({"balance": {"initial_temperature": 301.15}})


def test_layers_add_up():
    sheet = {"thickness": 0.002, "conductivity": 1, "density": 2000, "heat_capacity": 1000}
    laminate = module(layers=[sheet, sheet, sheet | {"name": "Cells"}, sheet]).laminate
    assert laminate.resistance_front == pytest.approx(0.005)
    assert laminate.resistance_back == pytest.approx(0.003)
    assert laminate.heat_capacity == pytest.approx(16_000)
    glass_glass = module(construction="glass-glass").laminate
    assert glass_glass.resistance_front == pytest.approx(glass_glass.resistance_back)


@pytest.mark.parametrize(
    ("keys", "warned"),
    [
        ({}, True),
        ({"bifaciality": 0.7}, False),
        ({"bifaciality": 0}, False),
        ({"name": NAME}, False),
    ],
)
def test_a_module_that_the_database_marks_bifacial_is_said_to_be(keys, warned):
    case = parse_case({"module": {"name": "Canadian Solar Inc. CS3U-350PB-AG"} | keys})
    assert any("module.bifaciality" in warning for warning in case_warnings(case)) == warned
