"""`pvtherm plot`."""

from pathlib import Path
from typing import Annotated

import typer

from pvtherm.runtime.console import say, warn
from pvtherm.runtime.progress import progress_bar


def command(
    folder: Annotated[
        Path, typer.Argument(metavar="RESULTS", help="A results folder, or its case folder.")
    ],
) -> None:
    """Draw the pictures and report from saved results."""
    from pvtherm.results import REPORT, load_results, render_results

    results = load_results(folder)
    with progress_bar("Drawing", None):
        warnings = render_results(results)
    for warning in warnings:
        warn(warning)
    say(f"Report: {results.folder / REPORT}")
