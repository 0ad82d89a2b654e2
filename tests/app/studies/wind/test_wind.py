"""The wind study, on coarse meshes. `pvtherm verify panel` holds the default one to OpenFOAM."""

import meshio
import numpy as np
import pytest

import pvtherm
from pvtherm.case.file import parse_case
from pvtherm.runtime.context import Context
from pvtherm.solvers.constants import STEFAN_BOLTZMANN
from pvtherm.studies.wind import run as wind


def solved(**tables):
    case = {"study": "wind", "mesh": {"refine": 0.4}, "solver": {"time": "steady"}} | tables
    return wind.run(parse_case(case), Context("."))


def isothermal(temperature, buoyancy=True, speed=0.5, **tables):
    air = {"temperature": 25, "buoyancy": buoyancy}
    winds, surface = {"speed": speed, "onto": "front"}, {"temperature": temperature}
    return solved(wind=winds, air=air, surface=surface, **tables).summary["points"][0]


@pytest.fixture(scope="module")
def ground_panel(tmp_path_factory):
    from importlib.resources import files

    folder, out = files("pvtherm.cases") / "ground-panel", tmp_path_factory.mktemp("wind")
    return pvtherm.run(str(folder), {"mesh.refine": 0.4}, out=out, plots=False, jobs=1)


@pytest.mark.parametrize(("onto", "lee"), [("front", "back"), ("back", "front")])
def test_the_findings_of_jubayer_et_al_hold(ground_panel, onto, lee):
    slow, *fast = (point for point in ground_panel["points"] if point["onto"] == onto)
    for point in fast:
        assert 1.3 < point[f"h_{onto}"] / point[f"h_{lee}"] < 2.28
        assert abs(point["h_front"] - point["h_back"]) > abs(slow["h_front"] - slow["h_back"])
    assert slow["temp_mean"] > fast[0]["temp_mean"] > fast[1]["temp_mean"] > 29


def test_the_laminate_balances_by_hand(ground_panel):
    air, view = 302.15, (1 + np.cos(np.radians(25))) / 2
    sky, module = 0.0552 * air**1.5, parse_case({}).module
    for point in ground_panel["points"]:
        lost = point["power"] / module.area
        faces = ("front", view, module.emissivity_front), ("back", 1 - view, module.emissivity_back)
        for face, share, emissivity in faces:
            surface = point[f"temp_{face}"] + 273.15
            radiated = surface**4 - share * sky**4 - (1 - share) * air**4
            lost += point[f"h_{face}"] * (surface - air) + emissivity * STEFAN_BOLTZMANN * radiated
        assert lost == pytest.approx(1000 * module.absorptance, rel=0.005)
        assert point["balance_error"] < 0.001
        rated = module.power * (1 - 0.0045 * (point["temp_cell_mean"] - 25))
        assert point["power"] == pytest.approx(rated)
        through_glass = (point["temp_cell_mean"] - point["temp_front"]) * module.area
        through_back = (point["temp_cell_mean"] - point["temp_back"]) * module.area
        conducted = through_glass / module.laminate.resistance_front
        conducted += through_back / module.laminate.resistance_back
        assert conducted == pytest.approx(1000 * module.absorptance * module.area - rated, rel=0.03)


def test_the_files_agree_with_the_summary(ground_panel):
    point = ground_panel["points"][1]
    field = meshio.read(ground_panel.folder / point["field_file"])
    temperature = np.concatenate(field.cell_data["temperature"])
    assert len(temperature) == point["cells"]
    assert temperature.min() == pytest.approx(29, abs=0.02)
    assert temperature.max() == pytest.approx(point["temp_cell_max"])
    profile = ground_panel.table(point["profile_file"].removesuffix(".csv"))
    front = profile[profile["face"] == "front"]
    mean = np.trapezoid(front["temperature"], front["position"]) / np.ptp(front["position"])
    assert mean == pytest.approx(point["temp_front"], abs=0.1)
    assert len(ground_panel["comparisons"]) == 4


def test_buoyancy_helps_the_upper_face_only_when_it_is_warm():
    forced, warm, cold = isothermal(55, False), isothermal(55), isothermal(15)
    assert warm["h_front"] > 1.15 * forced["h_front"]
    assert cold["h_back"] > 1.1 * forced["h_back"]
    assert cold["h_front"] < warm["h_front"]


def test_a_panel_at_the_airs_temperature_has_the_forced_h():
    assert isothermal(25)["h_front"] == pytest.approx(isothermal(26, False)["h_front"], rel=0.003)


def test_thin_air_acts_as_a_slower_wind():
    high = isothermal(26, False, speed=5, site={"altitude": 3000})
    low = isothermal(26, False, speed=5 * 70_109 / 101_325)  # the standard atmosphere
    assert high["h_front"] == pytest.approx(low["h_front"], rel=0.005)


def test_a_mesh_study_reports_the_middle_mesh():
    point = isothermal(26, False, speed=2, mesh={"refine": 0.4, "study": True})
    study = point["mesh_study"]
    assert study["cells"][0] < study["cells"][1] == point["cells"] < study["cells"][2]
    assert study["quantities"]["h_front"]["values"][1] == point["h_front"]
    assert 0 < study["quantities"]["h_front"]["gci"] < 0.2


@pytest.mark.parametrize(
    ("setting", "named"),
    [
        ("wind.speed=0", "wind.speed"),
        ("wind.onto=side", "wind.onto"),
        ("air.temperature=302", "kelvin"),
        ("mesh.refine=50", "cells"),
        ("module.insulated_back=true", "insulated_back"),
    ],
)
def test_bad_input_is_named(cli, tmp_path, setting, named):
    (tmp_path / "case.toml").write_text('study = "wind"\n')
    finished = cli("run", tmp_path, "--set", setting)
    assert finished.exit_code == 2
    assert named in finished.output


def test_long_time_steps_do_not_make_a_steady_wake_flutter():
    winds, mesh = {"speed": 5, "onto": "front"}, {"refine": 0.3}
    tables = {"wind": winds, "mesh": mesh, "surface": {"temperature": 45}}
    steady = solved(**tables).summary["points"][0]
    outcome = solved(**tables, solver={"time": "unsteady", "courant": 100, "frames": 4})
    averaged = outcome.summary["points"][0]
    assert averaged["regime"] == "averaged"
    for name in ("h_front", "h_back", "normal_force"):
        assert averaged[name] == pytest.approx(steady[name], rel=0.01)
    assert {frame["file"].removesuffix(".vtu") for frame in averaged["series"]} < set(
        outcome.fields
    )
