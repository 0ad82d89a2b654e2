"""Threads that share one solve."""

import threading
from functools import partial

import numpy as np
import pytest

from pvtherm.solvers import threads

LARGE = 10**6  # cells


def test_tasks_run_side_by_side_and_keep_their_order():
    both = threading.Barrier(2, timeout=20)

    def meet(name):
        both.wait()
        return name

    with threads.using(2):
        assert threads.together(LARGE, partial(meet, "a"), partial(meet, "b")) == ["a", "b"]


def test_small_grids_and_single_cores_start_no_thread():
    for cores, cells in ((1, LARGE), (4, 100)):
        with threads.using(cores):
            assert set(threads.together(cells, *[threading.get_ident] * 8)) == {
                threading.get_ident()
            }


def test_a_task_keeps_numpys_error_state_and_its_failure_is_raised():
    with threads.using(2), np.errstate(all="raise"), pytest.raises(FloatingPointError):
        threads.together(LARGE, *[lambda: np.ones(1) / 0] * 4)
