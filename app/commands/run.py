"""`pvtherm run`."""

from pathlib import Path

import typer

from pvtherm.commands import options
from pvtherm.commands.status import FAILURES, report_failure
from pvtherm.runtime.console import warn


def command(
    cases: options.CasesArgument,
    settings: options.SetOption = None,
    out: options.OutOption = None,
    no_plots: options.NoPlotsOption = False,
    no_cache: options.NoCacheOption = False,
    jobs: options.JobsOption = None,
) -> None:
    """Solve cases, and save their results and reports."""
    from pvtherm.api import run
    from pvtherm.case.file import find_case, load_case, parse_overrides
    from pvtherm.commands.show import show_results

    overrides = parse_overrides(settings)
    files = [find_case(case) for case in cases]
    for file in files:  # a slip in the last case should not wait for the first to be solved
        if load_case(file, overrides)[0].sweep.vary:
            warn(f"This runs {file} once. For its [sweep], use pvtherm sweep.")
    status = 0
    for file, folder in zip(files, _destinations(files, out), strict=True):
        try:
            results = run(
                file,
                overrides,
                out=folder,
                plots=not no_plots,
                cache=not no_cache,
                jobs=jobs,
                progress=True,
            )
            status = max(status, show_results(results))
        except FAILURES as error:
            status = max(status, report_failure(error))
    raise typer.Exit(status)


def _destinations(files: list[Path], out: Path | None) -> list[Path]:
    """Give cases that would share a results folder a subfolder each."""
    from pvtherm.case.file import case_name

    bases = [(out or file.parent / "results").expanduser().resolve() for file in files]
    folders: list[Path] = []
    for file, base in zip(files, bases, strict=True):
        folder = base / case_name(file) if bases.count(base) > 1 else base
        number = 1
        while folder in folders:
            number += 1
            folder = base / f"{case_name(file)}-{number}"
        folders.append(folder)
    return folders
