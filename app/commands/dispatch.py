"""From the words on the command line to the command that they name."""

import atexit
import gc
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import Annotated

import typer

from pvtherm.commands.status import FAILURES, report_failure
from pvtherm.runtime.workers import THREAD_VARIABLES
from pvtherm.version import __version__


def dispatch(commands: Sequence[str], arguments: Sequence[str] | None) -> None:
    """Run one of the `commands` on these `arguments`, or the process's, and exit."""
    for variable in THREAD_VARIABLES:  # work is shared between processes, not threads
        os.environ.setdefault(variable, "1")
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    words = list(sys.argv[1:] if arguments is None else arguments)
    if arguments is None:
        _spare_the_collector(words)
    named = [name for name in words[:1] if name in commands]
    try:
        build_app(named or commands)(words, prog_name="pvtherm")
    except FAILURES as error:
        sys.exit(report_failure(error))


def build_app(names: Sequence[str]) -> typer.Typer:
    """Assemble the named commands, each from `command` in its own module."""
    app = typer.Typer(
        no_args_is_help=True,
        add_completion=False,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback()(_top)
    for name in names:
        command = import_module(f"pvtherm.commands.{name}").command
        if isinstance(command, typer.Typer):
            app.add_typer(command, name=name)
        else:
            app.command(name)(command)
    return app


def _spare_the_collector(words: list[str]) -> None:
    """Searching the imported libraries for garbage would take a fifth of a quick command's time."""
    atexit.register(gc.freeze)
    gc.set_threshold(0 if words[:1] == ["check"] else 100_000)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"pvtherm {__version__}")
        raise typer.Exit


def _top(
    version: Annotated[
        bool,
        typer.Option("--version", help="Show the version.", callback=_show_version, is_eager=True),
    ] = False,
) -> None:
    """How hot a PV panel gets, what that costs, and what a cooler wins back.

    Start with: pvtherm new my-case, then pvtherm run my-case

    Exit status: 0 done; 1 not converged, or a check failed; 2 bad input; 130 Ctrl-C.
    """
