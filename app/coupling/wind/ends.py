"""Whether a wind study is solved with its ends, and how finely."""

import os
from dataclasses import replace

from pvtherm.case.schema.case import Case
from pvtherm.errors import InputError
from pvtherm.geometry.panel import Face
from pvtherm.geometry.section.finite import planes
from pvtherm.geometry.section.shape import Section
from pvtherm.runtime.limits import MAX_CELLS
from pvtherm.solvers.fields.control import Control

COARSENING = 0.4  # the refinement of a swept mesh, over that of the section alone
# The most cells of a section with its insides, at that refinement.
_IN_OPEN, _PER_ROW, _PER_CORNER = 2000, 3500, 500
_BYTES_PER_CELL = 6000


def solved_section(case: Case, onto: Face = "front") -> Section:
    """The section of a wind study, with its ends if it is solved in three dimensions."""
    return case.mount.finite_section(onto) if case.solves_ends else case.mount.section(onto)


def control_with_ends(control: Control) -> Control:
    """A swept mesh errs by more than a tighter solve would gain, and its wake is apt to flap.

    The h of a stalled gap creeps for hundreds of iterations, by amounts that cool nothing.
    """
    floors = {"h_front": 5.0, "h_back": 5.0}
    return replace(control, residual=3e-4, drift=5e-3, swing=0.3, floors=floors)


def cells_with_ends(case: Case, refine: float) -> float:
    """About the most cells that any wind of the case needs, at a `mesh.refine`."""
    section = case.mount.finite_section()
    corners = len(section.building) + sum(len(body.points) for body in section.polygons)
    in_section = _IN_OPEN + _PER_ROW * len(section.panels) + _PER_CORNER * corners
    layers = len(planes(section, COARSENING * refine, half=not any(case.wind.yaw))) - 1
    return in_section * max(refine, refine**2) * layers


def refuse_if_too_large(case: Case, refine: float) -> None:
    """Refuse a swept mesh that would not fit in this machine's memory, before it is made."""
    cells = cells_with_ends(case, refine)
    if cells > min(MAX_CELLS, _memory() / _BYTES_PER_CELL):
        raise InputError(
            f"With its ends this case needs about {cells:,.0f} cells and "
            f"{cells * _BYTES_PER_CELL / 1e9:,.1f} GB of memory, and the limit is {MAX_CELLS:,} "
            "cells or this machine's memory. Lower mesh.refine, or solve it with OpenFOAM on a "
            "larger machine: pvtherm export openfoam."
        )


def most_at_once(case: Case, refine: float) -> int:
    """How many winds can be solved side by side in this machine's memory."""
    return max(int(min(_memory() / _BYTES_PER_CELL / cells_with_ends(case, refine), MAX_CELLS)), 1)


def _memory() -> float:
    """Bytes; without end where the system does not tell."""
    try:
        return os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    except (AttributeError, ValueError, OSError):
        return float("inf")
