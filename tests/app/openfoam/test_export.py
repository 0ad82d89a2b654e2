"""`pvtherm export openfoam`: the files, and the real solver on them where it is installed."""

import math
import os
import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest

import pvtherm
from pvtherm.openfoam.allrun import NOT_SETTLED
from pvtherm.openfoam.sublayer import truncation_errors

needs_openfoam = pytest.mark.skipif(not shutil.which("simpleFoam"), reason="needs OpenFOAM")


@pytest.fixture
def case(tmp_path):
    path = tmp_path / "case.toml"
    path.write_text(
        'study = "wind"\n[mounting]\ntilt = 25\nchord = 2.48\nclearance = 0.6\n'
        '[wind]\nspeed = 5\nonto = "front"\n[air]\ntemperature = 29\nbuoyancy = false\n'
        "[surface]\ntemperature = 30\n[mesh]\nrefine = 0.25\ndomain = 1\n"
    )
    return path


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def rows(path):
    lines = re.search(r"^\d+\n\(\n(.*?)^\)", path.read_text(), re.S | re.M)[1].splitlines()
    return [[float(word) for word in line.strip("()").split()] for line in lines]


def patch(path, name):
    entries = re.search(rf"^    {name}\n    {{\n(.*?)}}", path.read_text(), re.S | re.M)[1]
    return dict(re.findall(r"(\w+) +(.*);", entries))


def foam(folder, *command):
    """What the command prints. These runs are too short and coarse to be sure of settling."""
    environment = {"WM_PROJECT_DIR": "/usr/share/openfoam", **os.environ, "PWD": str(folder)}
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    assert done.returncode in (0, NOT_SETTLED), done.stdout + done.stderr
    return done.stdout


def test_cells_are_closed_fill_the_air_and_are_banded(cli, case, tmp_path):
    assert cli("export", "openfoam", case, tmp_path / "foam").exit_code == 0
    mesh = tmp_path / "foam/constant/polyMesh"
    points = np.array(rows(mesh / "points"))
    faces = [points[np.array(face, int)] for face in rows(mesh / "faces")]
    owner, neighbour = (np.ravel(rows(mesh / name)).astype(int) for name in ("owner", "neighbour"))
    areas = np.array([np.cross(face, np.roll(face, -1, 0)).sum(0) / 2 for face in faces])
    flux = np.column_stack([areas, [face[0, 2] for face in faces] * areas[:, 2]])
    net = np.zeros((owner.max() + 1, 4))
    np.add.at(net, owner, flux)
    np.subtract.at(net, neighbour, flux[: len(neighbour)])

    assert np.abs(net[:, :3]).max() < 1e-9
    assert net[:, 3].min() > 0
    panel = 2.48 * 0.04 + math.pi * 0.02**2
    assert net[:, 3].sum() == pytest.approx(38 * 11 - panel, abs=1e-4)
    pairs = list(zip(owner, neighbour, strict=False))
    assert pairs == sorted(pairs)
    assert all(0 < high - low < len(net) / 5 for low, high in pairs)


def test_each_wind_gets_a_folder_and_omissions_are_named(cli, tmp_path):
    (tmp_path / "case.toml").write_text(
        'study = "wind"\n[wind]\nspeed = [0.5, 8]\n[mesh]\nrefine = 0.25\n'
    )
    done = cli("export", "openfoam", tmp_path, tmp_path / "foam")
    names = sorted(path.name for path in (tmp_path / "foam").iterdir())
    assert names == ["back-0.5", "back-8", "front-0.5", "front-8"]
    assert all(word in done.stderr for word in ("buoyancy", "laminate", "turbulent_prandtl"))
    # The log law's k is u*^2 / 0.3.
    k = re.search(r"internalField\s+uniform (\S+);", (tmp_path / "foam/back-8/0/k").read_text())
    assert float(k[1]) == pytest.approx((0.41 * 8 / math.log(10.03 / 0.03)) ** 2 / 0.3)


@pytest.mark.parametrize(
    ("mounting", "walls"),
    [("tilt = 25", ["ground"]), ('type = "roof"\ntilt = 30', ["ground", "roof"])],
    ids=["ground", "roof"],
)
def test_omega_gets_the_log_laws_constants_as_nut_does(cli, tmp_path, mounting, walls):
    """v1912 reads them from nut's entries, and v2412 from omega's."""
    (tmp_path / "case.toml").write_text(
        f'study = "wind"\n[mounting]\n{mounting}\n'
        '[wind]\nspeed = 5\nonto = "front"\n[mesh]\nrefine = 0.25\n'
    )
    assert cli("export", "openfoam", tmp_path, tmp_path / "foam").exit_code == 0
    for wall in walls:
        nut, omega = (patch(tmp_path / "foam/0" / name, wall) for name in ("nut", "omega"))
        assert (omega["kappa"], omega["E"]) == (nut["kappa"], nut["E"])
        # Omega's viscous value goes as 1 / (beta1 y^2), and its log-law value as 1 / (kappa y).
        stretch = float(omega["kappa"]) / 0.41
        assert stretch > 1 and float(omega["beta1"]) == pytest.approx(0.075 * stretch**2)
        assert (omega["blended"], omega["blending"], omega["n"]) == ("true", "binomial", "2")


