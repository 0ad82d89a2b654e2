"""`python -m pvtherm.warmup` compiles the kernels, so that the first real run need not.

numba keeps the code on disk. Each kind of kernel is compiled by solving a tiny case.
"""

from contextlib import suppress
from pathlib import Path
from typing import Any

from pvtherm.case.file import parse_case
from pvtherm.geometry.errors import MeshError
from pvtherm.runtime.console import warn
from pvtherm.runtime.context import Context
from pvtherm.runtime.workers import core_count
from pvtherm.solvers.errors import ConvergenceError
from pvtherm.studies.table import run_study

_WIND = {
    "study": "wind",
    "wind": {"speed": 5, "onto": "front"},
    "mesh": {"refine": 0.25},
    "solver": {"time": "steady", "max_iterations": 4},
}
_LOOP = {
    "study": "loop",
    "convection": {"model": "constant"},
    "loop": {"coefficients": "correlation"},
}


def compile_fields() -> None:
    """Compile the field solver's kernels, or load them if they are on disk."""
    with suppress(ConvergenceError):  # a few iterations call every kernel
        _solve(_WIND)


def compile_swept_fields() -> None:
    """The same for three dimensions."""
    with suppress(ConvergenceError):
        _solve(_WIND | {"mounting": {"length": 1}})


def compile_balances() -> None:
    """Compile the time loops of the uncooled and the cooled module, or load them."""
    from pvtherm.studies.loop.run import steady_setting

    steady_setting(parse_case(_LOOP), Context(Path())).simulate()
    _solve(_LOOP)


def _solve(case: dict[str, Any]) -> None:
    run_study(parse_case(case), Context(Path(), use_cache=False))


_KINDS = {"balances": compile_balances, "fields": compile_fields, "3D": compile_swept_fields}


def _compile(kind: str) -> None:
    try:
        _KINDS[kind]()
    except MeshError as error:  # studies with correlations run without Gmsh
        warn(f"The field solver is not compiled yet. {error}")


if __name__ == "__main__":
    Context(Path(), core_count(), show_progress=True).map(_compile, _KINDS, "Compiling")
