"""Sweeps, against the small case's exact answer: T = 25 C + 720 W/m2 / (h_front + h_back)."""

import json
import os
import signal
import subprocess
import sys
import time
from contextlib import ExitStack

import numpy as np
import pytest

import pvtherm
from pvtherm.case.file import parse_case
from pvtherm.studies.sweep import run as sweep
from pvtherm.studies.sweep import runners as sweep_runners
from pvtherm.studies.sweep.columns import scalar_results
from pvtherm.studies.sweep.points import points_of
from pvtherm.studies.wind.study import WIND

GRID = """
[sweep.vary]
convection.h_front = [10, 20, 30]
"convection.h_back" = { min = 5, max = 20, steps = 3, log = true }
"""


def add(case, text):
    with (case / "case.toml").open("a") as stream:
        stream.write(text)


def solved(case):
    """Return the table, having held each successful row to the exact answer."""
    table = pvtherm.load_results(case).table("sweep")
    good = table[table.status == "ok"]
    exact = 25 + 720 / (good["convection.h_front"] + good.get("convection.h_back", 10))
    np.testing.assert_allclose(good["uncooled.temp_cell_max"], exact, atol=0.01)
    return table


def test_a_grid_gives_one_table_and_charts(cli, small_case):
    add(small_case, GRID)
    done = cli("sweep", small_case, "--jobs", 2)
    assert done.exit_code == 0, done.output
    table = solved(small_case)
    assert table["convection.h_front"].tolist() == [10] * 3 + [20] * 3 + [30] * 3
    assert table["convection.h_back"].tolist() == [5, 10, 20] * 3
    assert list((small_case / "results").rglob("*.png"))


