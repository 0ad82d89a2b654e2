"""The runs behind a law: from the cache, or newly solved and kept there."""

import os
import random
from collections.abc import Sequence
from dataclasses import asdict
from importlib.metadata import version
from typing import Any, NamedTuple

from pydantic import TypeAdapter

from pvtherm.coupling.packed import unpack
from pvtherm.coupling.wind.ends_run import EndsRun
from pvtherm.coupling.wind.plan import Plan
from pvtherm.outcome import Outcome
from pvtherm.runtime.context import Context
from pvtherm.runtime.workers import may_start_workers
from pvtherm.solvers import pulse
from pvtherm.solvers.convection.sample import Sample

_KIND, _ENDS_KIND = "panel-runs", "ends-runs"
_SAMPLE = TypeAdapter(Sample)


class SolvedRun(NamedTuple):
    """What a run tells the law, and what the results show of it."""

    sample: Sample
    outcome: Outcome


def solved_runs(plans: Sequence[Plan], context: Context) -> list[list[SolvedRun]]:
    """Each step of each plan. The cache is keyed by a plan, and by the code that carries it out."""
    cache = context.cache(Plan.__module__)
    found: list[list[Any]] = [[cache.lookup(_KIND, key) for key in _keys(plan)] for plan in plans]
    unfinished = [number for number, entries in enumerate(found) if None in entries]
    missing = sum(entries.count(None) for entries in found)
    label = _label("Wind fields", sum(map(len, found)) - missing)
    work = [(plans[number], context, found[number]) for number in unfinished]
    for number, entries in zip(unfinished, context.map(_finish, work, label, missing), strict=True):
        found[number] = entries
    return [
        [SolvedRun(_SAMPLE.validate_python(entry["sample"]), unpack(entry)) for entry in entries]
        for entries in found
    ]


def solved_ends(
    runs: Sequence[EndsRun], context: Context, at_once: int
) -> dict[EndsRun, SolvedRun]:
    """Each run, of which memory holds so many `at_once`. Each is kept as soon as it is finished."""
    cache = context.cache(EndsRun.__module__)
    found: dict[EndsRun, Any] = {run: cache.lookup(_ENDS_KIND, _inputs(run)) for run in runs}
    missing = sorted((run for run in runs if found[run] is None), key=_size, reverse=True)
    if not may_start_workers():  # a sweep's other workers want the same runs, and share the work
        random.Random(os.getpid()).shuffle(missing)
    label = _label("Ends, in 3D", len(runs) - len(missing))
    work = [(run, context) for run in missing]
    found |= zip(missing, context.map(_solve_ends, work, label, at_once=at_once), strict=True)
    return {
        run: SolvedRun(_SAMPLE.validate_python(entry["sample"]), Outcome(entry["entry"]))
        for run, entry in found.items()
    }


def _size(run: EndsRun) -> int:
    """In half meshes: an oblique wind needs the whole."""
    if run.section.length is None:
        return 0
    return 2 if run.yaw else 1


def _solve_ends(item: tuple[EndsRun, Context]) -> Any:
    run, context = item
    return context.cache(EndsRun.__module__).cached(_ENDS_KIND, _inputs(run), run.solve)


def _label(what: str, done: int) -> str:
    return f"{what} ({f'{done} done before' if done else 'once for each geometry'})"


def _inputs(work: Plan | EndsRun) -> list[Any]:
    return [asdict(work), version("gmsh")]


def _keys(plan: Plan) -> list[Any]:
    inputs = _inputs(plan)
    return [[*inputs, index] for index in range(len(plan.steps()))]


def _finish(item: tuple[Plan, Context, list[Any]]) -> list[Any]:
    """Solve the runs that are missing, and keep each one as soon as it is finished."""
    plan, context, entries = item
    cache, keys = context.cache(Plan.__module__), _keys(plan)
    steps, tunnels = plan.steps(), plan.tunnels()

    def solve(index: int) -> Any:
        entry = cache.cached(_KIND, keys[index], lambda: plan.solve(steps[index], tunnels[index]))
        pulse.beat(finished=1)
        return entry

    with cache.exclusive(_KIND, keys):  # each run starts best from the one before
        return [entry or solve(index) for index, entry in enumerate(entries)]
