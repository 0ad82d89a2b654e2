"""The decorators that compile with numba, and keep the code on disk without its going stale."""

import os
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

from numba import njit
from numba.extending import register_jitable

from pvtherm.solvers.fingerprint import fingerprint

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile a loop over cells or faces, whose sums may be reordered. NaN still propagates."""
    return _stored(function, fastmath={"contract", "reassoc", "arcp", "nsz"})


def time_loop(function: Function) -> Function:
    """Compile a march through time, with its arithmetic exactly as written."""
    return _stored(function)


def inlined(function: Function) -> Function:
    """Leave `function` as plain Python, and compile it into any numba function that calls it.

    It may read arrays but not create or return them: counting references to the arrays that pass
    through it would cost more than its arithmetic.
    """
    options = {"error_model": "numpy", "_nrt": False, "forceinline": True}
    return cast(Function, register_jitable(**options)(function))


def _stored(function: Function, **options: Any) -> Function:
    """numba notices an edit to a function's own file, but not to the files that it calls.

    It names what it stores after the function, so the name takes the module's fingerprint.
    Other threads go on beside the compiled code.
    """
    options |= {"error_model": "numpy", "nogil": True}
    mark = f"_v{fingerprint(function.__module__)[:12]}"
    function.__qualname__ += mark
    try:
        compiled = njit(cache=True, **options)(function)
    except RuntimeError:  # there is nowhere to write, so each run compiles afresh
        return cast(Function, njit(**options)(function))
    _discard_others(compiled.stats.cache_path, function.__module__.rpartition(".")[2], mark)
    return cast(Function, compiled)


@cache
def _discard_others(folder: str, module: str, mark: str) -> None:
    """Delete the code that other versions of a module have left."""
    with suppress(OSError):
        for name in os.listdir(folder):
            if name.startswith(f"{module}.") and name[-4:] in (".nbi", ".nbc") and mark not in name:
                Path(folder, name).unlink()
