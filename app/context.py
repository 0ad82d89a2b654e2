"""What a study may use besides its case: the case folder, the cache, workers and progress bars."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import as_completed
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar, cast

from pvtherm.cache import FIELD_SOLVER, Cache, source_version, user_cache_folder
from pvtherm.console import progress_bar
from pvtherm.files import plain
from pvtherm.workers import may_start_workers, worker_pool

T = TypeVar("T")
R = TypeVar("R")


@dataclass(frozen=True)
class Context:
    """The surroundings of one run. It can be pickled and sent to a worker."""

    folder: Path
    jobs: int = 1
    use_cache: bool = True
    show_progress: bool = False

    def cached(self, kind: str, inputs: Any, compute: Callable[[], T]) -> T:
        """Return `compute()` in JSON's types, from the cache if these inputs were solved before.

        An exception is never cached, nor is a value whose "converged" is false.
        """
        if not self.use_cache:
            return cast(T, plain(compute()))
        return _field_cache().cached(kind, inputs, compute)

    def cache_lookup(self, kind: str, inputs: Any) -> Any | None:
        """Return what `cached` holds for these inputs, or None, without computing."""
        return _field_cache().lookup(kind, inputs) if self.use_cache else None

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


def _field_cache() -> Cache:
    return Cache(user_cache_folder(), source_version(*FIELD_SOLVER))