def test_the_flow_is_relaxed_enough_for_a_long_panel_to_settle(cli, case, tmp_path):
    """`benchmarks/foam_tables.py relaxation` shows the limit."""
    assert cli("export", "openfoam", case, tmp_path / "foam").exit_code == 0
    factors = patch(tmp_path / "foam/system/fvSolution", "equations")
    assert all(float(factors[name]) <= 0.7 for name in ("U", "k", "omega"))


def test_nothing_is_overwritten(cli, case, tmp_path):
    folder = tmp_path / "foam"
    folder.mkdir()
    (folder / "notes.txt").write_text("mine")
    for _ in range(2):  # the same export again is no conflict
        assert cli("export", "openfoam", case, folder).exit_code == 0
    (folder / "system/fvSchemes").write_text("edited")
    (folder / "0/U").unlink()
    before = contents(folder)
    done = cli("export", "openfoam", case, folder)
    assert done.exit_code == 2 and "fvSchemes" in done.stderr
    assert contents(folder) == before and before[folder / "notes.txt"] == b"mine"
    assert cli("export", "openfoam", case, folder / "notes.txt").exit_code == 2


def test_an_interrupted_export_leaves_no_file(cli, case, tmp_path, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(Path, "chmod", interrupt)
    assert cli("export", "openfoam", case, tmp_path / "foam").exit_code == 130
    assert contents(tmp_path / "foam") == {}


def test_only_a_wind_study_is_exported(cli, small_case, tmp_path):
    done = cli("export", "openfoam", small_case, tmp_path / "foam")
    assert done.exit_code == 2 and "study=wind" in done.stderr
    assert not (tmp_path / "foam").exists()


def test_the_sublayers_source_vanishes_at_second_order():
    def at_a_millimetre(growth):
        return truncation_errors(1e-3 * growth ** np.arange(-1.5, 2), 1.5e-5)[0]

    assert at_a_millimetre(1.02) / at_a_millimetre(1.02**0.5) == pytest.approx(4, rel=0.01)


@needs_openfoam
@pytest.mark.parametrize(
    "settings",
    [
        {"wind.onto": "front"},
        {"mounting.obstacle.points": [[3, 0], [3.1, 0], [3.1, 0.3], [3, 0.3]]},
    ],
)
def test_simple_foam_runs_it_and_agrees(cli, case, tmp_path, settings):
    folder, settings = (
        tmp_path / "foam",
        {"mesh.refine": 0.4, "solver.turbulent_prandtl": 1} | settings,
    )
    options = [f"--set={name}={value}" for name, value in settings.items()]
    assert cli("export", "openfoam", case, folder, *options, "--iterations", 505).exit_code == 0
    assert "Mesh OK" in foam(folder, "checkMesh")
    printed = [float(line.split()[1]) for line in foam(folder, "./Allrun").splitlines()]
    (ours,) = pvtherm.run(case, settings, plots=False)["points"]
    # benchmarks/same_mesh.py takes the default mesh. On this one, simpleFoam's force never settles.
    assert printed[:2] == pytest.approx([ours["h_front"], ours["h_back"]], rel=0.08)
    assert printed[2] == pytest.approx(ours["normal_force"], rel=0.2)
    assert (folder / "505/gradT").is_file()


@needs_openfoam
def test_simple_foam_runs_rows_in_an_oblique_wind_and_agrees(cli, case, tmp_path):
    settings = {"mesh.refine": 0.3, "solver.turbulent_prandtl": 1, "wind.yaw": 50}
    settings |= {"mounting.pitch": 6, "mounting.rows": 2}
    options = [f"--set={name}={value}" for name, value in settings.items()]
    assert (
        cli("export", "openfoam", case, tmp_path / "foam", *options, "--iterations", 300).exit_code
        == 0
    )
    lines = [line.split() for line in foam(tmp_path / "foam", "./Allrun").splitlines()]
    printed = {words[0]: float(words[1]) for words in lines}
    (ours,) = pvtherm.run(case, settings, plots=False)["points"]
    for place, row in enumerate(ours["rows"], start=1):
        theirs = printed[f"h_front_{place}"] + printed[f"h_back_{place}"]
        assert theirs == pytest.approx(row["h_front"] + row["h_back"], rel=0.08)


@needs_openfoam
def test_simple_foam_survives_the_start_of_the_flow_round_a_building(cli, tmp_path):
    (tmp_path / "case.toml").write_text(
        'study = "wind"\n[mounting]\ntype = "roof"\ntilt = 30\nchord = 3.35\ngap = 0.1\n'
        '[wind]\nspeed = 2\nonto = "front"\n'
    )
    done = cli("export", "openfoam", tmp_path, tmp_path / "foam", "--iterations", 60)
    assert "eave" in done.stderr
    front, back, _ = (
        float(line.split()[1]) for line in foam(tmp_path / "foam", "./Allrun").splitlines()
    )
    assert 0 < back < front < 30
