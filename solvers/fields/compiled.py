"""The one set of numba options for the field kernels."""

from collections.abc import Callable
from typing import TypeVar, cast

from numba import njit

Function = TypeVar("Function", bound=Callable[..., object])


def kernel(function: Function) -> Function:
    """Compile on first use and keep the code on disk. Infinities and NaN still propagate."""
    flags = {"contract", "reassoc", "arcp", "nsz"}
    return cast(Function, njit(cache=True, fastmath=flags, error_model="numpy")(function))
