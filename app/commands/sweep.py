"""`pvtherm sweep`."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, Annotated

import typer

from pvtherm.commands import options
from pvtherm.runtime.console import print_table, say, warn

if TYPE_CHECKING:
    from pvtherm.results import Results

_MOST_ROWS = 25
_MOST_OUTPUTS = 4


def command(
    case: options.CaseArgument,
    settings: options.SetOption = None,
    out: options.OutOption = None,
    no_plots: options.NoPlotsOption = False,
    no_cache: options.NoCacheOption = False,
    jobs: options.JobsOption = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Solve on this Dask scheduler's workers.")
    ] = None,
) -> None:
    """Run a case over a grid or a sample of its keys."""
    from pvtherm.api import execute
    from pvtherm.case.file import find_case, parse_overrides, read_case
    from pvtherm.commands.show import show_ending
    from pvtherm.studies.sweep.run import run_sweep

    overrides = parse_overrides(settings)
    study = partial(run_sweep, read_case(find_case(case), overrides), scheduler=scheduler)
    try:
        results = execute(
            study, case, overrides, out, not no_plots, not no_cache, jobs, progress=True
        )
    except KeyboardInterrupt:
        if not no_cache:
            warn("Stopped. Finished points are kept: run the same command again to resume.")
        raise
    _print_points(results)
    failures = f"{results['failed']} of {results['points']} points failed: see sweep.csv."
    raise typer.Exit(show_ending(results, failures))


def _print_points(results: Results) -> None:
    columns = [*results["keys"], *results["outputs"][:_MOST_OUTPUTS]]
    table = results.table("sweep")[["point", *(column["name"] for column in columns)]]
    headers = [f"{c['name'].replace('.', '.' + chr(10), 1)}\n{c['unit']}".strip() for c in columns]
    say(f"\n{results['name']}: sweep of {results['points']} points")
    print_table(["Point", *headers], table.head(_MOST_ROWS).itertuples(index=False))
    if len(table) > _MOST_ROWS:
        say(f"... and {len(table) - _MOST_ROWS} more in sweep.csv")
