"""Wind studies in three dimensions, on the coarsest mesh that is of any use."""

import meshio
import numpy as np
import pytest

import pvtherm
from pvtherm.case.file import parse_case
from pvtherm.errors import InputError
from pvtherm.runtime.context import Context
from pvtherm.solvers.problems.wind.tunnel import Tunnel
from pvtherm.studies.table import check_study

MODULE = {
    "study": "wind",
    "module": {"length": 0.82, "width": 0.5, "power": 60},
    "mounting": {"tilt": 20, "chord": 1.64, "length": 1.5},
    "wind": {"speed": 5, "onto": "front"},
    "mesh": {"refine": 0.4},
}


@pytest.fixture(scope="module")
def short(tmp_path_factory):
    return pvtherm.run(MODULE, out=tmp_path_factory.mktemp("ends"), jobs=1)


def test_the_modules_add_up_to_their_table_and_the_outer_ones_are_cooler(short):
    (point,) = short["points"]
    assert [(m["row"], m["column"]) for m in point["modules"]] == [
        (row, column) for row in (1, 2) for column in (1, 2, 3)
    ]
    cells = np.reshape([m["temp_cell_mean"] for m in point["modules"]], (2, 3))
    assert cells.mean() == pytest.approx(point["temp_cell_mean"], abs=1e-6)
    assert cells[:, 0] == pytest.approx(cells[:, 2]) and np.all(cells[:, 0] < cells[:, 1])
    assert np.mean([m["h_front"] for m in point["modules"]]) == pytest.approx(
        point["h_front"], rel=0.01
    )
    assert point["balance_error"] < 0.01


def test_ends_cool_the_back_of_a_short_table(short):
    endless = pvtherm.run(MODULE, {"solver.dimensions": 2, "mesh.refine": 0.25}, plots=False)
    assert any("mounting.length is ignored" in warning for warning in endless["warnings"])
    assert short["points"][0]["h_back"] > 1.15 * endless["points"][0]["h_back"]


def test_the_fields_and_the_whole_faces_are_saved_and_drawn(short):
    (point,) = short["points"]
    air, faces = (meshio.read(short.folder / point[key]) for key in ("field_file", "faces_file"))
    assert sum(map(len, air.cells)) == point["cells"]
    assert {block.type for block in air.cells} == {"wedge", "hexahedron"}
    assert np.ptp(faces.points[:, 2]) == pytest.approx(1.5)
    drawn = {path.stem for path in (short.folder / "pictures").iterdir()}
    assert {f"{view}-front-5" for view in ("modules", "faces", "temperature")} <= drawn
    assert "The hottest module is in row" in (short.folder / "report.html").read_text("utf-8")


def test_a_stopped_study_resumes_and_then_leaves_nothing_in_the_cache(
    empty_cache, monkeypatch, tmp_path
):
    case = MODULE | {"wind": {"speed": [5, 4], "onto": "front"}, "surface": {"temperature": 50}}
    case["mesh"] = {"refine": 0.25}
    solve, asked = Tunnel.solve, []

    def stopping_once(tunnel, exposure):
        asked.append(exposure.wind.speed)
        if len(asked) == 2:
            raise KeyboardInterrupt
        return solve(tunnel, exposure)

    monkeypatch.setattr(Tunnel, "solve", stopping_once)
    with pytest.raises(KeyboardInterrupt):
        pvtherm.run(case, out=tmp_path / "out", plots=False, jobs=1)
    results = pvtherm.run(case, out=tmp_path / "out", plots=False, jobs=1)
    assert asked == [5, 4, 4]
    assert "position" in meshio.read(results.folder / results["points"][0]["faces_file"]).point_data
    assert not list(empty_cache.rglob("*.json"))


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"solver": {"dimensions": 3}}, "Set mounting.length"),
        ({"solver": {"dimensions": 3}, "mounting": {"pitch": 4, "length": 5}}, "Set mounting.rows"),
        ({"solver": {"dimensions": 3}, "study": "fins"}, 'is not for study = "fins"'),
        (
            {"solver": {"dimensions": 3}, "study": "energy", "mounting": {"type": "tracker"}},
            "rows that stand still",
        ),
        ({"wind": {"yaw": 85}}, "wind.yaw must be 80 or less"),
        ({"mounting": {"type": "roof", "length": 9}, "roof": {"width": 8}}, "roof.width to 9.1"),
    ],
)
def test_what_cannot_have_ends_is_refused_by_key(tables, message):
    with pytest.raises(InputError, match=message):
        parse_case({"study": "wind"} | tables)


def test_a_mesh_too_large_is_refused_at_once_with_its_size_and_the_export():
    case = parse_case(MODULE | {"mesh": {"refine": 6}})
    with pytest.raises(InputError, match=r"about [\d,]+ cells and [\d.]+ GB.*export openfoam"):
        check_study(case, Context("."))


def test_a_mesh_study_that_is_too_coarse_to_mean_anything_says_so():
    def warned(refine):
        case = parse_case(MODULE | {"mesh": {"refine": refine, "study": True}})
        return any("mean nothing" in warning for warning in check_study(case, Context(".")))

    assert warned(0.7) and not warned(1)


def test_an_endless_house_warns_of_its_lee_and_one_with_ends_says_what_it_assumes():
    def warnings(**tables):
        roof = {"study": "wind", "mounting": {"type": "roof"}}
        return " ".join(check_study(parse_case(roof | tables), Context(".")))

    assert "taken as endless" in warnings()
    assert not warnings(wind={"onto": "front"})
    assert "6 m long, in the middle of a house of 10 m" in warnings(solver={"dimensions": 3})
