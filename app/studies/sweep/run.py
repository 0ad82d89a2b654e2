"""Running a case at many points, and gathering one table."""

import hashlib
from collections.abc import Mapping
from contextlib import closing
from pathlib import Path
from typing import Any

from pvtherm.case.schema.case import Case
from pvtherm.outcome import Outcome
from pvtherm.runtime.context import Context
from pvtherm.solvers import pulse
from pvtherm.studies.sweep.columns import tabulate
from pvtherm.studies.sweep.points import cases_at, points_of
from pvtherm.studies.sweep.runners import failure, on_cluster, on_this_machine
from pvtherm.studies.table import reads
from pvtherm.weather.source import locate

_KIND = "sweep-point"


def run_sweep(
    tables: dict[str, Any], case: Case, context: Context, scheduler: str | None = None
) -> Outcome:
    """Solve every point that the cache does not hold, keeping each as it finishes."""
    points = points_of(case)
    cases, refusals = cases_at(tables, points, context.folder)
    records = {index: failure(error) for index, error in refusals.items()}
    files = _input_files(cases, context.folder)
    hashes = {name: _hash_of(path) for name, path in files.items()}
    store = context.cache(__name__)

    def identity(index: int) -> list[Any]:
        return [cases[index], hashes.get(cases[index].weather.file or "")]

    found = {index: store.lookup(_KIND, identity(index)) for index in cases}
    records |= {index: record for index, record in found.items() if record is not None}
    todo = {index: point for index, point in cases.items() if index not in records}
    reused = len(cases) - len(todo)
    label = f"Sweeping {len(todo)} points" + (f" ({reused} done before)" if reused else "")
    with (
        context.progress(label, len(todo)),
        closing(
            on_cluster(todo, files, context.use_cache, scheduler)
            if scheduler and todo
            else on_this_machine(todo, context)
        ) as finished,
    ):
        for index, record in finished:
            records[index] = record
            if not record["error"]:
                store.store(_KIND, identity(index), record)
            pulse.beat(finished=1)
    outcome = tabulate(case, points, [records[index] for index in range(len(points))])
    outcome.summary["reused"] = reused
    return outcome


def _input_files(cases: Mapping[int, Case], folder: Path) -> dict[str, Path]:
    """Return the files that the points read, under the names that their cases give them."""
    names = {case.weather.file or "" for case in cases.values() if reads(case, "weather")}
    return {name: locate(name, folder) for name in names}


def _hash_of(path: Path) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()
