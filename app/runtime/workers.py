"""Worker processes that use one core each and never outlive the run."""

import multiprocessing
import os
import signal
import sys
import threading
import warnings
from collections.abc import Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ProcessPoolExecutor, wait
from contextlib import contextmanager
from multiprocessing.context import SpawnContext, SpawnProcess
from multiprocessing.queues import SimpleQueue
from types import ModuleType
from typing import TypeVar

from pvtherm.runtime import progress
from pvtherm.solvers import pulse

T = TypeVar("T")

_LONGEST_DETAIL = 200  # characters; a short message crosses a pipe whole, even from a dying worker
_MOST_ON_WINDOWS = 61
THREAD_VARIABLES = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")


def core_count() -> int:
    """Return the number of cores that this process may use."""
    if sys.platform == "linux":
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def may_start_workers() -> bool:
    """Tell whether this is a main process: a worker does its share of the work itself."""
    return multiprocessing.parent_process() is None


def _may_fork() -> bool:
    """A fork inherits the imported solver, which takes seconds to load.

    It is safe on Linux alone, and only if no other thread may be holding a lock.
    """
    return sys.platform == "linux" and threading.active_count() == 1


class _Fresh(SpawnProcess):
    """A process that does not run the caller's script again, since no task needs it."""

    def start(self) -> None:
        main, sys.modules["__main__"] = sys.modules["__main__"], ModuleType("__main__")
        try:
            super().start()
        finally:
            sys.modules["__main__"] = main


class _Spawning(SpawnContext):
    Process = _Fresh


class Pool(ProcessPoolExecutor):
    """Processes whose pulses are passed on by whoever waits for them."""

    def __init__(self, jobs: int) -> None:
        jobs = min(jobs, _MOST_ON_WINDOWS) if sys.platform == "win32" else jobs
        with progress.paused(), warnings.catch_warnings():
            # Python counts the threads of BLAS too, which are made to survive a fork.
            warnings.filterwarnings("ignore", ".*multi-threaded.*fork", DeprecationWarning)
            context = multiprocessing.get_context("fork") if _may_fork() else _Spawning()
            self._pulses: SimpleQueue[tuple[int, str]] = context.SimpleQueue()
            super().__init__(jobs, context, initializer=_start_worker, initargs=(self._pulses,))
            self.submit(int)  # the first task forks every worker

    def first_completed(self, futures: Iterable[Future[T]]) -> set[Future[T]]:
        """Wait until one or more of the futures are done, and return those."""
        while True:
            done = wait(futures, timeout=0.1, return_when=FIRST_COMPLETED).done
            while not self._pulses.empty():
                finished, detail = self._pulses.get()
                pulse.beat(detail, finished)
            if done:
                return done

    def as_completed(self, futures: Iterable[Future[T]]) -> Iterator[Future[T]]:
        """Yield each future once it is done."""
        waiting = set(futures)
        while waiting:
            done = self.first_completed(waiting)
            waiting -= done
            yield from done


@contextmanager
def worker_pool(jobs: int) -> Iterator[Pool]:
    """Yield a pool whose processes are killed, mid-solve if need be, when the block fails."""
    others = set(multiprocessing.active_children())
    pool = Pool(jobs)
    try:
        yield pool
    except BaseException:
        for process in set(multiprocessing.active_children()) - others:
            process.kill()
        raise
    finally:
        pool.shutdown(cancel_futures=True)


def _start_worker(pulses: "SimpleQueue[tuple[int, str]]") -> None:
    pulse.listen(lambda finished, detail: pulses.put((finished, detail[:_LONGEST_DETAIL])))
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=_die_with_parent, daemon=True).start()
    if any(os.environ.get(name) != "1" for name in THREAD_VARIABLES):
        from threadpoolctl import threadpool_limits

        os.environ.update(dict.fromkeys(THREAD_VARIABLES, "1"))  # libraries not yet loaded
        threadpool_limits(1)  # libraries inherited from the parent


def _die_with_parent() -> None:
    parent = multiprocessing.parent_process()
    if parent is not None:
        parent.join()
        os._exit(1)
