"""A field is cached by the code and the inputs that can change it, and by no other."""

import pytest

from pvtherm.case.file import parse_case
from pvtherm.coupling import absorber
from pvtherm.coupling.duct.laws import SOLVED_BY
from pvtherm.coupling.wind.ends_run import EndsRun
from pvtherm.coupling.wind.law import plan_of
from pvtherm.coupling.wind.plan import Plan
from pvtherm.solvers.fingerprint import sources

UNRELATED = (
    "pvtherm.case",
    "pvtherm.weather",
    "pvtherm.balance",
    "pvtherm.postprocess",
    "pvtherm.geometry.mounting",
    "pvtherm.solvers.surroundings",
    "pvtherm.solvers.lumped.balance",
    "pvtherm.solvers.convection.field",
)


@pytest.mark.parametrize(
    "module", [Plan.__module__, EndsRun.__module__, SOLVED_BY, absorber.__name__]
)
def test_the_key_has_the_mesher_and_the_solver_but_no_help_text(module):
    hashed = sources(module)
    assert {"pvtherm.geometry.session", "pvtherm.solvers.fields.solve"} <= set(hashed)
    assert not [name for name in hashed if name.startswith(UNRELATED)]


def plan(tables):
    case = parse_case(tables)
    return plan_of(case, case.mount.section())


@pytest.mark.parametrize(
    "tables",
    [
        {"site": {"altitude": 2000}},
        {"mounting": {"azimuth": 90, "length": 4}},
        {"module": {"power": 200}},
        {"mesh": {"study": True}},
        {"solver": {"frames": 5}},
    ],
)
def test_what_cannot_change_a_field_keeps_its_key(tables):
    assert plan(tables) == plan({})


@pytest.mark.parametrize(
    "tables",
    [
        {"site": {"roughness": 0.1}},
        {"mounting": {"tilt": 26}},
        {"mounting": {"type": "roof"}},
        {"mesh": {"refine": 1.1}},
        {"mesh": {"domain": 9}},
        {"solver": {"turbulent_prandtl": 0.7}},
    ],
)
def test_what_can_change_a_field_changes_its_key(tables):
    assert plan(tables) != plan({})
