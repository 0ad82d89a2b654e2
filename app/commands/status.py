"""Turning the failures that are not bugs into a message and an exit status."""

import errno
from concurrent.futures import BrokenExecutor

from pvtherm.errors import InputError
from pvtherm.geometry.errors import MeshError
from pvtherm.runtime.console import complain
from pvtherm.solvers.errors import ConvergenceError, ImpossibleResultError

FAILED = 1
BAD_INPUT = 2
FAILURES = (InputError, ConvergenceError, MeshError, OSError, MemoryError, BrokenExecutor)


def report_failure(error: BaseException) -> int:
    """Print what went wrong, and return the exit status for it."""
    message, status = _describe(error)
    complain(message)
    return status


def _describe(error: BaseException) -> tuple[str, int]:
    if isinstance(error, InputError):
        return str(error), BAD_INPUT
    if isinstance(error, ImpossibleResultError):
        return f"No results were saved. {error}", FAILED
    if isinstance(error, ConvergenceError):
        return f"The solve did not converge, and no results were saved. {error}", FAILED
    if isinstance(error, MeshError):
        return str(error), FAILED
    if isinstance(error, OSError):
        if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            remedy = "Earlier results are whole. Make room, or choose another folder with --out."
            return f"There is no room for the results ({error.strerror}). {remedy}", FAILED
        if error.filename is not None:
            return f"{error.filename}: {error.strerror}.", BAD_INPUT
        return str(error), FAILED
    cause = "Memory ran out" if isinstance(error, MemoryError) else "A worker process died"
    return f"{cause}. Try fewer --jobs, or a lower mesh.refine.", FAILED
