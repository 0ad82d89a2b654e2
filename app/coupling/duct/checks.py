"""What the channel and fins studies settle before solving: their air, and what to refuse."""

from pvtherm.case.schema.case import Case
from pvtherm.errors import InputError
from pvtherm.geometry.channel import channel_cells
from pvtherm.runtime.limits import MAX_CELLS, refuse_above
from pvtherm.solvers.correlations.pipe import LAMINAR_REYNOLDS, TURBULENT_REYNOLDS
from pvtherm.solvers.problems.duct.estimate import channel_of
from pvtherm.solvers.problems.duct.regime import Properties, Run, turns_turbulent
from pvtherm.solvers.properties.air import air_properties
from pvtherm.solvers.properties.altitude import pressure_at

_LEAST_PECLET = 0.05  # on the gap; below it heat is conducted out through the inlet
_AIR_RANGE = (200.0, 500.0)  # K; beyond it the air keeps its last properties


def site_air(case: Case) -> Properties:
    """The air at the site's pressure."""
    pressure = pressure_at(case.site.altitude or 0.0)
    coldest, hottest = _AIR_RANGE
    return lambda temperature: air_properties(min(max(temperature, coldest), hottest), pressure)


def check_run(case: Case, run: Run, table: str) -> list[str]:
    """Refuse a creeping flow or too large a mesh, and warn of a regime that is in doubt."""
    duct = run.first_guess()
    if duct.speed and duct.speed * duct.gap / duct.fluid.diffusivity < _LEAST_PECLET:
        raise InputError(
            f"{table}.speed: at {run.label} the flow is so slow that conduction, not the stream, "
            "carries the heat. Raise it, or leave it out for natural convection."
        )
    cells = channel_cells(channel_of(duct), case.mesh.refine * (1.5 if case.mesh.study else 1))
    refuse_above(cells, MAX_CELLS, "cells", "Lower mesh.refine.")
    if run.turbulence == "laminar" and turns_turbulent(duct):
        return [
            f'The flow would be turbulent, so {table}.turbulence = "laminar" gives too low an h.'
        ]
    reynolds = duct.reynolds(duct.speed or 0.0)
    if LAMINAR_REYNOLDS < reynolds < TURBULENT_REYNOLDS and duct.turbulent:
        return [
            f"Re is between {LAMINAR_REYNOLDS:g} and {TURBULENT_REYNOLDS:g}, where the flow may be "
            f'laminar or turbulent. k-omega SST is used; {table}.turbulence = "laminar" gives the '
            "lower bound on h."
        ]
    return []


def gathered(warnings: list[tuple[str, list[str]]]) -> list[str]:
    """State each warning of some labelled points once, naming them unless it concerns all."""
    labels: dict[str, list[str]] = {}
    for label, of_point in warnings:
        for warning in of_point:
            labels.setdefault(warning, []).append(label)
    return [
        warning if len(where) == len(warnings) else f"At {'; '.join(where)}: {warning}"
        for warning, where in labels.items()
    ]
