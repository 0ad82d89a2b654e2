"""The commands, as a user meets them."""

import json
import os
import pty
import resource
import shutil
import subprocess
import sys

import pytest

import pvtherm
from pvtherm import api
from pvtherm.case.examples import example_names
from pvtherm.cli import COMMANDS
from pvtherm.outcome import Outcome

PVTHERM = [sys.executable, "-m", "pvtherm"]
EXACT = 25 + 0.9 * 800 / (10 + 10)  # the small case: absorbed sun over the two faces' h


def hottest(folder):
    summary = json.loads((folder / "summary.json").read_text())
    return summary["designs"]["uncooled"]["temp_cell_max"]


def test_help_lists_every_command_and_loads_nothing_heavy():
    done = subprocess.run(
        [sys.executable, "-X", "importtime", *PVTHERM[1:], "--help"], capture_output=True, text=True
    )
    imported = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert "typer" in imported
    assert not imported & {"numpy", "pandas", "numba", "pydantic", "matplotlib"}
    assert all(f"\n  {name} " in done.stdout for name in COMMANDS)


@pytest.mark.parametrize("example", example_names())
def test_every_example_can_be_copied_and_checked(cli, tmp_path, example):
    assert cli("new", tmp_path / "mine", "--from", example).exit_code == 0
    checked = cli("check", tmp_path / "mine")
    assert checked.exit_code == 0, checked.output
    assert "is ignored" not in checked.stderr
    assert not (tmp_path / "mine/results").exists()


def test_new_overwrites_nothing(cli, small_case):
    before = (small_case / "case.toml").read_text()
    assert cli("new", small_case).exit_code == 2
    assert (small_case / "case.toml").read_text() == before
    assert "Did you mean hot-day?" in cli("new", small_case, "--from", "hotday").stderr


def test_new_takes_the_example_that_the_folder_is_named_after(cli, tmp_path):
    assert "from fin-sink" in cli("new", tmp_path / "fin-sink").stdout
    assert "from hot-day" in cli("new", tmp_path / "sink").stdout


@pytest.mark.parametrize("command", [["check"], ["run", "--no-plots"]])
def test_a_table_that_the_study_does_not_read_gets_a_warning(cli, small_case, command):
    done = cli(*command, small_case, "--set", "wind.speed=5", "--set", "fins.fin_count=10")
    assert done.exit_code == 0 and done.stderr.count("is ignored") == 2
    assert "weather.wind_speed" in done.stderr and "[cooling.NAME]" in done.stderr


def test_written_out_defaults_get_no_warning(cli, small_case):
    cli("run", small_case, "--no-plots")
    resolved = shutil.copy(small_case / "results/resolved-case.toml", small_case)
    assert cli("check", resolved).stderr == ""


def test_run_then_plot(cli, small_case):
    done = cli("run", small_case, "--no-plots")
    results = small_case / "results"
    assert done.exit_code == 0, done.output
    assert hottest(results) == pytest.approx(EXACT, abs=0.01)
    assert "uncooled" in done.stdout and " 61" in done.stdout
    assert "tilt = 25" in (results / "resolved-case.toml").read_text()
    assert not (results / "report.html").exists()
    (small_case / "weather.csv").unlink()
    assert cli("plot", small_case).exit_code == 0
    assert "small" in (results / "report.html").read_text()


def test_python_returns_what_is_saved(small_case, tmp_path):
    overrides = {"convection.h_back": 26}
    results = pvtherm.run(small_case / "case.toml", overrides, out=tmp_path / "out", plots=False)
    assert results == json.loads((tmp_path / "out/summary.json").read_text())
    assert results == pvtherm.load_results(tmp_path / "out")
    assert results.timeseries.temp_cell.tolist() == pytest.approx([25 + 720 / 36] * 4, abs=0.01)


