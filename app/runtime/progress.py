"""Progress on standard error: a live bar on a terminal, and plain lines in a log."""

from __future__ import annotations

import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import TYPE_CHECKING, ClassVar

from pvtherm.runtime.console import printable, rich_console
from pvtherm.solvers.pulse import Listener

if TYPE_CHECKING:
    from rich.progress import Progress

LOG_INTERVAL = 5.0  # s; a log is never silent for longer
_REFRESH = 0.25  # s, of a live bar
_MOST_LINES = 100  # for finished runs; a longer job is logged by the clock alone


@contextmanager
def progress_bar(label: str, total: int | None) -> Iterator[Listener]:
    """Show the progress of `total` runs, as it is told to the listener that this yields."""
    with (_bar if sys.stderr.isatty() else _log)(printable(label), total) as listener:
        yield listener


@contextmanager
def paused() -> Iterator[None]:
    """Stop the threads that keep progress moving, so that the process can be forked."""
    clocks = list(_Clock.running) if threading.current_thread() is threading.main_thread() else []
    for clock in clocks:
        clock.__exit__()
    try:
        yield
    finally:
        for clock in clocks:
            clock.__enter__()


class _Clock:
    """Calls `tick` every so many seconds, from a thread of its own."""

    running: ClassVar[list[_Clock]] = []  # those of the main thread

    def __init__(self, tick: Callable[[], None], period: float) -> None:
        self._tick, self._period = tick, period

    def __enter__(self) -> None:
        self._stopped = threading.Event()
        self._thread = threading.Thread(target=self._run, daemon=True)
        self._thread.start()
        if threading.current_thread() is threading.main_thread():
            self.running.append(self)

    def __exit__(self, *_: object) -> None:
        self._stopped.set()
        self._thread.join()
        if self in self.running:
            self.running.remove(self)

    def _run(self) -> None:
        while not self._stopped.wait(self._period):
            self._tick()


@contextmanager
def _bar(label: str, total: int | None) -> Iterator[Listener]:
    bars = _bars()
    task = bars.add_task(label, total=total, detail="")
    bars.start()
    try:
        with _Clock(bars.refresh, _REFRESH):
            yield lambda done, detail: bars.update(task, advance=done, detail=printable(detail))
    finally:
        bars.remove_task(task)
        if not bars.tasks:
            bars.stop()


@cache
def _bars() -> Progress:
    from rich import progress
    from rich.table import Column

    return progress.Progress(
        progress.SpinnerColumn(),
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(12),
        progress.TaskProgressColumn("{task.completed:.0f}/{task.total:.0f}"),
        progress.TimeElapsedColumn(),
        progress.TextColumn("{task.fields[detail]}", markup=False, table_column=Column()),
        console=rich_console(stderr=True),
        transient=True,
        auto_refresh=False,
        redirect_stdout=False,
        redirect_stderr=False,
    )


class _Log:
    """A line for each finished run, and one whenever the log has been silent for a while."""

    written = 0.0  # when any of them last wrote: one within another keeps that one quiet

    def __init__(self, label: str, total: int | None) -> None:
        self._label, self._total = label, total
        self._done, self._detail, self._started = 0, "", time.monotonic()
        self._write(f"{label}...")

    def hear(self, finished: int, detail: str) -> None:
        self._done, self._detail = self._done + finished, detail
        if finished and (self._total or 0) <= _MOST_LINES:
            self._report()

    def tick(self) -> None:
        if time.monotonic() - _Log.written >= 0.9 * LOG_INTERVAL:
            self._report()

    def _report(self) -> None:
        count = f"{self._done}/{self._total} " if self._total else ""
        detail = f" ({printable(self._detail)})" if self._detail else ""
        self._write(f"{self._label}: {count}after {time.monotonic() - self._started:.0f} s{detail}")

    def _write(self, line: str) -> None:
        _Log.written = time.monotonic()
        sys.stderr.write(f"{line}\n")
        sys.stderr.flush()


@contextmanager
def _log(label: str, total: int | None) -> Iterator[Listener]:
    log = _Log(label, total)
    with _Clock(log.tick, LOG_INTERVAL / 10):
        yield log.hear
