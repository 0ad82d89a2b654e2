"""What the wind study and the energy balance's field runs share."""

import math
from collections.abc import Callable, Mapping, Sequence
from itertools import product
from operator import itemgetter
from typing import Any

import numpy as np
import pandas as pd

from pvtherm.case.schema.case import Case
from pvtherm.coupling.comparison import Curve, compare, wind_curves
from pvtherm.coupling.field_results import NOTABLE_SWING, attach, evidence, wavering_note
from pvtherm.geometry.panel import FACES
from pvtherm.geometry.section.shape import Section
from pvtherm.outcome import Outcome
from pvtherm.solvers.constants import ZERO_CELSIUS
from pvtherm.solvers.fields.solution import Fields, Solution
from pvtherm.solvers.problems.wind.exposure import Exposure, wind_name
from pvtherm.solvers.problems.wind.problem import dynamic_pressure
from pvtherm.solvers.properties.fluid import Fluid

COEFFICIENTS = ("h_front", "h_back", "normal_force")
_GREATEST_Y_PLUS = 2.0
_GREATEST_BLOCKAGE = 0.15
_GREATEST_NON_ORTHOGONALITY = 70.0  # degrees
_MOST_NAMED = 4  # runs in a warning


def run_entry(section: Section, exposure: Exposure, solution: Solution) -> dict[str, Any]:
    """One run's entry in a summary, with its rows from upwind, and none yet chosen to lead it."""
    air, panel, fields = exposure.air, section.panels[0], solution.fields
    entry: dict[str, Any] = {"speed": exposure.wind.speed, "onto": panel.onto, "yaw": exposure.yaw}
    entry["reynolds"] = exposure.wind.speed * panel.chord / air.kinematic_viscosity
    entry["rows"], surfaces = [], []
    for place, number in enumerate(section.rows):
        row = {name: solution.values[section.boundary(name, place)] for name in COEFFICIENTS}
        row |= {f"nusselt_{f}": row[f"h_{f}"] * panel.chord / air.conductivity for f in FACES}
        entry["rows"].append({"row": number} | row)
        surfaces += [fields.surface(section.boundary(face, place)) for face in FACES]
    entry["y_plus_mean"] = np.mean([surface.mean(surface.y_plus) for surface in surfaces])
    entry["y_plus_max"] = max(surface.y_plus.max() for surface in surfaces)
    return entry | evidence(solution)


def led_by(row: int, entry: Mapping[str, Any], outcome: Outcome) -> dict[str, Any]:
    """The entry with one row's values at its head. Its profile in `outcome` is cut to that row."""
    place = [own["row"] for own in entry["rows"]].index(row)
    led = {**entry, **entry["rows"][place]}
    if len(entry["rows"]) == 1:
        del led["row"]
    elif "uncertainty" in entry:
        names = {f"{name}_{place + 1}": name for name in COEFFICIENTS}
        led["uncertainty"] = {name: entry["uncertainty"][own] for own, name in names.items()}
        if history := entry.get("history_file", "").removesuffix(".csv"):
            outcome.tables[history] = outcome.tables[history].rename(columns=names)
    if profile := entry.get("profile_file", "").removesuffix(".csv"):
        table = outcome.tables[profile]
        outcome.tables[profile] = table[table["row"] == row].drop(columns="row")
    return led


def run_name(onto: str, speed: str, yaw: float) -> str:
    """The name of a run's files."""
    return f"{onto}-{speed}" + f"-yaw{yaw:.12g}" * bool(yaw)


def save_run(
    outcome: Outcome, name: str, section: Section, exposure: Exposure, solution: Solution
) -> dict[str, Any]:
    """Add a run's fields and profiles to `outcome`; return the summary keys that name them."""
    outcome.tables[f"profiles/{name}"] = _profiles(section, exposure, solution.fields)
    files = attach(outcome, name, solution) | {"profile_file": f"profiles/{name}.csv"}
    return files | {"frame": _frame(section)}


