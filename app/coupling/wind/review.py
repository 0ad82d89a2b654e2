"""What is said of a set of solved winds: the reported row, comparisons and warnings."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import astuple
from operator import itemgetter
from typing import Any

import numpy as np

from pvtherm.case.schema.case import Case
from pvtherm.coupling.comparison import compare, wind_curves
from pvtherm.coupling.field_results import NOTABLE_SWING, wavering_note
from pvtherm.coupling.wind.checks import solved_mount
from pvtherm.coupling.wind.record import COEFFICIENTS
from pvtherm.geometry.panel import FACES
from pvtherm.outcome import Outcome
from pvtherm.solvers.problems.wind.exposure import wind_name
from pvtherm.solvers.properties.fluid import Fluid

_GREATEST_Y_PLUS = 2.0
_GREATEST_BLOCKAGE = 0.15
_GREATEST_NON_ORTHOGONALITY = 70.0  # degrees
_MOST_NAMED = 4  # runs in a warning


def with_reported_row(row: int, entry: Mapping[str, Any], outcome: Outcome) -> dict[str, Any]:
    """The entry with one row's values at its head. Its profile in `outcome` is cut to that row."""
    place = [values["row"] for values in entry["rows"]].index(row)
    led = {**entry, **entry["rows"][place]}
    if len(entry["rows"]) == 1:
        del led["row"]
    elif "uncertainty" in entry:
        names = {f"{name}_{place + 1}": name for name in COEFFICIENTS}
        led["uncertainty"] = {name: entry["uncertainty"][key] for key, name in names.items()}
        if history := entry.get("history_file", "").removesuffix(".csv"):
            outcome.tables[history] = outcome.tables[history].rename(columns=names)
    if profile := entry.get("profile_file", "").removesuffix(".csv"):
        table = outcome.tables[profile]
        outcome.tables[profile] = table[table["row"] == row].drop(columns="row")
    return led


def face_comparisons(
    case: Case, points: Sequence[Mapping[str, Any]], air_at: Callable[[float], Fluid]
) -> list[dict[str, Any]]:
    """Each face's Nu against Re, beside the correlations in the air of each run's wind speed.

    The points share a side and a yaw.
    """
    by_speed, entries = sorted(points, key=itemgetter("speed")), []
    onto, yaw = by_speed[0]["onto"], by_speed[0]["yaw"]
    speeds = [point["speed"] for point in by_speed]
    air = Fluid(*np.transpose([astuple(air_at(speed)) for speed in speeds]))  # arrays, by speed
    for face in FACES:
        role = "windward" if face == onto else "leeward"
        title = f"{face.capitalize()} face, wind onto the {onto} ({role})"
        if yaw:
            title += f", yaw {yaw:g}°"
        reynolds, nusselt = ([p[key] for p in by_speed] for key in ("reynolds", f"nusselt_{face}"))
        entry = compare(title, "Re", "Nu", reynolds, nusselt, wind_curves(case, speeds, air, face))
        entries.append(entry | {"onto": onto, "yaw": yaw, "face": face})
    return entries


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
    mount = solved_mount(case)
    section = mount.section()
    blocked = section.top if section.building else mount.rise(mount.chord)
    blockage = blocked / section.domain(case.mesh.domain)[2]
    if blockage > _GREATEST_BLOCKAGE and not (mount.deep or case.solves_ends):
        warnings.append(
            f"The panel blocks {blockage:.0%} of the meshed air's height, which speeds up the wind "
            "and raises h and the force. Remove mesh.domain for open air."
        )
    averaged = [point for point in points if point["regime"] == "averaged"]
    if averaged and case.solver.time == "auto":
        warnings.append(f"{_unsteady_at(averaged)} The values there are time averages.")
    return warnings + wavering_warnings(points, notable)


def wavering_warnings(points: Sequence[Mapping[str, Any]], notable: float) -> list[str]:
    """Name the runs whose iteration swings by more than is `notable`."""
    wavering = [point for point in points if point.get("swing", 0.0) > notable]
    if not wavering:
        return []
    swing = max(point["swing"] for point in wavering)
    return [f"{_unsteady_at(wavering)} {wavering_note(swing)}"]


def _unsteady_at(points: Sequence[Mapping[str, Any]]) -> str:
    winds = [wind_name(point["speed"], point["onto"], point["yaw"]) for point in points]
    if len(winds) > _MOST_NAMED:
        winds[_MOST_NAMED:] = [f"and {len(winds) - _MOST_NAMED} more"]
    return f"No steady state was found at {', '.join(winds)}."
