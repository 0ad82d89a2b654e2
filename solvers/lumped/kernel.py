"""The decorator for small functions that run inside compiled time loops."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba.extending import register_jitable

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Leave `function` as plain Python, and compile it into any numba function that calls it.

    It may read arrays but not create or return them: counting references to the arrays that pass
    through it would cost more than its arithmetic.
    """
    return cast(Function, register_jitable(error_model="numpy", _nrt=False)(function))