def _frame(section: Section) -> list[float]:
    """The window that shows the panels, and any obstacles or slope that can share their picture."""
    first, last, (xs, ys) = section.panels[0], section.panels[-1], section.corners.T
    reach = first.chord
    if section.roof and section.building:
        slope = np.array([section.roof.start, section.roof.end])
        (left, low), (right, high), margin = (
            slope.min(axis=0),
            slope.max(axis=0),
            0.15 * math.dist(*slope),
        )
        return [left - margin, right + 2 * margin, max(low - margin, 0.0), high + 2 * margin]
    near = (xs > first.x - 4 * reach) & (xs < last.x + 4 * reach)
    left = min(first.x - reach, xs[near].min() - reach / 4)
    right = max(last.x + 1.6 * reach, xs[near].max() + reach / 4)
    if section.period:
        left, right = (
            max(section.domain()[0], left - reach),
            min(section.domain()[1], right + reach),
        )
    low = max(0.0, min(first.clearance, ys[near].min()) - reach)
    return [left, right, low, max(first.top, ys[near].max()) + reach / (2 - section.is_array)]


def _profiles(section: Section, exposure: Exposure, fields: Fields) -> pd.DataFrame:
    tables = []
    for (place, panel), face in product(enumerate(section.panels), FACES):
        surface = fields.surface(section.boundary(face, place))
        excess = surface.temperature - exposure.temp_air
        columns = {
            "row": section.rows[place],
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
    case: Case, points: Sequence[Mapping[str, Any]], air_at: Callable[[float], Fluid]
) -> list[dict[str, Any]]:
    """Each face's Nu against Re, beside the correlations in the air of each run's wind speed.

    The points share a side and a yaw.
    """
    own, entries = sorted(points, key=itemgetter("speed")), []
    onto, yaw = own[0]["onto"], own[0]["yaw"]
    for face in FACES:
        each = [wind_curves(case, point["speed"], air_at(point["speed"]), face) for point in own]
        curves = [_joined(same) for same in zip(*each, strict=True)]
        role = "windward" if face == onto else "leeward"
        title = f"{face.capitalize()} face, wind onto the {onto} ({role})"
        title += f", yaw {yaw:g}°" * bool(yaw)
        reynolds, nusselt = ([p[key] for p in own] for key in ("reynolds", f"nusselt_{face}"))
        entry = compare(title, "Re", "Nu", reynolds, nusselt, curves)
        entries.append(entry | {"onto": onto, "yaw": yaw, "face": face})
    return entries


def _joined(parts: Sequence[Curve]) -> Curve:
    values = np.ravel([np.asarray(part.values) for part in parts])
    in_range = np.ravel([np.asarray(part.in_range) for part in parts])
    return Curve(parts[0].name, values, parts[0].range, in_range)


def run_warnings(
    case: Case, points: Sequence[Mapping[str, Any]], notable: float = NOTABLE_SWING
) -> list[str]:
    """Warnings about the meshes and the steadiness of some runs, from their summary entries.

    A swing under `notable` is let pass.
    """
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
    section = case.mount.section()
    blocked = section.top if section.building else case.mount.rise(case.mount.chord)
    blockage = blocked / section.domain(case.mesh.domain)[2]
    if blockage > _GREATEST_BLOCKAGE and not case.mount.deep:
        warnings.append(
            f"The panel blocks {blockage:.0%} of the meshed air's height, which speeds up the wind "
            "and raises h and the force. Remove mesh.domain for open air."
        )
    averaged = [point for point in points if point["regime"] == "averaged"]
    if averaged and case.solver.time == "auto":
        warnings.append(f"{_unsteady_at(averaged)} The values there are time averages.")
    if wavering := [point for point in points if point.get("swing", 0.0) > notable]:
        swing = max(point["swing"] for point in wavering)
        warnings.append(f"{_unsteady_at(wavering)} {wavering_note(swing)}")
    return warnings


def _unsteady_at(points: Sequence[Mapping[str, Any]]) -> str:
    winds = [wind_name(point["speed"], point["onto"], point["yaw"]) for point in points]
    more = f", and {len(winds) - _MOST_NAMED} more" * (len(winds) > _MOST_NAMED)
    return f"No steady state was found at {', '.join(winds[:_MOST_NAMED])}{more}."
