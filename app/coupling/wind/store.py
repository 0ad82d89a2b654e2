"""The runs behind a law: from the cache, or newly solved and kept there."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from pvtherm.case.schema.case import Case
from pvtherm.coupling.packed import pack
from pvtherm.coupling.wind import plan
from pvtherm.geometry.section.shape import Section
from pvtherm.runtime.context import Context
from pvtherm.solvers import pulse

_KIND = "panel-runs"


def packed_runs(
    case: Case, sections: Sequence[Section], context: Context
) -> dict[Section, list[Any]]:
    """The packed outcome of each step of each section's plan."""
    cache, found = context.cache(__name__), {}
    for section in sections:
        inputs, count = _inputs(case, section), len(plan.steps(case, section))
        found[section] = [cache.lookup(_KIND, [inputs, index]) for index in range(count)]
    work = [(case, section, context, runs) for section, runs in found.items() if None in runs]
    missing = sum(runs.count(None) for runs in found.values())
    done = sum(map(len, found.values())) - missing
    label = f"Wind fields ({f'{done} done before' if done else 'once for each geometry'})"
    solved = context.map(_finish, work, label, missing)
    return found | {item[1]: runs for item, runs in zip(work, solved, strict=True)}


def _inputs(case: Case, section: Section) -> dict[str, Any]:
    """Everything that shapes a section's runs, but for the solver, which the cache adds."""
    return {
        "section": asdict(section),
        "roughness": case.site.roughness,
        "mesh": case.mesh.model_dump(exclude={"study"}),
        "solver": case.solver.model_dump(exclude={"frames"}),
    }


def _finish(item: tuple[Case, Section, Context, list[Any]]) -> list[Any]:
    """Solve the runs that are missing, and keep each one as soon as it is finished."""
    case, section, context, runs = item
    cache, inputs, steps = (
        context.cache(__name__),
        _inputs(case, section),
        plan.steps(case, section),
    )
    tunnels = plan.tunnels(case, section, steps)

    def solve(index: int) -> Any:
        packed = cache.cached(
            _KIND,
            [inputs, index],
            lambda: pack(plan.solve_run(section, steps[index], tunnels[index])),
        )
        pulse.beat(finished=1)
        return packed

    with cache.exclusive(_KIND, inputs):  # each run starts best from the one before
        return [run or solve(index) for index, run in enumerate(runs)]
