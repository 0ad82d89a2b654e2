"""The coolers' convection laws, from field runs between parallel plates.

Each law is its passage's published one, which has the right limits, times the ratio of the field
runs to it. The ratio is interpolated between the runs, so that the law passes through every one
of them, and is constant beyond them.
"""

import math
from typing import Any

import numpy as np
from scipy.interpolate import PchipInterpolator

from pvtherm.case.schema.case import Case
from pvtherm.runtime.context import Context
from pvtherm.runtime.limits import MAX_CELLS, refuse_above
from pvtherm.solvers.lumped.laws import PASSAGES, Array, Law, PassageKind, correlation_law

SOLVED_BY = "pvtherm.solvers.problems.duct.passages"
_MOST_CELLS_AT_DEFAULT = 8_000
_AIR_PRANDTL = 0.71


def field_law(kind: PassageKind, fluid_prandtl: float, case: Case, context: Context) -> Law:
    """The law of a passage. Designs whose liquids are within a factor of 3 in Pr share its runs."""
    refine = case.mesh.refine
    refuse_above(_MOST_CELLS_AT_DEFAULT * refine**2, MAX_CELLS, "cells", "Lower mesh.refine.")
    prandtl = _AIR_PRANDTL
    if kind in ("gap", "channel"):
        prandtl = 3.0 ** round(math.log(fluid_prandtl, 3))

    def compute() -> dict[str, Any]:
        from pvtherm.solvers.problems.duct.passages import passage_curve

        with context.progress(f"Fields of the {kind} passage"):
            return passage_curve(kind, prandtl, refine)._asdict()

    runs = context.cache(SOLVED_BY).cached("passage", [kind, prandtl, refine], compute)
    x = np.array(runs["x"])
    solved = correlation_law(kind, prandtl)
    ratio = np.array(runs["nusselt"]) / solved.nusselt(x)
    curve = PchipInterpolator(np.log(x), ratio)
    shape = correlation_law(kind, fluid_prandtl).nusselt

    def nusselt(values: Array) -> Array:
        return shape(values) * curve(np.log(np.clip(values, x[0], x[-1])))

    count = "1 laminar field run" if runs["runs"] == 1 else f"{runs['runs']} laminar field runs"
    detail = (
        f"{count} between parallel plates at Pr {prandtl:g}, for {PASSAGES[kind].symbol} "
        f"{x[0]:.2g} to {x[-1]:.0f}, and developed flow below; {ratio.min():.2f} to "
        f"{ratio.max():.2f} times {solved.detail.partition(' (')[0]}"
    )
    return Law(nusselt, (0.0, float(x[-1])), "field", detail)
