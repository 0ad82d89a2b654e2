"""Running a case: load it, solve its study, save the numbers, then draw them."""

import os
import warnings
from collections.abc import Callable, Mapping
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from pvtherm.casefile import case_name, find_case, load_case
from pvtherm.console import warn
from pvtherm.context import Context
from pvtherm.errors import InputError
from pvtherm.limits import MAX_JOBS
from pvtherm.outcome import Outcome
from pvtherm.results import Results, check_destination, render_or_excuse, save_results
from pvtherm.schema.case import Case
from pvtherm.schema.ignored import ignored_tables
from pvtherm.workers import core_count

Study = Callable[[Case, Context], Outcome]


def run(
    case: str | os.PathLike[str],
    overrides: Mapping[str, Any] | None = None,
    *,
    out: str | os.PathLike[str] | None = None,
    plots: bool = True,
    cache: bool = True,
    jobs: int | None = None,
    progress: bool = False,
) -> Results:
    """Run a case as `pvtherm run` does, and return the results that it saved.

    `case` is a case folder or its TOML file. `overrides` maps dotted keys to values, as in
    `{"mounting.tilt": 30}`. Results go to `out`, by default `results` in the case folder. `jobs`
    is the number of processes, by default one for each core.

    Raises InputError for bad input, and ConvergenceError if the solve gives no answer. A study
    that has only some of its answers returns them, with `results["converged"]` false.
    """
    return execute(run_study, case, overrides, out, plots, cache, jobs, progress)


def execute(
    study: Study,
    case: str | os.PathLike[str],
    overrides: Mapping[str, Any] | None = None,
    out: str | os.PathLike[str] | None = None,
    plots: bool = True,
    cache: bool = True,
    jobs: int | None = None,
    progress: bool = False,
    subfolder: str = "results",
) -> Results:
    """Apply any study to a case, then save and draw its outcome."""
    if jobs is not None and not 1 <= jobs <= MAX_JOBS:
        raise InputError(f"jobs = {jobs} must be from 1 to {MAX_JOBS}.")
    path = find_case(case)
    loaded, folder = load_case(path, overrides)
    destination = folder / subfolder if out is None else Path(out).expanduser()
    check_destination(destination)
    context = Context(folder, jobs or core_count(), cache, progress)
    outcome = study(loaded, context)
    results = save_results(outcome, destination, case_name(path), loaded.study, loaded)
    if plots:
        with context.progress("Drawing"):
            notes = render_or_excuse(results)
        for note in notes:
            if progress:
                warn(note)
            else:
                warnings.warn(note, stacklevel=3)
    return results


def run_study(case: Case, context: Context) -> Outcome:
    """Solve the study that the case names."""
    study: Study = import_module(f"pvtherm.studies.{case.study}").run
    outcome = study(case, context)
    outcome.warnings = ignored_tables(case) + outcome.warnings
    return outcome


def check_study(case: Case, context: Context) -> list[str]:
    """Make the study's quick checks, which solve nothing, and return their warnings."""
    module = f"pvtherm.studies.{case.study}_check"
    own = import_module(module).check(case, context) if find_spec(module) else []
    return ignored_tables(case) + own
