"""What the channel and fins studies share in solving and saving a flow between plates."""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from pvtherm.case.schema.case import Case
from pvtherm.coupling.comparison import Curve
from pvtherm.coupling.duct.checks import gathered
from pvtherm.coupling.field_results import NOTABLE_SWING, attach, evidence, wavering_note
from pvtherm.coupling.numerics import control_of, refinements
from pvtherm.geometry.channel import PLATES
from pvtherm.outcome import Outcome
from pvtherm.solvers import pulse
from pvtherm.solvers.constants import ZERO_CELSIUS
from pvtherm.solvers.errors import ConvergenceError
from pvtherm.solvers.fields.solution import Solution
from pvtherm.solvers.problems.duct.duct import Duct
from pvtherm.solvers.problems.duct.estimate import channel_of
from pvtherm.solvers.problems.duct.problem import solve_channel
from pvtherm.solvers.problems.duct.reading import Reading, read_channel
from pvtherm.solvers.problems.duct.regime import Run

_PROPERTY_DRIFT = 0.01
_MOST_PASSES = 8
_GREATEST_Y_PLUS = 2.0
_BOUSSINESQ = 0.2  # greatest relative change of density


class Solved(NamedTuple):
    """A solution and what it says."""

    solution: Solution
    reading: Reading


def solve_on(
    case: Case, duct: Duct, refine: float, start: Solved | None = None, rough: bool = False
) -> Solved:
    """Solve a duct as it stands. A `rough` answer may waver by any amount."""
    control = control_of(case.solver)
    if rough:
        control = replace(control, swing=math.inf)
    fields = start.solution.fields if start else None
    solution = solve_channel(duct, refine, control, fields)
    return Solved(solution, read_channel(duct, solution.fields))


def solve_run(case: Case, run: Run, start: Solved | None = None) -> Solved:
    """Solve, and again until the properties are those of the solved film temperature.

    A flow that wavers widely is followed through time only once they have settled.
    """
    duct = run.at_film(start.reading.wall_excess) if start else run.first_guess()
    for _ in range(_MOST_PASSES):
        alike = start is not None and start.reading.duct.turbulent == duct.turbulent
        start = solve_on(case, duct, case.mesh.refine, start if alike else None, rough=True)
        better = run.at_film(start.reading.wall_excess, abs(start.reading.speed))
        better = replace(better, turbulent=better.turbulent or duct.turbulent)
        if better.turbulent == duct.turbulent and _property_drift(duct, better) < _PROPERTY_DRIFT:
            wide = start.solution.swing > control_of(case.solver).swing
            return solve_on(case, duct, case.mesh.refine, start) if wide else start
        duct = better
    raise ConvergenceError("the fluid's properties did not settle. Use less heat, or more flow.")


def on_each_mesh(case: Case, solved: Solved) -> dict[float, Solved]:
    """A solved duct at each refinement of the case's mesh study, from coarse to fine."""
    duct = solved.reading.duct
    return {
        refine: solved if refine == case.mesh.refine else solve_on(case, duct, refine, solved)
        for refine in refinements(case.mesh)
    }


@contextmanager
def solving(label: str) -> Iterator[None]:
    """Name a point in the block's progress reports, and in any failure to converge."""
    try:
        with pulse.about(label):
            yield
    except ConvergenceError as error:
        raise ConvergenceError(f"at {label}, {error}") from error


def merged(parts: Sequence[Outcome], warnings: list[str]) -> Outcome:
    """The files of all the points, and their warnings after those that are given."""
    labelled = [(part.summary["label"], part.warnings) for part in parts]
    outcome = Outcome(warnings=warnings + gathered(labelled))
    for part in parts:
        outcome.fields |= part.fields
        outcome.tables |= part.tables
    return outcome


def _property_drift(old: Duct, new: Duct) -> float:
    names = ["kinematic_viscosity", "conductivity"]
    if old.tilt is not None:
        names.append("expansion")
    pairs = [(getattr(old.fluid, name), getattr(new.fluid, name)) for name in names]
    return float(max(abs(a - b) / max(abs(a), abs(b), 1e-300) for a, b in pairs))


