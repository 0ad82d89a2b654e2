"""What the wind study and the energy balance's field runs share."""

from collections.abc import Callable, Mapping, Sequence
from operator import itemgetter
from typing import Any

import numpy as np
import pandas as pd

from pvtherm.case.schema.case import Case
from pvtherm.coupling.comparison import Curve, compare, wind_curves
from pvtherm.coupling.field_results import NOTABLE_SWING, attach, evidence, wavering_note
from pvtherm.geometry.panel import FACES, Panel
from pvtherm.geometry.section.shape import Section
from pvtherm.outcome import Outcome
from pvtherm.solvers.constants import ZERO_CELSIUS
from pvtherm.solvers.fields.solution import Fields, Solution
from pvtherm.solvers.problems.wind.problem import Exposure, dynamic_pressure
from pvtherm.solvers.properties.fluid import Fluid

_GREATEST_Y_PLUS = 2.0
_GREATEST_BLOCKAGE = 0.15
_GREATEST_NON_ORTHOGONALITY = 70.0  # degrees


def run_entry(panel: Panel, exposure: Exposure, solution: Solution) -> dict[str, Any]:
    """One run's entry in a summary."""
    air, surfaces = exposure.air, [solution.fields.surface(face) for face in FACES]
    entry: dict[str, Any] = {"speed": exposure.wind.speed, "onto": panel.onto, **solution.values}
    entry["reynolds"] = exposure.wind.speed * panel.chord / air.kinematic_viscosity
    for face in FACES:
        entry[f"nusselt_{face}"] = entry[f"h_{face}"] * panel.chord / air.conductivity
    entry["y_plus_mean"] = np.mean([surface.mean(surface.y_plus) for surface in surfaces])
    entry["y_plus_max"] = max(surface.y_plus.max() for surface in surfaces)
    return entry | evidence(solution)


def save_run(
    outcome: Outcome, name: str, section: Section, exposure: Exposure, solution: Solution
) -> dict[str, Any]:
    """Add a run's fields and profiles to `outcome`; return the summary keys that name them."""
    (panel,) = section.panels
    outcome.tables[f"profiles/{name}"] = _profile(panel, exposure, solution.fields)
    reach, (xs, ys) = panel.chord, section.corners.T
    near = np.abs(xs) < 4 * reach  # obstacles that can share a picture with the panel
    left, right = (
        min(-reach, xs[near].min() - reach / 4),
        max(1.6 * reach, xs[near].max() + reach / 4),
    )
    low, high = (
        max(0.0, min(panel.clearance, ys[near].min()) - reach),
        max(panel.top, ys[near].max()),
    )
    return attach(outcome, name, solution) | {
        "profile_file": f"profiles/{name}.csv",
        "frame": [left, right, low, high + reach / 2],
    }


def _profile(panel: Panel, exposure: Exposure, fields: Fields) -> pd.DataFrame:
    tables = []
    for face in FACES:
        surface = fields.surface(face)
        excess = surface.temperature - exposure.temp_air
        columns = {
            "face": face,
            "position": (surface.centres - panel.at(0)) @ panel.along,
            "x": surface.centres[:, 0],
            "y": surface.centres[:, 1],
            "h": surface.heat_flux / np.where(excess == 0, np.nan, excess),
            "temperature": surface.temperature - ZERO_CELSIUS,
            "heat_flux": surface.heat_flux,
            "pressure_coefficient": surface.pressure / dynamic_pressure(panel, exposure),
            "y_plus": surface.y_plus,
        }
        tables.append(pd.DataFrame(columns).sort_values("position"))
    return pd.concat(tables, ignore_index=True)


def face_comparisons(
    case: Case, points: Sequence[Mapping[str, Any]], onto: str, air_at: Callable[[float], Fluid]
) -> list[dict[str, Any]]:
    """Each face's Nu against Re, beside the correlations in the air of each run's wind speed."""
    own = sorted((point for point in points if point["onto"] == onto), key=itemgetter("speed"))
    entries = []
    for face in FACES:
        each = [wind_curves(case, point["speed"], air_at(point["speed"]), face) for point in own]
        curves = [_joined(same) for same in zip(*each, strict=True)]
        role = "windward" if face == onto else "leeward"
        title = f"{face.capitalize()} face, wind onto the {onto} ({role})"
        reynolds, nusselt = ([p[key] for p in own] for key in ("reynolds", f"nusselt_{face}"))
        entry = compare(title, "Re", "Nu", reynolds, nusselt, curves)
        entries.append(entry | {"onto": onto, "face": face})
    return entries


def _joined(parts: Sequence[Curve]) -> Curve:
    values = np.ravel([np.asarray(part.values) for part in parts])
    in_range = np.ravel([np.asarray(part.in_range) for part in parts])
    return Curve(parts[0].name, values, parts[0].range, in_range)


def run_warnings(case: Case, points: Sequence[Mapping[str, Any]]) -> list[str]:
    """Warnings about the meshes and the steadiness of some runs, from their summary entries."""
    warnings = []
    if (y_plus := max(point["y_plus_max"] for point in points)) > _GREATEST_Y_PLUS:
        warnings.append(f"y+ reaches {y_plus:.1f} on the panel, too much for h. Raise mesh.refine.")
    angle = max(point["mesh_quality"]["non_orthogonality_max"] for point in points)
    if angle > _GREATEST_NON_ORTHOGONALITY:
        warnings.append(f"Some cells are skewed by {angle:.0f} degrees. Change mesh.refine.")
    if case.mesh.refine < 0.7:
        error = "5 %" if case.mesh.refine >= 0.5 else "10 %"
        warnings.append(
            f"With mesh.refine = {case.mesh.refine:g}, the leeward h may be out by {error} or more."
        )
    blockage = case.mount.rise(case.mount.chord) / case.mount.section().domain(case.mesh.domain)[2]
    if blockage > _GREATEST_BLOCKAGE:
        warnings.append(
            f"The panel blocks {blockage:.0%} of the meshed air's height, which speeds up the wind "
            "and raises h and the force. Remove mesh.domain for open air."
        )
    averaged = [point for point in points if point["regime"] == "averaged"]
    if averaged and case.solver.time == "auto":
        warnings.append(f"{_unsteady_at(averaged)} The values there are time averages.")
    if wavering := [point for point in points if point.get("swing", 0.0) > NOTABLE_SWING]:
        swing = max(point["swing"] for point in wavering)
        warnings.append(f"{_unsteady_at(wavering)} {wavering_note(swing)}")
    return warnings


def _unsteady_at(points: Sequence[Mapping[str, Any]]) -> str:
    winds = ", ".join(f"{point['speed']:.3g} m/s onto the {point['onto']}" for point in points)
    return f"No steady state was found at {winds}."
