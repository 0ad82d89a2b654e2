"""`pvtherm check`."""

from pathlib import Path
from typing import Any

import typer

from pvtherm.commands.options import CasesArgument, SetOption
from pvtherm.commands.status import FAILURES, report_failure
from pvtherm.runtime.console import say, warn


def command(cases: CasesArgument, settings: SetOption = None) -> None:
    """Check a case and its files, without solving."""
    from pvtherm.case.file import parse_overrides

    overrides = parse_overrides(settings)
    status = 0
    for path in cases:
        try:
            _check(path, overrides)
        except FAILURES as error:
            status = max(status, report_failure(error))
    raise typer.Exit(status)


def _check(path: Path, overrides: dict[str, Any]) -> None:
    from pvtherm.case.file import find_case, load_case, read_case
    from pvtherm.case.schema.size import Size
    from pvtherm.case.schema.sweep import Sweep
    from pvtherm.runtime.context import Context
    from pvtherm.studies.sweep.points import cases_at, points_of
    from pvtherm.studies.table import check_study

    case, folder = load_case(path, overrides)
    verdict = f"{path}: a valid {case.study} case"
    if case.sweep != Sweep():
        points = points_of(case)
        cases, refusals = cases_at(read_case(find_case(path), overrides), points, folder)
        for index, refusal in list(refusals.items())[:1]:
            warn(f"{len(refusals)} of the points will fail. Point {index + 1}: {refusal}")
        case = next(iter(cases.values()))
        verdict += f", with a sweep of {len(points)} points"
    warnings = check_study(case, Context(folder))
    if case.size != Size():
        from pvtherm.studies.size.check import check_sizing

        check_sizing(case, folder)
    for warning in dict.fromkeys(warnings):
        warn(warning)
    say(f"{verdict}.")
