"""Running a case: load it, solve its study, save the numbers, then draw them."""

import atexit
import os
import shutil
import tempfile
import warnings
from collections.abc import Mapping
from functools import partial
from numbers import Integral
from pathlib import Path
from types import NoneType
from typing import TYPE_CHECKING, Any

from pvtherm.case.file import AnyCase, case_name, find_case, load_case
from pvtherm.case.schema.case import Case
from pvtherm.errors import InputError, require
from pvtherm.outcome import Outcome
from pvtherm.results import Results, check_destination, render_or_excuse, save_results
from pvtherm.runtime.console import warn
from pvtherm.runtime.context import Context
from pvtherm.runtime.interrupt import interruptible
from pvtherm.runtime.limits import MAX_JOBS
from pvtherm.runtime.workers import core_count
from pvtherm.studies.guard import refuse_impossible
from pvtherm.studies.study import Run
from pvtherm.studies.table import ignored_tables, run_study

if TYPE_CHECKING:
    import pandas as pd


def run(
    case: AnyCase,
    overrides: Mapping[str, Any] | None = None,
    *,
    weather: "pd.DataFrame | None" = None,
    out: str | os.PathLike[str] | None = None,
    plots: bool = True,
    cache: bool = True,
    jobs: int | None = None,
    progress: bool = False,
) -> Results:
    """Run a case as `pvtherm run` does, and return the results that it saved.

    `case` is a case folder, its TOML file, or its tables as a dict. `overrides` maps dotted keys to
    values, as in `{"mounting.tilt": 30}`. A `weather` frame takes the place of weather.file.
    Results go to `out`: by default `results` in the case folder, or for a dict a temporary folder.
    `jobs` is the number of processes, by default one for each core.

    Raises InputError for bad input, and ConvergenceError if the solve gives no answer. A study
    that has only some of its answers returns them, with `results["converged"]` false.
    """
    study = run_study if weather is None else partial(_through, weather)
    if isinstance(case, Mapping) and out is None:
        out = tempfile.mkdtemp(prefix="pvtherm-")
        atexit.register(shutil.rmtree, out, ignore_errors=True)
    return execute(study, case, overrides, out, plots, cache, jobs, progress)


def _through(frame: "pd.DataFrame", case: Case, context: Context) -> Outcome:
    from pvtherm.studies.energy.run import run as run_energy
    from pvtherm.weather.frame import frame_weather

    if case.study != "energy":
        raise InputError(f'weather is for study = "energy", and this case has "{case.study}".')
    outcome = run_energy(case, context, frame_weather(case, frame))
    outcome.warnings = ignored_tables(case) + outcome.warnings
    return outcome


def execute(
    study: Run,
    case: AnyCase,
    overrides: Mapping[str, Any] | None = None,
    out: str | os.PathLike[str] | None = None,
    plots: bool = True,
    cache: bool = True,
    jobs: int | None = None,
    progress: bool = False,
    subfolder: str = "results",
) -> Results:
    """Apply any study to a case, then save and draw its outcome."""
    require("out", out, "a path", str, os.PathLike, NoneType)
    require("jobs", jobs, "a whole number", Integral, NoneType)
    if jobs is not None and not 1 <= jobs <= MAX_JOBS:
        raise InputError(f"jobs = {jobs} must be from 1 to {MAX_JOBS}.")
    loaded, folder = load_case(case, overrides)
    name = "case" if isinstance(case, Mapping) else case_name(find_case(case))
    destination = folder / subfolder if out is None else Path(out).expanduser()
    check_destination(destination)
    context = Context(folder, jobs or core_count(), cache, progress)
    with interruptible():
        outcome = study(loaded, context)
    refuse_impossible(outcome)
    results = save_results(outcome, destination, name, loaded.study, loaded)
    if plots:
        with context.progress("Drawing"):
            notes = render_or_excuse(results)
        for note in notes:
            if progress:
                warn(note)
            else:
                warnings.warn(note, stacklevel=3)
    return results
