"""What can be said about a wind study without solving it."""

from pvtherm.case.schema.case import Case
from pvtherm.coupling.wind.checks import check_panel
from pvtherm.errors import InputError
from pvtherm.runtime.context import Context


def check(case: Case, context: Context) -> list[str]:
    """Return warnings about a wind study; raise InputError if it cannot be solved."""
    if case.surface.irradiance is not None and case.module.insulated_back:
        raise InputError(
            "module.insulated_back: a wind study has both faces open. Remove the key, or use "
            'study = "energy".'
        )
    warnings = check_panel(case, 1.5 if case.mesh.study else 1.0)
    if case.mount.length is not None:
        warnings.append("mounting.length is ignored: the fields are those of endless rows.")
    if case.mount.deep and case.mesh.domain is not None:
        warnings.append("mesh.domain is ignored deep in an array, where the flow repeats.")
    return warnings + case.mounting.ignored(turning=False)