def test_a_sample_is_seeded_and_covers_every_slice():
    def sample(seed):
        vary = {"mounting.tilt": {"min": 0, "max": 80}, "convection.model": ["mcadams", "watmuff"]}
        table = {"method": "sample", "samples": 8, "seed": seed, "vary": vary}
        return points_of(parse_case({"sweep": table}))

    assert sample(1) == sample(1) != sample(2)
    assert sorted(point["mounting.tilt"] // 10 for point in sample(1)) == list(range(8))
    assert [point["convection.model"] for point in sample(1)].count("mcadams") == 4


@pytest.mark.parametrize(
    ("vary", "message"),
    [
        ("mounting.tlit = [1]", "Did you mean mounting.tilt?"),
        ("mounting.tilt = [100, 200]", "No point"),
        ("mounting.tilt = []", "no values"),
        (
            "mounting.tilt = {min=0, max=9, steps=999}\nsite.altitude = {min=0, max=9, steps=999}",
            "limit is 100,000",
        ),
    ],
)
def test_a_bad_sweep_is_refused_at_once(cli, small_case, vary, message):
    add(small_case, f"[sweep.vary]\n{vary}\n")
    done = cli("sweep", small_case)
    assert done.exit_code == 2 and message in done.stderr


def test_check_counts_the_points_and_those_that_will_fail(cli, small_case):
    add(small_case, "[sweep.vary]\nweather.file = ['gone.csv', 'weather.csv']\n")
    done = cli("check", small_case, "--set", "weather.file=unused.csv")
    assert done.exit_code == 0 and "2 points" in done.stdout
    assert "1 of the points will fail" in done.stderr and "gone.csv" in done.stderr


def test_failed_points_are_recorded_and_retried(cli, small_case, empty_cache, monkeypatch):
    def unreliable(case, context, run=sweep_runners.run_study):
        if case.convection.h_front == 20:
            raise pvtherm.ConvergenceError("It stalled.")
        if case.convection.h_front == 30:
            os.kill(os.getpid(), signal.SIGKILL)
        return run(case, context)

    add(small_case, "[sweep.vary]\nconvection.h_front = [10, -1, 20, 30, 40, 50]\n")
    with monkeypatch.context() as patch:
        patch.setattr(sweep_runners, "run_study", unreliable)
        assert cli("sweep", small_case, "--no-plots", "--jobs", 2).exit_code == 1
    table = solved(small_case)
    assert table.status.tolist() == ["ok", "failed", "failed", "failed", "ok", "ok"]
    for error, cause in zip(table.error[1:4], ["h_front = -1", "stalled", "died"], strict=True):
        assert cause in error
    cli("sweep", small_case, "--no-plots")
    assert (solved(small_case).status == "ok").sum() == 5
    assert pvtherm.load_results(small_case)["reused"] == 3


def test_an_interrupted_sweep_resumes(cli, small_case, empty_cache, monkeypatch):
    def interrupted(cases, context):
        finished = sweep_runners.on_this_machine(cases, context)
        yield from (next(finished) for _ in range(4))
        finished.throw(KeyboardInterrupt)

    add(small_case, GRID)
    with monkeypatch.context() as patch:
        patch.setattr(sweep, "on_this_machine", interrupted)
        done = cli("sweep", small_case, "--no-plots")
    assert done.exit_code == 130 and "resume" in done.stderr
    assert "5 points (4 done before)" in cli("sweep", small_case, "--no-plots").stderr
    assert len(solved(small_case)) == 9


def test_changed_weather_is_solved_again(cli, small_case, empty_cache):
    add(small_case, "[sweep.vary]\nconvection.h_front = [10]\n")
    cli("sweep", small_case, "--no-plots")
    weather = small_case / "weather.csv"
    weather.write_text(weather.read_text().replace(",25,", ",35,"))
    cli("sweep", small_case, "--no-plots")
    table = pvtherm.load_results(small_case).table("sweep")
    assert table["uncooled.temp_cell_max"][0] == pytest.approx(71, abs=0.01)


def test_a_swept_wind_speed_keeps_its_columns():
    points = [{"speed": 5.0, "onto": face, "h_back": 7.0} for face in ("front", "back")]
    assert {"front.h_back", "back.h_back"} < set(scalar_results(WIND, {"points": points}))
    assert scalar_results(WIND, {"points": points[:1]}) == {"speed": 5.0, "h_back": 7.0}


def wait_for(condition, process):
    deadline = time.monotonic() + 180
    while not (value := condition()):
        assert process.poll() is None and time.monotonic() < deadline
        time.sleep(0.02)
    return value


@pytest.fixture
def start(tmp_path):
    """Start `python -m ...` with a folder and a cache of its own, and end it afterwards."""
    with ExitStack() as stack:

        def launch(name, *arguments):
            (tmp_path / name).mkdir()
            process = subprocess.Popen(
                [sys.executable, "-m", *map(str, arguments)],
                cwd=tmp_path / name,
                env=os.environ | {"PVTHERM_CACHE": str(tmp_path / name)},
            )
            stack.callback(process.wait)
            stack.callback(process.kill)
            return process

        yield launch


def test_a_cluster_needs_no_shared_disk_and_survives_losing_a_worker(small_case, tmp_path, start):
    distributed = pytest.importorskip("distributed")
    add(small_case, "[sweep.vary]\nconvection.h_front = { min = 5, max = 50, steps = 60 }\n")
    card = tmp_path / "scheduler.json"
    loopback = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    options = [*loopback, "--port", 0, "--scheduler-file", card]
    scheduler = start("scheduler", "dask", "scheduler", *options)
    wait_for(lambda: card.exists() and card.read_text().rstrip().endswith("}"), scheduler)
    address = json.loads(card.read_text())["address"]
    run = start("user", "pvtherm", "sweep", small_case, "--scheduler", address, "--no-plots")
    with distributed.Client(address) as client:
        wait_for(
            lambda: client.run_on_scheduler(lambda dask_scheduler: len(dask_scheduler.tasks)), run
        )
        (small_case / "weather.csv").unlink()  # the workers can have it only from the scheduler
        options = [*loopback, "--no-nanny", "--nthreads", 1, "--local-directory", "."]
        workers = {n: start(n, "dask", "worker", address, *options, "--name", n) for n in "ab"}
        busy = wait_for(lambda: [w for w, held in client.has_what().items() if len(held) > 2], run)
        victim = workers[client.scheduler_info()["workers"][busy[0]]["name"]]
        victim.send_signal(signal.SIGSTOP)
        wait_for(lambda: client.processing()[busy[0]], run)  # it dies with work in hand
        victim.kill()
        assert run.wait(timeout=180) == 0
    assert solved(small_case).status.tolist() == ["ok"] * 60


def test_a_worker_with_other_code_gives_no_numbers():
    with pytest.raises(RuntimeError, match="another version"):
        sweep_runners.solve_remotely("{}", "", b"", True, "another version")


def test_every_point_finishes_on_the_good_worker_beside_one_with_other_code(small_case, start):
    distributed = pytest.importorskip("distributed")
    add(small_case, "[sweep.vary]\nconvection.h_front = { min = 5, max = 50, steps = 12 }\n")
    quiet = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with distributed.LocalCluster(n_workers=2, **quiet) as cluster, cluster.get_client() as client:
        alter = "import pvtherm.studies.sweep.runners as own; own.fingerprint = str"
        client.run(exec, alter, {}, workers=[*client.nthreads()][:1])
        address = cluster.scheduler_address
        run = start("user", "pvtherm", "sweep", small_case, "--scheduler", address, "--no-plots")
        assert run.wait(timeout=180) == 0
    assert solved(small_case).status.tolist() == ["ok"] * 12
