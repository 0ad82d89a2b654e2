"""No run is silent, and Ctrl-C ends it as Ctrl-C."""

import os
import signal
import sys
import time

import pytest

from pvtherm import api
from pvtherm.runtime import progress
from pvtherm.runtime.context import Context
from pvtherm.solvers import pulse


def two_runs(name):
    for _ in range(2):
        with pulse.about(name):
            pulse.beat("iteration 40")
            time.sleep(0.4)
        pulse.beat(finished=1)


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_log_counts_each_run_and_speaks_within_a_long_one(capsys, monkeypatch, jobs):
    monkeypatch.setattr(progress, "LOG_INTERVAL", 0.1)
    Context(".", jobs, show_progress=True).map(two_runs, ["gale", "breeze"], "Solving", runs=4)
    log = capsys.readouterr().err
    assert all(f"Solving: {done}/4 after" in log for done in range(5))
    assert "iteration 40)" in log and ("(gale, " in log or "(breeze, " in log)


def nested(context):
    context.map(abs, range(5), "Inner")


def test_work_within_a_worker_is_not_counted_again(capsys):
    context = Context(".", 2, show_progress=True)
    context.map(nested, [context] * 2, "Outer")
    assert [line.split()[1] for line in capsys.readouterr().err.splitlines()[1:]] == ["1/2", "2/2"]


def test_a_field_solve_says_how_far_it_has_got(tmp_path):
    (tmp_path / "case.toml").write_text('study = "channel"\n[mesh]\nrefine = 0.3\n')
    heard = []
    with pulse.listening(lambda finished, detail: heard.append(detail)):
        api.run(tmp_path, plots=False, jobs=1)
    assert any(detail.startswith("gap 15 mm, iteration 8, residual") for detail in heard)


def press():
    os.kill(os.getpid(), signal.SIGINT)
    time.sleep(10)


def as_a_kernel_call_does(case, context):
    try:
        press()
    except KeyboardInterrupt as error:
        raise SystemError("returned a result with an exception set") from error


class Dropper:
    def __del__(self):
        press()


def as_loading_a_kernel_does(case, context):
    Dropper()
    for _ in range(1000):
        time.sleep(0.01)
    print("Error: the interrupt was lost")


@pytest.mark.parametrize("study", [as_a_kernel_call_does, as_loading_a_kernel_does])
def test_ctrl_c_exits_130_whatever_becomes_of_the_exception(cli, small_case, monkeypatch, study):
    monkeypatch.setattr(api, "run_study", study)
    before, hook = signal.signal(signal.SIGINT, signal.default_int_handler), sys.unraisablehook
    try:
        done = cli("run", small_case)
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    finally:
        signal.signal(signal.SIGINT, before)
    assert done.exit_code == 130 and "Error" not in done.output and sys.unraisablehook is hook
