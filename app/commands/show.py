"""The short table that ends a run."""

from pathlib import Path

from pvtherm.commands.status import FAILED
from pvtherm.results import REPORT, Results
from pvtherm.runtime.console import complain, print_table, say, warn
from pvtherm.studies.headline import headline

_NOT_CONVERGED = "The solve did not converge: do not rely on these results."


def show_results(results: Results) -> int:
    """Print the main numbers, the warnings and where the rest is. Return the exit status."""
    say(f"\n{results['name']}: {results['study']} study")
    found = headline(results)
    if found.rows:
        print_table(found.headings, found.rows)
    if found.verdict:
        say(f"\n{found.verdict}")
    return show_ending(results)


def show_ending(results: Results, if_not_converged: str = _NOT_CONVERGED) -> int:
    """Print the warnings and where the results are. Return the exit status."""
    say()
    for guess in results.get("weather", {}).get("assumed", []):
        say(f"Assumed: {guess}")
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
