"""[[mounting.obstacle]]: what is refused, and what a body does to the wind."""

import pytest

import pvtherm
from pvtherm.case.file import dump_case, load_case, parse_case
from pvtherm.runtime.context import Context
from pvtherm.studies.wind.run import run

FENCE = [[-1, 0], [-0.98, 0], [-0.98, 1.2], [-1, 1.2]]


def write(folder, *obstacles):
    tables = [f'[[mounting.obstacle]]\nname = "{name}"\npoints = {xy}\n' for name, xy in obstacles]
    (folder / "case.toml").write_text('study = "wind"\n' + "".join(tables))
    return folder


@pytest.mark.parametrize(
    ("points", "message"),
    [
        ([[0.5, 0], [0.6, 0], [0.6, 2], [0.5, 2]], '"it" crosses the panel'),
        ([[-0.1, 0], [0.1, 0], [0.1, 0.6], [-0.1, 0.6]], '"it" touches the panel'),
        ([[-0.98, 0], [-0.9, 0], [-0.9, 1], [-0.98, 1]], '"fence" touches "it"'),
        ([[-0.995, 0.1], [-0.985, 0.1], [-0.99, 0.2]], '"fence" crosses "it"'),
        ([[3, 1], [4, 2], [4, 1], [3, 2]], '"it" crosses or touches itself'),
        ([[3, 1], [4, 1], [5, 1]], '"it" crosses or touches itself'),
        ([[3, -0.1], [4, -0.1], [4, 1]], '"it" crosses the ground'),
        ([[3, 0], [4, 1], [3, 1]], '"it" touches the ground'),
        ([[3, 0], [4, 0], [4.5, 1], [5, 0], [6, 0], [4.5, 2]], '"it" touches the ground'),
        ([[3, 0], [3.0001, 0], [3.0001, 1], [3, 1]], "under 1 mm thick"),
        ([[3000, 0], [3020, 0], [3020, 500]], "mm"),
        ([[3, 0], [3, 1]], "points"),
        ([[3, 0], [3, 1], [3, 1]], "three different corners"),
        ([[3, 0, 0], [3, 1, 0], [4, 1, 0]], "points"),
        ([3, 0, 3, 1, 4, 1], "points"),
    ],
)
def test_check_refuses_an_outline_by_name(cli, tmp_path, points, message):
    done = cli("check", write(tmp_path, ("fence", FENCE), ("it", points)))
    assert done.exit_code == 2
    assert "mounting.obstacle" in done.stderr and message in done.stderr


def test_an_outline_may_be_closed_and_survives_being_saved(tmp_path):
    case = load_case(write(tmp_path, ("fence", [*FENCE, FENCE[0]])))[0]
    assert case.mounting.obstacle[0].points == tuple(map(tuple, FENCE))
    (tmp_path / "case.toml").write_text(dump_case(case))
    assert load_case(tmp_path)[0] == case


def test_a_fence_shelters_the_panel_from_its_own_side_most():
    def both_faces(**mounting):
        tables = {"study": "wind", "wind": {"speed": 5}, "surface": {"temperature": 26}}
        tables |= {"mesh": {"refine": 0.3}, "air": {"buoyancy": False}, "mounting": mounting}
        points = run(parse_case(tables), Context(".")).summary["points"]
        assert max(point["balance_error"] for point in points) < 1e-3
        return [point["h_front"] + point["h_back"] for point in points]

    (front, back), (fenced_front, fenced_back) = (
        both_faces(),
        both_faces(obstacle={"points": FENCE}),
    )
    assert fenced_front / front < 0.7
    assert fenced_front / front < fenced_back / back


def test_a_correlation_says_that_it_ignores_them_and_the_report_shows_them(small_case):
    results = pvtherm.run(small_case, {"mounting.obstacle": [{"points": FENCE}]})
    assert any("mounting.obstacle is ignored" in warning for warning in results["warnings"])
    page = (results.folder / "report.html").read_text("utf-8")
    assert page.index("<h2>Answer") < page.index('alt="The section') < page.index("<h2>Inputs")
