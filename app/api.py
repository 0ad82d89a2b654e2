"""Running a case: load it, solve its study, save the numbers, then draw them."""

import os
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from pvtherm.case.file import case_name, find_case, load_case
from pvtherm.errors import InputError
from pvtherm.results import Results, check_destination, render_or_excuse, save_results
from pvtherm.runtime.console import warn
from pvtherm.runtime.context import Context
from pvtherm.runtime.interrupt import interruptible
from pvtherm.runtime.limits import MAX_JOBS
from pvtherm.runtime.workers import core_count
from pvtherm.studies.study import Run
from pvtherm.studies.table import run_study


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
    study: Run,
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
    with interruptible():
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