def run_entry(solved: Solved) -> dict[str, Any]:
    """The summary's keys that describe the solve."""
    duct = solved.reading.duct
    entry = {"model": "sst" if duct.turbulent else "laminar", "prandtl": duct.fluid.prandtl}
    if duct.turbulent:
        walls = solved.reading.walls.values()
        entry["y_plus_mean"] = max(solved.reading.mean(wall.y_plus) for wall in walls)
    return entry | evidence(solved.solution)


def save_run(outcome: Outcome, name: str, solved: Solved) -> dict[str, Any]:
    """Add a run's fields and profiles to `outcome`; return the summary keys that name them."""
    outcome.tables[f"profiles/{name}"] = _profile(solved.reading)
    shape = channel_of(solved.reading.duct)
    start = -min(shape.lead, shape.length / 20) if shape.blunt else 0.0
    return attach(outcome, name, solved.solution) | {
        "profile_file": f"profiles/{name}.csv",
        "frame": [start, shape.length, -sum(shape.lower), shape.gap + sum(shape.upper)],
    }


def _profile(reading: Reading) -> pd.DataFrame:
    duct, walls = reading.duct, reading.walls
    columns = {"position": reading.x, "temp_bulk": reading.temp_bulk - ZERO_CELSIUS}
    columns |= {f"temp_{plate}": walls[plate].temperature - ZERO_CELSIUS for plate in PLATES}
    for plate in PLATES:
        nusselt = reading.local_nusselt(plate)
        columns[f"nusselt_{plate}"] = nusselt if plate in duct.heated else nusselt * np.nan
    columns |= {f"heat_flux_{plate}": walls[plate].heat_flux for plate in PLATES}
    columns["pressure"] = reading.pressure
    for plate in PLATES:
        columns[f"friction_{plate}"] = 4 * walls[plate].shear[:, 0] / reading.dynamic_pressure
    return pd.DataFrame(columns)


def run_warnings(case: Case, solved: Solved) -> list[str]:
    """Warnings about one solve."""
    reading, entry, warnings = solved.reading, run_entry(solved), []
    duct = reading.duct
    if entry.get("y_plus_mean", 0.0) > _GREATEST_Y_PLUS:
        warnings.append("y+ is over 2 on the plates, too much for h. Raise mesh.refine.")
    if case.mesh.refine < 0.5:
        warnings.append(f"With mesh.refine = {case.mesh.refine:g}, h may be out by 3 % or more.")
    if entry["regime"] == "averaged" and case.solver.time == "auto":
        warnings.append("No steady state was found. The values are time averages.")
    if entry.get("swing", 0.0) > NOTABLE_SWING:
        warnings.append(f"No steady state was found. {wavering_note(entry['swing'])}")
    if duct.turbulent and duct.tilt is not None:
        warnings.append(
            "This flow with buoyancy is transitional or turbulent. k-omega SST does not predict "
            "where it turns so, and h is less certain than in laminar flow."
        )
    spread = abs(duct.fluid.expansion) * np.ptp(solved.solution.fields.temperature)
    if spread > _BOUSSINESQ:
        warnings.append(
            f"The density varies by over {_BOUSSINESQ:.0%}, beyond the Boussinesq approximation "
            "and constant properties. Take the result as a rough one."
        )
    return warnings


def curves_of(points: Sequence[Mapping[str, Any]]) -> list[Curve]:
    """The correlations that lead, or are in range, at any of these points."""
    tables = [{entry["name"]: entry for entry in point["correlations"]} for point in points]
    leading = {next(iter(table)) for table in tables}
    curves = []
    for name, entry in {name: e for table in tables for name, e in table.items()}.items():
        entries = [table.get(name, {"nusselt": np.nan, "in_range": False}) for table in tables]
        values, holds = ([each[key] for each in entries] for key in ("nusselt", "in_range"))
        if any(holds) or name in leading:
            curves.append(Curve(name, values, entry["range"], holds))
    return curves


def field_detail(points: Sequence[Mapping[str, Any]]) -> str:
    """How these points were solved, for the summary's sources."""
    names = {"laminar": "laminar", "sst": "k-omega SST"}
    models = " and ".join(dict.fromkeys(names[point["model"]] for point in points))
    return f"2D {models} flow, with properties at the film temperature; temperature solved by FiPy"
