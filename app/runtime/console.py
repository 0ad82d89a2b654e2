"""Everything that reaches the terminal. Text is printed as it is, never read as markup."""

from __future__ import annotations

import re
import sys
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from rich.console import Console

_CONTROL = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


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


def print_table(headers: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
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
    rich_console(stderr=False).print(table)


def rich_console(*, stderr: bool) -> Console:
    """Rich's view of standard output or standard error."""
    from rich.console import Console

    terminal = (sys.stderr if stderr else sys.stdout).isatty()
    width = None if terminal else 200
    return Console(stderr=stderr, markup=False, emoji=False, highlight=False, width=width)


def _notice(word: str, style: str, text: object) -> None:
    from rich.text import Text

    line = Text.assemble((f"{word}: ", style), printable(text))
    rich_console(stderr=True).print(line, soft_wrap=True)
