"""Everything that reaches the terminal. Text is printed as it is, never read as markup."""

from __future__ import annotations

import re
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from rich.console import Console
    from rich.progress import Progress

_CONTROL = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")
_LOG_INTERVAL = 10.0  # s between progress lines where there is no terminal to redraw


def printable(text: object) -> str:
    """Spell out the control characters with which text could command a terminal."""
    return _CONTROL.sub(lambda match: ascii(match.group())[1:-1], str(text))


def say(text: object = "") -> None:
    """Print a line of results."""
    print(printable(text), flush=True)


def warn(text: object) -> None:
    """Print a warning on standard error."""
    _notice("Warning", "yellow", text)


def complain(text: object) -> None:
    """Print an error on standard error."""
    _notice("Error", "bold red", text)


def format_value(value: Any) -> str:
    """Format a table's cell: four significant figures, and whole numbers from 1000 up."""
    if value is None or value != value:
        return "-"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{value:.0f}" if abs(value) >= 1000 else f"{value + 0.0:.4g}"
    return printable(value)


def print_table(headers: Sequence[str], rows: Iterable[Sequence[Any]], title: str = "") -> None:
    """Print a table, with numbers to the right."""
    from rich import box
    from rich.table import Table
    from rich.text import Text

    body = list(rows)
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for index, header in enumerate(headers):
        words = any(isinstance(row[index], str) for row in body)
        table.add_column(
            Text(printable(header)), justify="left" if words else "right", overflow="fold"
        )
    for row in body:
        table.add_row(*(Text(format_value(value)) for value in row))
    if title:
        say(title)
    _console(stderr=False).print(table)


@contextmanager
def progress_bar(label: str, total: int | None) -> Iterator[Callable[..., None]]:
    """Show progress on standard error: a live bar on a terminal, and plain lines in a log."""
    label = printable(label)
    if not sys.stderr.isatty():
        yield _logger(label, total)
        return
    bars = _bars()
    task = bars.add_task(label, total=total)
    bars.start()
    try:
        yield lambda steps=1: bars.advance(task, steps)
    finally:
        bars.remove_task(task)
        if not bars.tasks:
            bars.stop()


def _logger(label: str, total: int | None) -> Callable[..., None]:
    print(f"{label}...", file=sys.stderr, flush=True)
    started = printed = time.monotonic()
    done = 0

    def advance(steps: int = 1) -> None:
        nonlocal done, printed
        done += steps
        if time.monotonic() - printed >= _LOG_INTERVAL:
            printed = time.monotonic()
            count = f"{done}/{total}" if total else done
            print(f"{label}: {count} after {printed - started:.0f} s", file=sys.stderr, flush=True)

    return advance


@cache
def _bars() -> Progress:
    from rich import progress

    return progress.Progress(
        progress.SpinnerColumn(),
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.TaskProgressColumn("{task.completed:.0f}/{task.total:.0f}"),
        progress.TimeElapsedColumn(),
        console=_console(stderr=True),
        transient=True,
        refresh_per_second=4,
        redirect_stdout=False,
        redirect_stderr=False,
    )


def _console(*, stderr: bool) -> Console:
    from rich.console import Console

    terminal = (sys.stderr if stderr else sys.stdout).isatty()
    width = None if terminal else 200
    return Console(stderr=stderr, markup=False, emoji=False, highlight=False, width=width)


def _notice(word: str, style: str, text: object) -> None:
    from rich.text import Text

    line = Text.assemble((f"{word}: ", style), printable(text))
    _console(stderr=True).print(line, soft_wrap=True)
