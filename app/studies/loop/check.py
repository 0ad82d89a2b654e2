"""What can be said about a loop case without solving it."""

from pvtherm.balance.coolers.checks import check_design, heights
from pvtherm.case.schema.case import Case
from pvtherm.case.schema.loop import Loop
from pvtherm.errors import InputError
from pvtherm.runtime.context import Context


def check(case: Case, context: Context) -> list[str]:
    """Return warnings about the loop; raise InputError if it has no steady state."""
    return check_loop(case.loop, case)


def check_loop(loop: Loop, case: Case) -> list[str]:
    """Check a loop on the case's module."""
    levels = heights(loop, case)
    if loop.heat is not None and levels.cooler_top <= levels.module_top / 2:
        raise InputError(
            f"loop.elevation = {loop.elevation:g} m places the cooler too low: its top is under "
            f"the module's middle, so no flow can carry away the {loop.heat:g} W. Raise it to 0 "
            "or more."
        )
    return check_design("loop", loop, case)