def test_several_cases_get_a_folder_each_and_one_failure_stops_no_other(cli, small_case, tmp_path):
    twin = shutil.copytree(small_case, tmp_path / "other/small")
    broken = shutil.copytree(small_case, tmp_path / "broken")
    (broken / "weather.csv").unlink()
    done = cli("run", broken, small_case, twin, "--out", tmp_path / "out", "--no-plots")
    assert done.exit_code == 2 and "weather.csv" in done.stderr
    assert sorted(path.name for path in (tmp_path / "out").iterdir()) == ["small", "small-2"]


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        (["run", "nowhere"], "nowhere"),
        (["run", "."], "case.toml"),
        (["run", "small", "--set", "mounting.tilt=120"], "mounting.tilt"),
        (["run", "small", "--jobs", "0"], "--jobs"),
        (["run", "small", "--out", "small/weather.csv"], "weather.csv"),
        (["run", "small/weather.csv"], "weather.file"),
        (["check", "small", "--set", "weather.file=gone.csv"], "gone.csv"),
        (["plot", "small"], "summary.json"),
        (["new", "small/weather.csv/x"], "weather.csv"),
        (["sweep", "small"], "[sweep.vary]"),
    ],
)
def test_bad_input_exits_2_and_is_named(cli, small_case, monkeypatch, arguments, named):
    monkeypatch.chdir(small_case.parent)
    done = cli(*arguments)
    assert done.exit_code == 2 and named in done.stderr
    assert not (small_case / "results").exists()


def test_no_convergence_exits_1(cli, small_case, monkeypatch):
    def diverge(case, context):
        raise pvtherm.ConvergenceError("The residual stalled.")

    monkeypatch.setattr(api, "run_study", diverge)
    done = cli("run", small_case)
    assert done.exit_code == 1 and "did not converge" in done.stderr
    partial = Outcome({"designs": {"uncooled": {"energy_wh": None}}}, converged=False)
    monkeypatch.setattr(api, "run_study", lambda case, context: partial)
    done = cli("run", small_case, "--no-plots")
    assert done.exit_code == 1 and "did not converge" in done.stderr
    assert pvtherm.load_results(small_case)["converged"] is False


def test_numbers_survive_a_failure_to_draw(cli, small_case, monkeypatch):
    monkeypatch.setattr("pvtherm.postprocess.render.render", lambda folder: 1 / 0)
    done = cli("run", small_case)
    assert done.exit_code == 0 and "report could not be made" in done.stderr
    assert hottest(small_case / "results") == pytest.approx(EXACT, abs=0.01)


def test_a_disk_without_room_leaves_the_earlier_results(cli, small_case):
    cli("run", small_case, "--no-plots")
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (1000, limits[1]))
    try:
        done = cli("run", small_case, "--no-plots", "--set", "convection.h_back=26")
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert done.exit_code == 1 and "no room" in done.stderr
    assert hottest(small_case / "results") == pytest.approx(EXACT, abs=0.01)


def test_users_text_is_not_markup_on_the_terminal(cli, small_case):
    odd = small_case.rename(small_case.with_name("[red]:smile:\x1b[2J"))
    assert "[red]:smile:\\x1b[2J" in cli("run", odd, "--no-plots").stdout
    assert "[/bold]" in cli("check", odd, "--set", "study=[/bold]x").stderr


def test_a_terminal_shows_a_bar_with_the_elapsed_time():
    script = (
        "import time; from pvtherm.runtime.context import Context\n"
        "from pvtherm.solvers import pulse\n"
        "with Context('.', show_progress=True).progress('[b]Solving', 4):\n"
        "    pulse.beat('a gale', finished=1); time.sleep(0.6)"
    )
    screen, terminal = pty.openpty()
    environment = os.environ | {"TERM": "xterm", "NO_COLOR": "1", "COLUMNS": "100"}
    subprocess.run([sys.executable, "-c", script], stderr=terminal, env=environment, check=True)
    shown = os.read(screen, 65536).decode()
    os.close(screen)
    os.close(terminal)
    assert "[b]Solving" in shown and "1/4" in shown and "0:00:00" in shown
    assert "a gale" in shown
