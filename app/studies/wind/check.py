"""What can be said about a wind study without solving it."""

import numpy as np

from pvtherm.case.schema.case import Case
from pvtherm.coupling.numerics import refinements
from pvtherm.coupling.wind.checks import IN_LEE, check_panel
from pvtherm.coupling.wind.ends import (
    COARSENING,
    assumed_ends,
    refuse_if_too_large,
    solved_section,
    swept_mesh_of,
)
from pvtherm.errors import InputError
from pvtherm.geometry.mounting.mount import Mount
from pvtherm.geometry.mounting.support import LEAST_GAP
from pvtherm.geometry.section.finite import COARSEST_SECTION
from pvtherm.runtime.context import Context
from pvtherm.solvers.surroundings.views import floor_return

_NOTABLE_RETURN = 0.75  # of the back's radiation, which the ground could send back


def check(case: Case, context: Context) -> list[str]:
    """Return warnings about a wind study; raise InputError if it cannot be solved."""
    if case.surface.irradiance is not None and case.module.insulated_back:
        raise InputError(
            "module.insulated_back: a wind study has both faces open. Remove the key, or use "
            'study = "energy".'
        )
    finest = refinements(case.mesh)[-1]
    if case.solves_ends:
        refuse_if_too_large(*swept_mesh_of(case, finest))
    warnings = check_panel(case, finest / case.mesh.refine) + _ends_warnings(case)
    if case.mount.support.is_flush:
        warnings.append(f"A flush array is solved over a gap of {LEAST_GAP * 1e3:g} mm.")
    if case.mount.deep and case.mesh.domain is not None:
        warnings.append("mesh.domain is ignored deep in an array, where the flow repeats.")
    if case.surface.irradiance is not None and case.floor.is_open_ground and _is_low(case.mount):
        warnings.append(
            "A wind study keeps the ground at the air's temperature, so a panel this low comes out "
            'too cool. study = "energy" lets the ground warm.'
        )
    return warnings + case.mounting.ignored(turning=False) + case.roof.ignored(case.mounting.type)


def _ends_warnings(case: Case) -> list[str]:
    section = solved_section(case)
    if not case.solves_ends:
        warnings = [IN_LEE] if section.building and "back" in case.wind.onto else []
        if case.mount.length is not None:
            warnings.append("mounting.length is ignored: the fields are those of endless rows.")
        return warnings
    warnings = assumed_ends(case)
    least = COARSEST_SECTION / COARSENING
    if case.mesh.study and refinements(case.mesh)[0] < least:
        warnings.append(
            "A mesh study in 3D needs mesh.refine of 1 or more. Below that its meshes differ too "
            "little across the rows, so its order and its uncertainty mean nothing."
        )
    return warnings


def _is_low(mount: Mount) -> bool:
    return bool(floor_return(mount, np.array([mount.tilt]))[0] > _NOTABLE_RETURN)
