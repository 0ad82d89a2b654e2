"""`pvtherm verify`."""

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any

import typer

from pvtherm.commands.options import JobsOption, NoPlotsOption
from pvtherm.runtime.console import print_table, say, warn
from pvtherm.verification.catalogue import BENCHMARKS, choose


def command(
    names: Annotated[
        list[str] | None,
        typer.Argument(metavar="NAME", help=f"Run only these: {', '.join(BENCHMARKS)}."),
    ] = None,
    full: Annotated[
        bool, typer.Option("--full", help="Use finer meshes, and add the slow benchmarks.")
    ] = False,
    out: Annotated[
        Path | None, typer.Option("--out", metavar="DIR", help="Save results and a report here.")
    ] = None,
    no_plots: NoPlotsOption = False,
    jobs: JobsOption = None,
) -> None:
    """Hold the field solver to exact solutions, published results and measurements."""
    from pvtherm.commands.show import show_ending
    from pvtherm.commands.status import FAILED
    from pvtherm.results import check_destination, render_or_excuse, save_results
    from pvtherm.runtime.context import Context
    from pvtherm.runtime.workers import core_count

    benchmarks = choose(names or [], full)
    if out is not None:
        check_destination(out.expanduser())

    from pvtherm.verification.run import verify

    outcome = verify(benchmarks, full, Context(Path(), jobs or core_count(), show_progress=True))
    _print_checks(outcome.summary)
    if out is None:
        notes = outcome.warnings
    else:
        results = save_results(outcome, out.expanduser(), "Verification", "verify")
        notes = [] if no_plots else render_or_excuse(results)
        show_ending(results, "A benchmark did not converge.")
    for note in notes:
        warn(note)
    if not outcome.summary["passed"]:
        raise typer.Exit(FAILED)


def _print_checks(summary: Mapping[str, Any]) -> None:
    rows: list[list[Any]] = []
    for benchmark in summary["benchmarks"]:
        if benchmark["failure"]:
            rows.append([benchmark["name"], "did not converge", None, None, None, None, "MISS"])
        for check in benchmark["checks"]:
            keys = ("quantity", "reference", "result", "error_text", "tolerance_text")
            verdict = check["verdict"].replace("miss", "MISS")
            rows.append([benchmark["name"], *(check[key] for key in keys), verdict])
    print_table(
        ["Benchmark", "Quantity", "Reference", "Result", "Error", "Tolerance", "Verdict"], rows
    )
    counts = summary["counts"]
    say(f"\n{counts['pass']} passed, {counts['miss']} missed, {counts['info']} reported only.")
