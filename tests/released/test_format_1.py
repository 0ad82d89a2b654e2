"""What the releases wrote in format 1 still opens, whole. Never regenerate the stored folders."""

import json
import shutil
import tomllib
from pathlib import Path

import meshio
import pytest

import pvtherm
from pvtherm.case.file import dump_case, load_case

STORED = Path(__file__).with_name("format-1")
PICTURES = {"channel": 4, "energy": 8, "fins": 5, "loop": 2, "size": 1, "sweep": 3, "wind": 6}
LATER = STORED.with_name("format-1-mountings")  # energy studies, from release a9bd034
LATER_PICTURES = {"roof": 9, "farm": 4, "tracker": 3, "coolers": 6}
FOLDERS = {name: STORED / name for name in PICTURES} | {n: LATER / n for n in LATER_PICTURES}

every_folder = pytest.mark.parametrize("name", FOLDERS)


@every_folder
def test_every_stored_file_opens(name):
    results = pvtherm.load_results(FOLDERS[name])
    assert results["study"] == (name if name in PICTURES else "energy") and results["converged"]
    assert results.summary == json.loads((FOLDERS[name] / "summary.json").read_text())
    for file in json.loads((FOLDERS[name] / "manifest.json").read_text())["numbers"]:
        if file.endswith(".csv"):
            rows = len((FOLDERS[name] / file).read_text().splitlines()) - 1
            assert len(results.table(file.removesuffix(".csv"))) == rows
        elif file.endswith(".vtu"):
            assert "temperature" in meshio.read(FOLDERS[name] / file).cell_data


@every_folder
def test_stored_results_are_drawn(name, cli, tmp_path):
    folder = shutil.copytree(FOLDERS[name], tmp_path / name)
    done = cli("plot", folder)
    assert done.exit_code == 0 and "could not be" not in done.output
    assert (folder / "report.html").read_text("utf-8").count("<img") >= (PICTURES | LATER_PICTURES)[
        name
    ]
    assert pvtherm.load_results(folder) == pvtherm.load_results(FOLDERS[name])


def leaves(table, path=()):
    if not isinstance(table, dict):
        return {path: table}
    return {k: v for key, item in table.items() for k, v in leaves(item, (*path, key)).items()}


@every_folder
def test_a_resolved_case_is_valid_and_keeps_every_value(name, cli):
    file = FOLDERS[name] / "resolved-case.toml"
    assert cli("check", file).exit_code == 0
    then, now = (tomllib.loads(t) for t in (file.read_text(), dump_case(load_case(file)[0])))
    assert leaves(then).items() <= leaves(now).items()


def test_a_resolved_case_runs_to_its_exact_answer(cli, tmp_path):
    folder = shutil.copytree(STORED / "constant", tmp_path / "old")
    exact = pytest.approx(25 + 0.9 * 800 / 20, abs=0.01)
    stored = pvtherm.load_results(folder)
    assert stored["designs"]["uncooled"]["temp_cell_max"] == exact
    assert stored.timeseries.index[0].hour == 10
    assert cli("plot", folder).exit_code == 0
    assert cli("run", folder / "resolved-case.toml", "--no-plots").exit_code == 0
    assert pvtherm.load_results(folder / "results")["designs"]["uncooled"]["temp_cell_max"] == exact


@pytest.mark.parametrize("name", LATER_PICTURES)
def test_a_stored_case_still_gives_every_key_and_column(name, tmp_path):
    then = pvtherm.load_results(LATER / name)
    endless = {"solver.dimensions": 2}  # as it was then, and far quicker
    now = pvtherm.run(LATER / name / "resolved-case.toml", endless, out=tmp_path, plots=False)
    assert set(leaves(then.summary)) <= set(leaves(now.summary))
    assert set(then.timeseries) <= set(now.timeseries)


def test_the_documented_imports_stand():
    from pvtherm.geometry.blocks import block_mesh
    from pvtherm.geometry.spacing import Span
    from pvtherm.solvers.fields.problem import Problem, Wall
    from pvtherm.solvers.fields.solve import solve
    from pvtherm.solvers.properties.air import air_properties

    edge, air = Span(0.05, cells=8, grading=4, fine="both"), air_properties(300.0)
    walls = {"left": Wall(305.0), "right": Wall(295.0), "top": Wall(), "bottom": Wall()}
    problem = Problem(block_mesh([edge], [edge]), air, walls, speed=0.05, length=0.05)
    solution = solve(problem, lambda fields: {"heat": fields.surface("left").heat})
    assert solution.values["heat"] == pytest.approx(10 * air.conductivity, rel=1e-3)
