"""Rows and oblique wind in the wind study, on coarse meshes."""

import numpy as np
import pytest

import pvtherm
from benchmarks.farm_tables import OPENFOAM_ROWS
from pvtherm.case.file import parse_case
from pvtherm.runtime.context import Context
from pvtherm.studies.wind.run import run

LAYOUT = {"tilt": 25, "chord": 2, "clearance": 0.8}


def points(mounting, refine=0.3, **wind):
    tables = {"study": "wind", "wind": {"speed": 5, "onto": "front"} | wind}
    tables |= {"air": {"temperature": 29, "buoyancy": False}, "surface": {"temperature": 30}}
    tables |= {"mesh": {"refine": refine}, "mounting": LAYOUT | mounting}
    return run(parse_case(tables), Context(".")).summary["points"]


def both(entry):
    return entry["h_front"] + entry["h_back"]


@pytest.fixture(scope="module")
def lone():
    return points({}, yaw=[0, 0.01, 45])


def test_a_vanishing_yaw_gives_the_plane_answer_and_a_large_one_cools_less(lone):
    square, nearly, oblique = lone
    for name in ("h_front", "h_back", "normal_force"):
        assert nearly[name] == pytest.approx(square[name], rel=3e-3)
    theirs = sum(OPENFOAM_ROWS["front", 45][0]) / sum(OPENFOAM_ROWS["front", 0][0])
    assert both(oblique) / both(square) == pytest.approx(theirs, rel=0.06)


def test_a_huge_pitch_gives_the_lone_row(lone):
    (deep,), (two,) = points({"pitch": 1000}), points({"pitch": 1000, "rows": 2})
    assert [both(deep), *map(both, two["rows"])] == pytest.approx([both(lone[0])] * 3, rel=0.04)


def test_six_rows_agree_with_openfoam_and_the_last_nears_a_deep_one():
    (point,), (deep,) = points({"pitch": 5, "rows": 6}, 0.5), points({"pitch": 5}, 0.5)
    theirs = np.sum(OPENFOAM_ROWS["front", 0][1:], axis=1)
    assert [both(row) for row in point["rows"]] == pytest.approx(theirs, rel=0.12)
    assert point["row"] == 3 and point["h_back"] == point["rows"][2]["h_back"]
    assert both(deep) == pytest.approx(both(point["rows"][-1]), rel=0.1)
    assert max(point["balance_error"], deep["balance_error"]) < 1e-3


def test_sunlit_rows_are_reported_from_upwind_with_their_pictures(tmp_path, cli):
    (tmp_path / "case.toml").write_text(
        'study = "wind"\n[mounting]\npitch = 4\nrows = 2\n[mesh]\nrefine = 0.25\n'
        '[wind]\nspeed = 4\nonto = "back"\nyaw = 30\n'
    )
    assert "Yaw" in cli("run", tmp_path).stdout
    results = pvtherm.load_results(tmp_path)
    (point,) = results["points"]
    upwind, downwind = point["rows"]
    assert (upwind["row"], downwind["row"], point["yaw"]) == (2, 1, 30)
    assert point["temp_cell_mean"] == downwind["temp_cell_mean"] > upwind["temp_cell_mean"]
    assert "smith" in [entry["name"] for entry in results["comparisons"][0]["correlations"]]
    assert (results.folder / "pictures" / "rows-h.png").is_file()
    assert not [warning for warning in results["warnings"] if "drawn" in warning]
