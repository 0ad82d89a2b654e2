"""The cache and the worker processes."""

import os
import signal
import subprocess
import sys
import time

import numpy as np
import psutil
import pytest
from threadpoolctl import threadpool_info

from pvtherm.runtime.cache import Cache
from pvtherm.runtime.context import Context
from pvtherm.solvers.errors import ConvergenceError

OWNER = "pvtherm.coupling.liquid"


@pytest.fixture
def context(tmp_path, empty_cache):
    return Context(tmp_path, jobs=2)


def test_a_value_is_computed_once_for_its_inputs(context):
    first = context.cache(OWNER).cached("k", {"a": 1, "b": 2}, lambda: {"h": np.array([0.1, 2.0])})
    assert first == {"h": [0.1, 2.0]}
    assert context.cache(OWNER).cached("k", {"b": 2, "a": 1}, pytest.fail) == first
    assert context.cache(OWNER).cached("k", {"a": 1, "b": 3}, lambda: {"h": 5}) == {"h": 5}


def test_another_solver_version_does_not_share_entries(tmp_path):
    Cache(tmp_path, "old").store("k", 1, {"h": 1})
    assert Cache(tmp_path, "old").lookup("k", 1) == {"h": 1}
    assert Cache(tmp_path, "new").lookup("k", 1) is None


@pytest.mark.parametrize(
    "damage",
    [
        lambda b: b"",
        lambda b: b[:30],
        lambda b: b"\xff\x00",
        lambda b: b"[]",
        lambda b: b.replace(b"12.5", b"92.5"),
    ],
)
def test_a_damaged_entry_is_recomputed(context, empty_cache, damage):
    context.cache(OWNER).cached("k", 1, lambda: {"h": 12.5})
    (entry,) = empty_cache.rglob("*.json")
    entry.write_bytes(damage(entry.read_bytes()))
    assert context.cache(OWNER).cached("k", 1, lambda: {"h": 13}) == {"h": 13}
    assert context.cache(OWNER).lookup("k", 1) == {"h": 13}


def diverge(_=None):
    raise ConvergenceError("diverged")


def test_failures_are_never_cached(context):
    with pytest.raises(ConvergenceError):
        context.cache(OWNER).cached("k", 1, diverge)
    context.cache(OWNER).cached("k", 1, lambda: {"converged": False})
    assert context.cache(OWNER).lookup("k", 1) is None


def test_no_cache_neither_reads_nor_writes(context, tmp_path):
    context.cache(OWNER).cached("k", 1, lambda: {"h": 1})
    unused = Context(tmp_path, use_cache=False).cache(OWNER)
    assert unused.cached("k", 1, lambda: {"h": 2}) == {"h": 2}
    assert context.cache(OWNER).lookup("k", 1) == {"h": 1}


def test_an_unusable_cache_folder_costs_no_result(context, empty_cache):
    empty_cache.write_text("a file is in the way")
    assert context.cache(OWNER).cached("k", 1, lambda: {"h": 1}) == {"h": 1}


def slow_shared_entry(context):
    def compute():
        time.sleep(0.2)
        return {"by": os.getpid()}

    return os.getpid(), context.cache(OWNER).cached("k", 1, compute)["by"]


def test_processes_that_want_one_entry_compute_it_once(context):
    processes, authors = zip(*context.map(slow_shared_entry, [context] * 2, ""), strict=True)
    assert os.getpid() not in processes
    assert len(set(authors)) == 1


def square_and_threads(x):
    return x * x, max(library["num_threads"] for library in threadpool_info())


def test_map_keeps_order_on_one_thread_each(context, monkeypatch):
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "2")
    assert context.map(square_and_threads, range(5), "") == [(x * x, 1) for x in range(5)]


def test_map_passes_on_a_failure(context):
    with pytest.raises(ConvergenceError, match="diverged"):
        context.map(diverge, range(3), "")


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_workers_die_with_the_run(stop):
    script = (
        "import signal, time; from pvtherm.runtime.context import Context;"
        "signal.signal(signal.SIGINT, signal.default_int_handler);"
        "Context('.', 2, show_progress=True).map(time.sleep, [300] * 4, 'Waiting')"
    )
    with subprocess.Popen([sys.executable, "-c", script], stderr=subprocess.PIPE) as run:
        assert run.stderr.readline().startswith(b"Waiting")
        assert len(psutil.Process(run.pid).children()) >= 2
        run.send_signal(stop)
        run.communicate(timeout=60)  # the pipe closes only when every worker has gone
    assert run.returncode == -stop
