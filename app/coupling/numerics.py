"""The case's [solver] and [mesh] tables, as every field study takes them."""

from collections.abc import Mapping, Sequence
from typing import Any

from pvtherm.case.schema.numerics import Mesh, Solver
from pvtherm.solvers.fields.control import Control
from pvtherm.solvers.richardson import grid_convergence

MESH_RATIO = 1.5


def control_of(solver: Solver) -> Control:
    """The case's [solver] table, as the solver takes it."""
    return Control(
        mode=solver.time,
        iterations=solver.max_iterations,
        courant=solver.courant,
        precision=solver.precision,
        duration=solver.duration,
        frames=solver.frames,
        turbulent_prandtl=solver.turbulent_prandtl,
    )


def refinements(mesh: Mesh) -> list[float]:
    """The meshes to solve on, from coarse to fine. The case's own is always the middle one."""
    powers = (-1, 0, 1) if mesh.study else (0,)
    return [mesh.refine * MESH_RATIO**power for power in powers]


def mesh_study(
    entries: Sequence[Mapping[str, Any]], names: Sequence[str], floors: Mapping[str, float]
) -> dict[str, Any]:
    """The "mesh_study" of one point, from its summary entries on the three `refinements`."""
    quantities = {}
    for name in names:
        values = [entry[name] for entry in entries]
        found = grid_convergence(values, MESH_RATIO, floors.get(name, 0.0))
        quantities[name] = {
            "values": values,
            "order": found.order,
            "extrapolated": found.extrapolated,
            "gci": found.indices[1],
            "gci_fine": found.indices[2],
        }
    return {"cells": [entry["cells"] for entry in entries], "quantities": quantities}
