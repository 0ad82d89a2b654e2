"""`pvtherm new`."""

import shlex
from pathlib import Path
from typing import Annotated

import typer

from pvtherm.case.examples import copy_example, example_names
from pvtherm.runtime.console import say


def command(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The folder to make.")],
    example: Annotated[
        str | None,
        typer.Option(
            "--from",
            metavar="EXAMPLE",
            help=f"{', '.join(example_names())}. Default: the one named as DIR, else hot-day.",
        ),
    ] = None,
) -> None:
    """Start a case folder from an example."""
    example = example or (folder.name if folder.name in example_names() else "hot-day")
    copies = copy_example(example, folder)
    say(f"Copied {', '.join(copy.name for copy in copies)} from {example} to {folder}.")
    verb = "sweep" if "[sweep" in (folder / "case.toml").read_text("utf-8") else "run"
    say(f"Edit {folder / 'case.toml'}, then: pvtherm {verb} {shlex.quote(str(folder))}")
