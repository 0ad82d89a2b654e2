"""What a study may use besides its case: the case folder, the cache, workers and progress bars."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TypeVar

from pvtherm.runtime.cache import Cache, user_cache_folder
from pvtherm.runtime.progress import progress_bar
from pvtherm.runtime.workers import may_start_workers, worker_pool
from pvtherm.solvers import pulse, threads
from pvtherm.solvers.fingerprint import fingerprint

T = TypeVar("T")
R = TypeVar("R")


@dataclass(frozen=True)
class Context:
    """The surroundings of one run. It can be pickled and sent to a worker."""

    folder: Path
    jobs: int = 1
    use_cache: bool = True
    show_progress: bool = False

    def cache(self, module: str) -> Cache:
        """The cache of what a module computes. Any edit to the code that it imports empties it."""
        return Cache(user_cache_folder() if self.use_cache else None, fingerprint(module))

    def map(
        self,
        function: Callable[[T], R],
        items: Iterable[T],
        label: str,
        runs: int | None = None,
        at_once: int | None = None,
    ) -> list[R]:
        """Apply a top-level function to each item, on up to `jobs` processes, keeping the order.

        Memory may hold only so many `at_once`. Cores that are left over go to each item's threads.
        Progress counts the items; or else so many `runs`, each of which pulses when it is finished.
        """
        work = list(items)
        jobs = min(self.jobs, at_once or self.jobs, len(work)) if may_start_workers() else 1
        task = partial(_counted, function) if runs is None else function
        task = partial(_on_cores, task, self.jobs // max(jobs, 1) if may_start_workers() else 1)
        total = len(work) if runs is None else runs
        if jobs <= 1:
            with self.progress(label, total):
                return [task(item) for item in work]
        with worker_pool(jobs) as pool:
            futures = [pool.submit(task, item) for item in work]
            with self.progress(label, total):
                for future in pool.as_completed(futures):
                    future.result()  # the first failure stops the rest
            return [future.result() for future in futures]

    @contextmanager
    def progress(self, label: str, total: int | None = None) -> Iterator[None]:
        """Show the elapsed time, and the block's pulses, which finish `total` runs.

        Where it is not shown, any progress that is shown round it hears only the details.
        """
        if self.show_progress and total != 0 and may_start_workers():
            with progress_bar(label, total) as listener, pulse.listening(listener):
                yield
        else:
            with pulse.uncounted():
                yield


def _on_cores(function: Callable[[T], R], cores: int, item: T) -> R:
    with threads.using(cores):
        return function(item)


def _counted(function: Callable[[T], R], item: T) -> R:
    result = function(item)
    pulse.beat(finished=1)
    return result
