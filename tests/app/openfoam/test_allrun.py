"""The exported script, with a stand-in for simpleFoam that reports a chosen history."""

import os
import shutil
import subprocess

import pytest

from pvtherm.openfoam.allrun import NOT_SETTLED, script

pytestmark = pytest.mark.skipif(not shutil.which("sh"), reason="needs a POSIX shell")

V1912 = "Using: OpenFOAM- (1912) - visit www.openfoam.com"
V2412 = "Using: OpenFOAM-v2412 (2412) - visit www.openfoam.com"
STAND_IN = r"""#!/bin/sh
if [ "${1:-}" = -help ]; then echo "$BANNER"; exit; fi
start=$(ls | grep -x '[0-9]*' | sort -n | tail -n 1)
end=$(awk '$1 == "endTime" { print $2 + 0 }' system/controlDict)
echo "Build  : OPENFOAM=$(echo "$BANNER" | sed 's/.*(\(.*\)).*/\1/')"
mkdir -p "postProcessing/h_back/$start"
awk "BEGIN { print \"# Time\"; for (i = $start + 10; i <= $end; i += 10) print i, $HISTORY }" \
    > "postProcessing/h_back/$start/surfaceFieldValue.dat"
if [ -n "$CRASH" ]; then echo "$CRASH"; exit 1; fi
cp -r "$start" "$end"
"""


@pytest.fixture
def folder(tmp_path):
    files = {
        "bin/simpleFoam": STAND_IN,
        "a case/Allrun": script(["h_back"], rounds=4),
        "a case/0/nut": "type nutkAtmRoughWallFunction;\n",
        "a case/system/controlDict": "endTime 1000;\nwriteInterval 1000;\n",
    }
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    (tmp_path / "bin/simpleFoam").chmod(0o755)
    return tmp_path / "a case"


def allrun(folder, *arguments, history="10", banner=V1912, crash=""):
    """`history` is h at iteration i, as an expression of awk."""
    path = f"{folder.parent / 'bin'}{os.pathsep}{os.environ['PATH']}"
    environment = {"PATH": path, "HISTORY": history, "BANNER": banner, "CRASH": crash}
    command = ["sh", folder / "Allrun", *arguments]
    return subprocess.run(command, env=environment, capture_output=True, text=True)


def test_it_continues_until_h_settles_and_then_solves_no_more(folder):
    done = allrun(folder, history="10 + 5 * exp(-i / 400)")
    assert done.returncode == 0 and "Settled after 3000 iterations of OpenFOAM v1912" in done.stderr
    assert float(done.stdout.split()[1]) == pytest.approx(10, rel=0.002)
    again = allrun(folder, history="99")
    assert again.returncode == 0 and again.stdout == done.stdout and "before" in again.stderr


@pytest.mark.parametrize(
    "history",
    ["10 + 0.1 * sin(i / 10)", "10 + i / 5000", '"nan"', '"-inf"'],
    ids=["flapping", "creeping", "nan", "infinite"],
)
def test_values_that_never_settle_are_marked_and_fail(folder, history):
    done = allrun(folder, history=history)
    assert done.returncode == NOT_SETTLED
    assert "NOT SETTLED" in done.stdout and "after 4000 iterations" in done.stderr


def test_a_run_too_short_to_judge_is_not_settled_until_it_is_continued(folder):
    (folder / "system/controlDict").write_text("endTime 100;\nwriteInterval 100;\n")
    assert allrun(folder).returncode == NOT_SETTLED
    assert "Settled after 800 iterations" in allrun(folder).stderr


def test_a_crash_prints_no_values_and_its_reports_are_dropped(folder):
    crashed = allrun(folder, history="99", crash="Floating point exception")
    assert crashed.returncode == 1 and not crashed.stdout and "Floating point" in crashed.stderr
    # OpenFOAM does not overwrite an earlier report, but writes another beside it.
    reports = folder / "postProcessing/h_back/0"
    (reports / "surfaceFieldValue.dat").rename(reports / "earlier.dat")
    assert allrun(folder).stdout.split()[1] == "10"


@pytest.mark.parametrize(
    ("banner", "name"), [(V1912, "nutkAtmRoughWallFunction"), (V2412, "atmNutkWallFunction")]
)
def test_each_version_gets_its_name_for_the_wall_function(folder, banner, name):
    done = allrun(folder, banner=banner)
    assert done.returncode == 0 and "Warning" not in done.stderr
    assert (folder / "0/nut").read_text() == f"type {name};\n"


@pytest.mark.parametrize(("first", "second"), [(V1912, V2412), (V2412, V1912)])
def test_one_version_does_not_continue_the_run_of_another(folder, first, second):
    assert allrun(folder, history="i", banner=first).returncode == NOT_SETTLED
    done = allrun(folder, banner=second)
    assert done.returncode == 1 and "cannot continue" in done.stderr


def test_a_later_version_gets_a_warning(folder):
    done = allrun(folder, banner=V2412.replace("2412", "2506"))
    assert done.returncode == 0 and "Warning: this is OpenFOAM v2506" in done.stderr


@pytest.mark.parametrize(
    "banner", ["Using: OpenFOAM-8 (see https://openfoam.org)", V2412.replace("2412", "1812")]
)
def test_an_earlier_version_or_another_line_of_openfoam_is_refused(folder, banner):
    done = allrun(folder, banner=banner)
    assert done.returncode == 1 and "v1912 or later" in done.stderr and not done.stdout


@pytest.mark.parametrize("processes", ["0", "two", "-1", "2.5"])
def test_the_processes_are_a_positive_whole_number(folder, processes):
    done = allrun(folder, processes)
    assert done.returncode == 2 and "Usage" in done.stderr
