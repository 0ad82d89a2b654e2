"""What a study may use besides its case: the case folder, the cache, workers and progress bars."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import as_completed
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from pvtherm.runtime.cache import Cache, user_cache_folder
from pvtherm.runtime.console import progress_bar
from pvtherm.runtime.workers import may_start_workers, worker_pool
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

    def map(self, function: Callable[[T], R], items: Iterable[T], label: str) -> list[R]:
        """Apply a top-level function to each item, on up to `jobs` processes, keeping the order."""
        work = list(items)
        jobs = min(self.jobs, len(work)) if may_start_workers() else 1
        if jobs <= 1:
            results = []
            with self.progress(label, len(work)) as advance:
                for item in work:
                    results.append(function(item))
                    advance()
            return results
        with worker_pool(jobs) as pool:
            futures = [pool.submit(function, item) for item in work]
            with self.progress(label, len(work)) as advance:
                for future in as_completed(futures):
                    future.result()  # the first failure stops the rest
                    advance()
            return [future.result() for future in futures]

    @contextmanager
    def progress(self, label: str, total: int | None = None) -> Iterator[Callable[..., None]]:
        """Show a bar with the elapsed time, and yield the function that advances it."""
        if self.show_progress and total != 0 and may_start_workers():
            with progress_bar(label, total) as advance:
                yield advance
        else:
            yield lambda steps=1: None
