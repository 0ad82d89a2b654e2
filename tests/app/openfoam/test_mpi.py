"""`Allrun 2` on a tiny mesh, where OpenFOAM and MPI are installed."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

from pvtherm.case.file import parse_case
from pvtherm.openfoam.allrun import NOT_SETTLED
from pvtherm.openfoam.export import export

pytestmark = pytest.mark.skipif(
    not (shutil.which("simpleFoam") and shutil.which("mpirun")), reason="needs OpenFOAM and MPI"
)

NOBODY = 65534


def run(folder, *command):
    """Open MPI is not to be run as root, so in a container an ordinary user runs it."""
    user = {}
    if os.geteuid() == 0:
        user = {"user": NOBODY, "group": NOBODY, "extra_groups": []}
        for path in (folder, *folder.rglob("*")):
            os.chown(path, NOBODY, NOBODY)
    environment = {**os.environ, "HOME": str(folder), "PWD": str(folder)}
    environment["OMPI_MCA_mpi_yield_when_idle"] = "1"  # other tests share the cores
    return subprocess.run(
        command, cwd=folder, env=environment, capture_output=True, text=True, timeout=300, **user
    )


def values(done):
    assert done.returncode in (0, NOT_SETTLED), done.stdout + done.stderr
    return [float(line.split()[1]) for line in done.stdout.splitlines()]


@pytest.fixture
def folder():
    """Unlike `tmp_path`, it can be handed to another user."""
    with tempfile.TemporaryDirectory(prefix="pvtherm-mpi-") as name:
        yield Path(name)


def test_a_table_with_ends_is_solved_by_two_processes(folder):
    if run(folder, "mpirun", "-np", "2", "true").returncode:
        pytest.skip("mpirun cannot start two processes")
    tables = {"study": "wind", "mounting": {"length": 1}, "wind": {"speed": 5, "onto": "front"}}
    export(parse_case(tables | {"mesh": {"refine": 0.4, "domain": 1}}), folder, iterations=20)
    done = run(folder, "sh", "Allrun", "2")
    if "cannot use MPI" in done.stderr:
        pytest.skip("this OpenFOAM was built without MPI")
    h_front, h_back, _ = values(done)
    assert 5 < h_front < 60 and 5 < h_back < 60  # so few iterations give only the order of h
    assert "nProcs : 2" in (folder / "log.simpleFoam").read_text()


def test_two_processes_give_the_answer_of_one(folder):
    if run(folder, "mpirun", "-np", "2", "true").returncode:
        pytest.skip("mpirun cannot start two processes")
    tables = {
        "study": "wind",
        "mounting": {"tilt": 10, "chord": 1.7, "clearance": 0.4},
        "wind": {"speed": 5, "onto": "front"},
        "mesh": {"refine": 0.25, "domain": 1},
    }
    export(parse_case(tables), folder / "one", iterations=60)
    export(parse_case(tables), folder / "two", iterations=30)
    started = run(folder, "sh", "two/Allrun", "2")
    if "cannot use MPI" in started.stderr:
        pytest.skip("this OpenFOAM was built without MPI")
    assert started.returncode == NOT_SETTLED, started.stderr
    continued = run(folder, "sh", "two/Allrun", "2")

    # The linear solvers stop at other residuals, so the two runs take slightly different paths.
    serial = values(run(folder, "sh", "one/Allrun"))
    assert len(serial) == 3 and values(continued) == pytest.approx(serial, rel=0.01)
    assert "nProcs : 2" in (folder / "two/log.simpleFoam").read_text()
    assert (folder / "two/60/gradT").is_file()
