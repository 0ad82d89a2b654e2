"""`pvtherm size`."""

from collections.abc import Mapping
from typing import Any

import typer

from pvtherm.commands import options
from pvtherm.runtime.console import print_table, say

_STAGES = {"start": "as given", "search": "sized, correlations", "confirmed": "sized, fields"}


def command(
    case: options.CaseArgument,
    settings: options.SetOption = None,
    out: options.OutOption = None,
    no_plots: options.NoPlotsOption = False,
    no_cache: options.NoCacheOption = False,
    jobs: options.JobsOption = None,
) -> None:
    """Find a cooler's dimensions or a roof's gap, for a target temperature or the greatest gain."""
    from pvtherm.api import execute
    from pvtherm.case.file import parse_overrides
    from pvtherm.commands.show import show_ending
    from pvtherm.studies.size.run import run

    overrides = parse_overrides(settings)
    results = execute(
        run, case, overrides, out, not no_plots, not no_cache, jobs, True, "results-size"
    )
    say(results["verdict"])
    if "trials" in results.summary:
        _print_gaps(results.summary)
    else:
        _print_tables(results.summary)
    raise typer.Exit(show_ending(results))


def _print_gaps(summary: Mapping[str, Any]) -> None:
    figures = {
        "gap": "Gap\nm",
        "t98": "T98, mean\nC",
        "t98_hottest": "T98, hottest\nC",
        "temp_cell_max_hottest": "Peak, hottest\nC",
        "energy_wh": "Energy\nWh",
    }
    shown = [name for name in figures if summary["trials"][0].get(name) is not None]
    say()
    print_table(
        [figures[name] for name in shown],
        [[trial[name] for name in shown] for trial in summary["trials"]],
    )


def _print_tables(summary: Mapping[str, Any]) -> None:
    say()
    columns = ("name", "start", "value", "low", "high", "unit")
    print_table(
        ["Key", "Given", "Sized", "Low", "High", "Unit"],
        [[entry[column] for column in columns] for entry in summary["variables"]],
    )
    figures = {"temp_cell": "Peak cell\nC", "gain_wh": "Gain\nWh", "mass": "Mass\nkg"}
    shown = [name for name in figures if summary["start"][name] is not None]
    say()
    print_table(
        ["Design", *(figures[name] for name in shown)],
        [
            [label, *(summary[stage][name] for name in shown)]
            for stage, label in _STAGES.items()
            if summary[stage]
        ],
    )
    if summary["resistances"]:
        say()
        print_table(
            ["Resistance", "K/W", "Drop, K"],
            [[entry["name"], entry["value"], entry["drop"]] for entry in summary["resistances"]],
        )
