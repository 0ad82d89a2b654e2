"""What can be said about an energy case without solving it."""

from pvtherm.balance.checks import case_warnings
from pvtherm.balance.coolers.checks import check_designs
from pvtherm.case.schema.case import Case
from pvtherm.coupling.wind.checks import check_panel
from pvtherm.runtime.context import Context


def check(case: Case, context: Context) -> list[str]:
    """Return warnings about the case and its weather; raise InputError if it cannot run."""
    from pvtherm.weather.load import check_weather

    warnings = case_warnings(case) + check_weather(case, context.folder)
    if case.convection.solves_flow:
        warnings += check_panel(case)
    return warnings + check_designs(case)
