"""What can be said about a panel's field runs without solving them."""

import math

from pvtherm.context import Context
from pvtherm.errors import InputError
from pvtherm.limits import MAX_CELLS, refuse_above
from pvtherm.schema.case import Case

_MOST_CELLS_AT_DEFAULT = 30_000


def check(case: Case, context: Context) -> list[str]:
    """Return warnings about a wind study; raise InputError if it cannot be solved."""
    if case.surface.irradiance is not None and case.module.insulated_back:
        raise InputError(
            "module.insulated_back: a wind study has both faces open. Remove the key, or use "
            'study = "energy".'
        )
    warnings = check_panel(case, 1.5 if case.mesh.study else 1.0)
    if case.mounting.pitch is not None:
        warnings.append("mounting.pitch is ignored: the wind field is solved round a lone row.")
    return warnings


def check_panel(case: Case, finer: float = 1.0) -> list[str]:
    """Check the mesh's size, with cells `finer` than the case's, and the ground's roughness."""
    cells = _MOST_CELLS_AT_DEFAULT * (case.mesh.refine * finer) ** 2
    refuse_above(cells, MAX_CELLS, "cells", "Lower mesh.refine.")
    top = case.mounting.clearance + case.chord * math.sin(math.radians(case.mounting.tilt))
    if top < 5 * case.site.roughness:
        return [
            f"The panel's top ({top:.2g} m) lies among the obstacles that site.roughness = "
            f"{case.site.roughness:g} m stands for, where the log-law wind does not hold."
        ]
    return []
