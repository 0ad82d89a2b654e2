"""Running a case at many points, and gathering one table."""

import hashlib
from collections.abc import Mapping
from contextlib import closing
from pathlib import Path
from typing import Any

from pvtherm.cache import Cache, user_cache_folder
from pvtherm.casefile import parse_case, with_overrides
from pvtherm.context import Context
from pvtherm.errors import InputError
from pvtherm.outcome import Outcome
from pvtherm.schema.case import Case
from pvtherm.sweep_points import points_of
from pvtherm.sweep_runners import Record, failure, on_cluster, on_this_machine, program_version
from pvtherm.sweep_table import tabulate

_KIND = "sweep-point"


def run_sweep(
    tables: dict[str, Any], case: Case, context: Context, scheduler: str | None = None
) -> Outcome:
    """Solve every point that the cache does not hold, keeping each as it finishes.

    `tables` is the case as the user wrote it, so that a default which follows a varied key, as
    the chord follows the module's length, does so at each point.
    """
    points = points_of(case)
    base = {name: table for name, table in tables.items() if name.lower() != "sweep"}
    cases, records = _check_points(base, points, context.folder)
    files = _input_files(cases, context.folder)
    hashes = {name: _hash_of(path) for name, path in files.items()}
    store = Cache(user_cache_folder(), program_version())

    def identity(index: int) -> list[Any]:
        return [cases[index], hashes.get(cases[index].weather.file or "")]

    if context.use_cache:
        found = {index: store.lookup(_KIND, identity(index)) for index in cases}
        records |= {index: record for index, record in found.items() if record is not None}
    todo = {index: point for index, point in cases.items() if index not in records}
    reused = len(cases) - len(todo)
    label = f"Sweeping {len(todo)} points" + (f" ({reused} done before)" if reused else "")
    with (
        context.progress(label, len(todo)) as advance,
        closing(
            on_cluster(todo, files, context.use_cache, scheduler)
            if scheduler and todo
            else on_this_machine(todo, context)
        ) as finished,
    ):
        for index, record in finished:
            records[index] = record
            if context.use_cache and not record["error"]:
                store.store(_KIND, identity(index), record)
            advance()
    outcome = tabulate(case, points, [records[index] for index in range(len(points))])
    outcome.summary["reused"] = reused
    return outcome


def _check_points(
    base: dict[str, Any], points: list[dict[str, Any]], folder: Path
) -> tuple[dict[int, Case], dict[int, Record]]:
    """Return the valid points' cases, and a failure for each of the others."""
    cases, refused = {}, {}
    for index, overrides in enumerate(points):
        try:
            point = parse_case(with_overrides(base, overrides), "case")
            _weather_path(point, folder)
            cases[index] = point
        except InputError as error:
            refused[index] = failure(error)
    if not cases:
        raise InputError(f"No point of the sweep is valid. The first: {refused[0]['error']}")
    return cases, refused


def _input_files(cases: Mapping[int, Case], folder: Path) -> dict[str, Path]:
    """Return the files that the points read, under the names that their cases give them."""
    named = {case.weather.file: case for case in cases.values() if case.weather.file}
    paths = {name: _weather_path(case, folder) for name, case in named.items()}
    return {name: path for name, path in paths.items() if path is not None}


def _weather_path(case: Case, folder: Path) -> Path | None:
    from pvtherm.weather.source import locate

    reads_weather = case.study == "energy" and case.weather.file
    return locate(str(case.weather.file), folder) if reads_weather else None


def _hash_of(path: Path) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()
