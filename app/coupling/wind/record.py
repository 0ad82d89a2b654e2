"""One solved wind as saved results: its entry in a summary, its fields and its profiles."""

import math
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from pvtherm.coupling.field_results import attach, evidence
from pvtherm.geometry.panel import FACES
from pvtherm.geometry.section.shape import Section
from pvtherm.outcome import Outcome
from pvtherm.solvers.constants import ZERO_CELSIUS
from pvtherm.solvers.fields.solution import Fields, Solution, Surface
from pvtherm.solvers.problems.wind.exposure import Exposure
from pvtherm.solvers.problems.wind.problem import dynamic_pressure

COEFFICIENTS = ("h_front", "h_back", "normal_force")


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


def run_name(onto: str, speed: str, yaw: float) -> str:
    """The name of a run's files."""
    return f"{onto}-{speed}-yaw{yaw:.12g}" if yaw else f"{onto}-{speed}"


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
    chord = first.chord
    if section.roof and section.building:
        slope = np.array([section.roof.start, section.roof.end])
        (left, low), (right, high) = slope.min(axis=0), slope.max(axis=0)
        margin = 0.15 * math.dist(*slope)
        return [left - margin, right + 2 * margin, max(low - margin, 0.0), high + 2 * margin]
    near = (xs > first.x - 4 * chord) & (xs < last.x + 4 * chord)
    left = min(first.x - chord, xs[near].min() - chord / 4)
    right = max(last.x + 1.6 * chord, xs[near].max() + chord / 4)
    if section.period:
        left = max(section.domain()[0], left - chord)
        right = min(section.domain()[1], right + chord)
    low = max(0.0, min(first.clearance, ys[near].min()) - chord)
    above = chord if section.is_array else chord / 2
    return [left, right, low, max(first.top, ys[near].max()) + above]


def _profiles(section: Section, exposure: Exposure, fields: Fields) -> pd.DataFrame:
    tables = []
    for (place, panel), face in product(enumerate(section.panels), FACES):
        surface = _middle(fields.surface(section.boundary(face, place)))
        excess = surface.temperature - exposure.temp_air
        columns = {
            "row": section.rows[place],
            "face": face,
            "position": (surface.centres[:, :2] - panel.at(0)) @ panel.along,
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


def _middle(surface: Surface) -> Surface:
    """The faces of a swept mesh's layer that starts at z = 0; all those of a plane mesh."""
    if surface.centres.shape[1] == 2:
        return surface
    z = surface.centres[:, 2]
    return surface.part(np.flatnonzero(z == z[z > 0].min()))
