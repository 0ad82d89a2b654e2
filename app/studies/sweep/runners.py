"""Where a sweep's points are solved: in local processes, or on a Dask cluster.

Both yield each point's index and record as it finishes. A point that fails, even by taking its
process with it, yields a record of the failure, and the others go on.
"""

import logging
import tempfile
import zlib
from collections import deque
from collections.abc import Generator, Mapping
from concurrent.futures import BrokenExecutor, Future
from dataclasses import replace
from pathlib import Path
from pkgutil import resolve_name
from typing import Any

from pvtherm.case.schema.case import Case
from pvtherm.errors import InputError
from pvtherm.runtime.console import warn
from pvtherm.runtime.context import Context
from pvtherm.runtime.workers import worker_pool
from pvtherm.solvers.errors import ConvergenceError, ImpossibleResultError
from pvtherm.solvers.fingerprint import fingerprint
from pvtherm.storage.files import plain
from pvtherm.studies.guard import refuse_impossible
from pvtherm.studies.sweep.columns import Record, scalar_results
from pvtherm.studies.table import STUDIES, run_study

_CONNECT_SECONDS = 15
_OTHER_VERSION = "the worker has another version of pvtherm: install this one"


Finished = Generator[tuple[int, Record], None, None]


def program_version() -> str:
    """Hash all the code that a point's results depend on."""
    return fingerprint(__name__)


def solve_point(case: Case, context: Context) -> Record:
    """Run one point's study, and keep its scalar results."""
    try:
        outcome = run_study(case, context)
        refuse_impossible(outcome)
        results = scalar_results(STUDIES[case.study], plain(outcome.summary, strict=True))
    except Exception as error:
        return failure(error)
    if not outcome.converged:
        return failure(ConvergenceError(" ".join(outcome.warnings)))
    return Record(results=results, warnings=outcome.warnings, error="")


def failure(error: BaseException) -> Record:
    """Return the record of a point that failed."""
    if isinstance(error, InputError | ImpossibleResultError):
        text = str(error)
    elif isinstance(error, ConvergenceError):
        text = f"Did not converge. {error}"
    else:
        text = f"{type(error).__name__}: {error}"
    return Record(results={}, warnings=[], error=" ".join(text.split()))


def on_this_machine(cases: Mapping[int, Case], context: Context) -> Finished:
    """Solve on `context.jobs` processes."""
    quiet = replace(context, jobs=1, show_progress=False)
    queue = deque(cases.items())
    if queue:
        resolve_name(STUDIES[queue[0][1].study].solver)  # once, for workers to inherit
    while queue:
        suspects = yield from _until_a_crash(queue, min(context.jobs, len(queue)), quiet)
        for index in suspects:  # alone, to find out which of them it was
            if (yield from _until_a_crash(deque([(index, cases[index])]), 1, quiet)):
                yield index, failure(RuntimeError("its process died, perhaps for lack of memory"))


def _until_a_crash(
    queue: deque[tuple[int, Case]], jobs: int, context: Context
) -> Generator[tuple[int, Record], None, list[int]]:
    """Work through the queue. If a process dies, return the points that were being solved."""
    running: dict[Future[Record], int] = {}
    try:
        with worker_pool(jobs) as pool:
            while queue or running:
                while queue and len(running) < jobs:
                    future = pool.submit(solve_point, queue[0][1], context)
                    running[future] = queue.popleft()[0]
                for future in pool.first_completed(running):
                    record = future.result()
                    yield running.pop(future), record
    except BrokenExecutor:
        pass
    return list(running.values())


def on_cluster(
    cases: Mapping[int, Case], files: Mapping[str, Path], use_cache: bool, address: str
) -> Finished:
    """Solve on a Dask scheduler's workers, sending them the files that they need."""
    with _connect(address) as client:
        from distributed import KilledWorker, as_completed

        if not client.nthreads():
            warn(f"{address} has no workers yet. The sweep waits for one.")
        # As tasks, unlike scattered data, the files outlive the worker that holds them.
        contents = {
            name: client.submit(bytes, zlib.compress(path.read_bytes()))
            for name, path in files.items()
        }
        futures: dict[Any, int] = {}

        def submit(index: int, workers: list[str]) -> Any:
            name = cases[index].weather.file or ""
            weather = (files[name].name, contents[name]) if name in files else ("", b"")
            arguments = (cases[index].model_dump_json(), *weather, use_cache, program_version())
            where = {"workers": workers, "allow_other_workers": True} if workers else {}
            future = client.submit(solve_remotely, *arguments, pure=False, **where)
            futures[future] = index
            return future

        suitable = _suitable_among_others(client)
        finishing = as_completed([submit(index, suitable) for index in cases], loop=client.loop)
        for future in finishing:
            try:
                record = future.result()
            except KilledWorker:
                record = failure(RuntimeError("several workers died while solving it"))
            except Exception as error:
                if future.status != "error":
                    raise ConnectionError(
                        f"The scheduler at {address} was lost. Run the sweep again to resume."
                    ) from None
                if suitable := _suitable_among_others(client):
                    finishing.add(submit(futures[future], suitable))
                    continue
                record = failure(error)
            yield futures[future], record


def _suitable_among_others(client: Any) -> list[str]:
    """The workers that have this version of pvtherm, if there are also some that do not."""
    versions = client.run(program_version, on_error="return")
    suitable = [worker for worker, version in versions.items() if version == program_version()]
    return suitable if len(suitable) < len(versions) else []


def solve_remotely(
    case_json: str, file_name: str, content: bytes, use_cache: bool, version: str
) -> Record:
    """Solve a point on a worker that shares no disk with the sweep, with the worker's cache."""
    if version != program_version():
        raise RuntimeError(_OTHER_VERSION)
    case = Case.model_validate_json(case_json)
    with tempfile.TemporaryDirectory(prefix="pvtherm-") as folder:
        if file_name:
            (Path(folder) / file_name).write_bytes(zlib.decompress(content))
            weather = case.weather.model_copy(update={"file": file_name})
            case = case.model_copy(update={"weather": weather})
        return solve_point(case, Context(Path(folder), use_cache=use_cache))


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError('--scheduler needs Dask: pip install "dask[distributed]"') from None
    logging.getLogger("distributed.client").setLevel(logging.CRITICAL)  # we report its faults
    try:
        return Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"--scheduler {address}: no Dask scheduler answers there ({error}). "
            "Give the address that `dask scheduler` prints."
        ) from None
