"""What the wind study and the energy balance's field runs share."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from pvtherm.geometry.panel import FACES, Face, Panel
from pvtherm.schema.case import Case
from pvtherm.solvers.fields.solution import Fields

_GREATEST_Y_PLUS = 2.0
_GREATEST_NON_ORTHOGONALITY = 70.0  # degrees


def panel_of(case: Case, onto: Face = "front") -> Panel:
    """The case's table, in section."""
    return Panel(case.mounting.tilt, case.chord, case.mounting.clearance, onto)


def wall_resolution(fields: Fields) -> dict[str, float]:
    """y+ of the cells on the two faces."""
    surfaces = [fields.surface(face) for face in FACES]
    return {
        "y_plus_mean": float(np.mean([surface.mean(surface.y_plus) for surface in surfaces])),
        "y_plus_max": float(max(surface.y_plus.max() for surface in surfaces)),
    }


def run_warnings(case: Case, points: Sequence[Mapping[str, Any]]) -> list[str]:
    """Warnings about the meshes and the steadiness of some runs, from their summary entries."""
    warnings = []
    if (y_plus := max(point["y_plus_max"] for point in points)) > _GREATEST_Y_PLUS:
        warnings.append(f"y+ reaches {y_plus:.1f} on the panel, too much for h. Raise mesh.refine.")
    angle = max(point["mesh_quality"]["non_orthogonality_max"] for point in points)
    if angle > _GREATEST_NON_ORTHOGONALITY:
        warnings.append(f"Some cells are skewed by {angle:.0f} degrees. Change mesh.refine.")
    if case.mesh.refine < 0.7:
        warnings.append(f"With mesh.refine = {case.mesh.refine:g}, h may be out by 5 % or more.")
    averaged = [point for point in points if point["regime"] == "averaged"]
    if averaged and case.solver.time == "auto":
        winds = ", ".join(
            f"{point['speed']:.3g} m/s onto the {point['onto']}" for point in averaged
        )
        warnings.append(
            f"No steady state was found at {winds}. The values there are time averages."
        )
    return warnings
