"""The short table that ends a run."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from pvtherm.commands.status import FAILED
from pvtherm.results import REPORT, Results
from pvtherm.runtime.console import complain, print_table, say, warn
from pvtherm.studies.headings import heading
from pvtherm.studies.table import STUDIES

_NOT_CONVERGED = "The solve did not converge: do not rely on these results."


def show_results(results: Results) -> int:
    """Print the main numbers, the warnings and where the rest is. Return the exit status."""
    say(f"\n{results['name']}: {results['study']} study")
    if results["study"] in STUDIES:
        _print_headline(results)
    return show_ending(results)


def show_ending(results: Results, if_not_converged: str = _NOT_CONVERGED) -> int:
    """Print the warnings and where the results are. Return the exit status."""
    say()
    for warning in results["warnings"]:
        warn(warning)
    here = Path.cwd()
    folder = results.folder.relative_to(here) if here in results.folder.parents else results.folder
    say(f"Results: {folder}")
    if (folder / REPORT).is_file():
        say(f"Report:  {folder / REPORT}")
    if results["converged"]:
        return 0
    complain(if_not_converged)
    return FAILED


def _print_headline(summary: Mapping[str, Any]) -> None:
    study = STUDIES[summary["study"]]
    rows = study.rows(summary)
    names = [
        name
        for name in (*study.labels, *study.results)
        if any(row.get(name) is not None for row in rows)
    ]
    headings = [study.headings.get(name) or heading(name) for name in names]
    print_table(headings, [[row.get(name) for name in names] for row in rows])
    if verdict := study.verdict(summary):
        say(f"\n{verdict}")
