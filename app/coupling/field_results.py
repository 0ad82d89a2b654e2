"""A field solution as saved results."""

from typing import Any

import meshio
import numpy as np
import pandas as pd

from pvtherm.outcome import Outcome
from pvtherm.solvers.constants import ZERO_CELSIUS
from pvtherm.solvers.fields.solution import Fields, Solution

NOTABLE_SWING = 0.02


def evidence(solution: Solution) -> dict[str, Any]:
    """The summary's keys that say how far a solution can be trusted."""
    grid, history = solution.fields.domain.whole, solution.history
    entry: dict[str, Any] = {
        "cells": len(grid.volumes),
        "regime": solution.regime,
        "balance_error": solution.fields.balance_error(),
        "mesh_quality": grid.quality(),
    }
    if "time" in history:
        return entry | {"flow_time": history["time"][-1], "uncertainty": dict(solution.uncertainty)}
    if solution.regime == "wavering":
        entry["swing"] = solution.swing
    if history:
        entry |= {"iterations": history["iteration"][-1], "residual": history["residual"][-1]}
    return entry


def wavering_note(swing: float) -> str:
    """What to say of values that are the means of a wavering iteration."""
    return (
        f"The values are the means of an iteration that wavers by up to {swing:.0%}. "
        'solver.time = "unsteady" follows such a flow through time, in minutes.'
    )


def attach(outcome: Outcome, name: str, solution: Solution) -> dict[str, Any]:
    """Add a solution's fields and history to `outcome`; return the summary keys that name them."""
    outcome.fields[f"fields/{name}"] = as_meshio(solution.fields)
    outcome.tables[f"history/{name}"] = pd.DataFrame(solution.history)
    files: dict[str, Any] = {
        "field_file": f"fields/{name}.vtu",
        "history_file": f"history/{name}.csv",
    }
    for index, (time, fields) in enumerate(solution.frames.items()):
        frame = f"fields/{name}/frame-{index:03d}"
        outcome.fields[frame] = as_meshio(fields)
        files.setdefault("series", []).append({"time": time, "file": f"{frame}.vtu"})
    return files


def as_meshio(fields: Fields) -> meshio.Mesh:
    """The cell values, in the units of the result files."""
    domain = fields.domain
    mesh, cells = domain.problem.mesh, domain.whole.cells
    data: dict[str, np.ndarray] = {
        "temperature": fields.temperature - ZERO_CELSIUS,
        "velocity": np.column_stack([fields.velocity[:, :2], fields.spanwise]).astype(np.float32),
        "pressure": fields.pressure.astype(np.float32),
    }
    if domain.problem.turbulence is not None:
        data["turbulent_viscosity"] = fields.eddy_viscosity.astype(np.float32)
    if domain.problem.solids:
        data["solid"] = (np.arange(len(cells)) >= domain.wet).astype(float)
    members = domain.whole.triangular, ~domain.whole.triangular
    blocks = zip(mesh.blocks(cells).items(), members, strict=True)
    kept = [(shape, corners, chosen) for (shape, corners), chosen in blocks if len(corners)]
    return meshio.Mesh(
        np.pad(mesh.points, ((0, 0), (0, 3 - domain.whole.dimensions))),
        [(shape, corners.astype(np.int32)) for shape, corners, _ in kept],
        cell_data={name: [x[chosen] for _, _, chosen in kept] for name, x in data.items()},
    )
