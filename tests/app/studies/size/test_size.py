import json
from pathlib import Path

import pytest

import pvtherm.cases
from pvtherm.case.file import load_case
from pvtherm.errors import InputError
from pvtherm.runtime.context import Context
from pvtherm.studies.energy import run as energy
from pvtherm.studies.loop import run as loop
from pvtherm.studies.size import run as size
from pvtherm.studies.size import search as size_search

CASES = Path(pvtherm.cases.__file__).parent
LOOP, OPTIONS = CASES / "thermosiphon", CASES / "cooling-options"
HOT_DAY = CASES / "hot-day"
ONLY_FINS = {
    "convection.model": "flat_plate",
    "cooling": {"fins": {"type": "fins", "coefficients": "correlation"}},
}


@pytest.fixture(autouse=True)
def _short_search(monkeypatch):
    monkeypatch.setattr(size_search, "GENERATIONS", 15)


def run(study, folder, overrides):
    case, _ = load_case(folder, {"size.confirm": False} | overrides)
    return study.run(case, Context(folder)).summary


def test_size_explains_why_40_c_cannot_be_held(cli, tmp_path):
    finished = cli("size", LOOP, "--no-plots", "--out", tmp_path, "--set", "size.confirm=false")
    summary = json.loads((tmp_path / "summary.json").read_text())
    assert finished.exit_code == 0
    assert "40 C is out of reach" in finished.stdout
    assert "under 0.00634 K/W" in summary["verdict"]
    assert (summary["study"], summary["reached"], summary["confirmed"]) == ("size", False, None)
    assert 40 < summary["search"]["temp_cell"] < 43
    assert summary["limit"] == max(summary["resistances"], key=lambda r: r["value"])["name"]


def test_a_target_gets_the_fewest_plates_that_meet_it():
    summary = run(size, LOOP, {"size.temp_cell": 50, "size.bounds": {"cooler": {"count": [2, 60]}}})
    count = summary["settings"]["loop.cooler.count"]
    fewer, enough = (run(loop, LOOP, {"loop.cooler.count": n}) for n in (count - 1, count))
    assert summary["reached"]
    assert enough["temp_cell_mean"] <= 50 < fewer["temp_cell_mean"]
    assert summary["search"]["mass"] == pytest.approx(enough["mass"])


def test_the_settings_rebuild_a_design_whose_pipes_had_to_grow():
    summary = run(size, LOOP, {"size.bounds": {"elevation": [2, 4]}})
    rebuilt = run(loop, LOOP, summary["settings"])
    assert summary["settings"]["loop.pipe_length"] > 4
    assert rebuilt["temp_cell_mean"] == pytest.approx(summary["search"]["temp_cell"])


def test_a_target_below_the_air_is_named_as_such():
    summary = run(size, LOOP, {"size.temp_cell": 30, "size.bounds": {"gap": [0.002, 0.01]}})
    assert "below its sink" in summary["verdict"]


def test_a_target_that_the_bare_panel_meets_needs_no_cooler():
    request = {"size.temp_cell": 80, "size.bounds": {"fin_count": [5, 50]}}
    assert run(size, HOT_DAY, ONLY_FINS | request)["verdict"].startswith("No cooler is needed")


def test_among_designs_of_one_mass_the_pump_is_not_wasted():
    pumped = {"type": "channel", "coefficients": "correlation"}
    case = ONLY_FINS | {"cooling": {"it": pumped}, "size.bounds": {"mass_flow": [0.005, 1]}}
    held, gained = (run(size, HOT_DAY, case | aim) for aim in ({"size.temp_cell": 60}, {}))
    assert held["search"]["gain_wh"] == pytest.approx(gained["search"]["gain_wh"], abs=0.5)


def test_the_greatest_gain_beats_a_grid_within_the_mass_limit():
    bounds = {"fin_count": [10, 100], "fin_height": [0.02, 0.2]}
    summary = run(size, HOT_DAY, ONLY_FINS | {"size.max_mass": 25, "size.bounds": bounds})
    grid = {
        f"{count}-{height}".replace(".", "_"): ONLY_FINS["cooling"]["fins"]
        | {"fin_count": count, "fin_height": height}
        for count in (15, 25, 40, 60)
        for height in (0.03, 0.05, 0.075, 0.12)
    }
    designs = run(energy, HOT_DAY, ONLY_FINS | {"cooling": grid})["designs"].values()
    allowed = [design["gain_wh"] for design in designs if design.get("mass", 0) <= 25]
    assert summary["search"]["mass"] <= 25
    assert summary["search"]["gain_wh"] >= max(allowed) - 0.5


def test_long_weather_is_sampled_for_the_search_but_judged_in_full():
    weather = {"file": "pvlib:723170TYA.CSV", "start": "07-01", "end": "07-20"}
    case = ONLY_FINS | {"weather": weather, "size.temp_cell": 58}
    summary = run(size, HOT_DAY, case | {"size.bounds": {"fin_height": [0.01, 0.2]}})
    rebuilt = run(energy, HOT_DAY, case | summary["settings"])["designs"]["fins"]
    assert summary["reached"]
    assert 57.7 < rebuilt["temp_cell_max"] <= 58
    assert rebuilt["gain_wh"] == pytest.approx(summary["search"]["gain_wh"])


@pytest.mark.parametrize(
    ("folder", "overrides", "words"),
    [
        (LOOP, {"size.bounds": {"cooler.spaceing": [0.01, 0.02]}}, "Try cooler.spacing"),
        (LOOP, {"size.bounds": {"gap": [2, 20]}}, "give it in m"),
        (LOOP, {"size.bounds": {"gap": [0.02, 0.002]}}, "low under high"),
        (LOOP, {"size.max_mass": 5}, "lightest design"),
        (LOOP, {"size.bounds": {"elevation": [-3, -2]}}, "No design"),
        (OPTIONS, {"size.design": "fans"}, "finned_loop, back_loop"),
        (HOT_DAY, {}, "nothing to size"),
    ],
)
def test_bad_requests_are_refused(folder, overrides, words):
    with pytest.raises(InputError, match=words):
        run(size, folder, overrides)


def test_the_answer_is_confirmed_with_field_coefficients():
    request = {"size.confirm": True, "size.temp_cell": 49, "size.bounds": {"cooler.count": [2, 60]}}
    summary = run(size, LOOP, request)
    rebuilt = run(loop, LOOP, summary["settings"])
    assert summary["confirmed"]["temp_cell"] == pytest.approx(rebuilt["temp_cell_mean"])
    assert summary["confirmed"]["temp_cell"] <= 49
    assert summary["confirmed"]["temp_cell"] == pytest.approx(summary["search"]["temp_cell"], abs=1)
    assert [source["kind"] for source in summary["sources"]].count("field") == 4
