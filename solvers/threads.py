"""Threads that share one solve. Its answer does not depend on how many there are."""

from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

import numpy as np

_LEAST_CELLS = 40_000  # on fewer, handing a task over costs what it saves

# The pool and its size. Its own threads see none, so a task's subtasks run in turn.
_HELPERS: ContextVar[tuple[ThreadPoolExecutor, int] | None] = ContextVar("helpers", default=None)


@contextmanager
def using(cores: int) -> Iterator[None]:
    """Let the block's solves run on so many cores. Threads start only when they are needed."""
    with ThreadPoolExecutor(max(cores - 1, 1)) as pool:
        token = _HELPERS.set((pool, cores - 1))
        try:
            yield
        finally:
            _HELPERS.reset(token)


def together(cells: int, *tasks: Callable[[], Any]) -> list[Any]:
    """The results of tasks on a grid of so many `cells`. None may write what another reads.

    They are started in order, so the longest should come first.
    """
    helpers = _HELPERS.get()
    if helpers is None or cells < _LEAST_CELLS:
        return [task() for task in tasks]
    results: list[Any] = [None] * len(tasks)
    waiting, errors = deque(enumerate(tasks)), np.geterr()

    def work() -> None:
        with np.errstate(**errors):
            while True:
                try:
                    index, task = waiting.popleft()
                except IndexError:
                    return
                results[index] = task()

    pool, count = helpers
    others = [pool.submit(work) for _ in range(min(count, len(tasks) - 1))]
    work()
    for other in others:
        if not other.cancel():
            other.result()
    return results
