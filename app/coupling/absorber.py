"""An absorber's resistance, from the field across it."""

from dataclasses import asdict
from typing import Any

from pvtherm.coupling.packed import pack, unpack
from pvtherm.outcome import Outcome
from pvtherm.runtime.context import Context
from pvtherm.runtime.limits import MAX_CELLS, refuse_above
from pvtherm.solvers.absorber import Absorber
from pvtherm.solvers.properties.solids import Laminate

FIELD = "fields/absorber"
_MOST_CELLS_AT_DEFAULT = 20_000


def solved_absorber(
    absorber: Absorber, laminate: Laminate, film: float, refine: float, context: Context
) -> Outcome:
    """The FIELD, and its "sheet_resistance": what the layers and the film leave of the whole."""
    refuse_above(_MOST_CELLS_AT_DEFAULT * refine**2, MAX_CELLS, "cells", "Lower mesh.refine.")

    def compute() -> dict[str, Any]:
        from pvtherm.coupling.field_results import as_meshio
        from pvtherm.solvers.problems.absorber import solve_absorber

        with context.progress("Field of the absorber"):
            solution = solve_absorber(absorber, laminate, film, refine)
        plain = laminate.resistance_back + absorber.bond_resistance + 1 / (film * absorber.wetted)
        field = as_meshio(solution.fields)
        x, y = field.points[:, :2].T
        summary = {
            "sheet_resistance": max(solution.values["resistance"] - plain, 0.0),
            "cells": len(solution.fields.volumes),
            "frame": [float(edge) for edge in (x.min(), x.max(), y.min(), y.max())],
        }
        return pack(Outcome(summary, fields={FIELD: field}))

    inputs = [asdict(absorber), asdict(laminate), film, refine]
    return unpack(context.cache(__name__).cached("absorber", inputs, compute))
