"""How finely rows are solved with their ends, and whether that fits in memory."""

import os
from dataclasses import replace

import numpy as np

from pvtherm.case.schema.case import Case
from pvtherm.errors import InputError
from pvtherm.geometry.panel import Face
from pvtherm.geometry.section.finite import COARSEST_SECTION, planes
from pvtherm.geometry.section.shape import Section
from pvtherm.runtime.limits import MAX_CELLS
from pvtherm.solvers.fields.control import Control

COARSENING = 0.4  # the refinement of a swept mesh, over that of the section alone
# The most cells of a section with its insides, at that refinement.
_IN_OPEN, _PER_ROW, _PER_CORNER = 2000, 3500, 500
_BYTES_PER_CELL = 6000
_LAW_COARSENING, _COARSEST_LAW = 0.3, 0.1  # a law needs only ratios, in which errors cancel
_ROUNDING = 0.05  # of a chord, as people state it
_MOST_UP, _MOST_ALONG = 12, 60  # modules; a larger table is reported in so many parts


def solved_section(case: Case, onto: Face = "front") -> Section:
    """The section of a wind study, with its ends if it is solved in three dimensions."""
    return case.mount.finite_section(onto) if case.solves_ends else case.mount.section(onto)


def swept_mesh_of(case: Case, refine: float) -> tuple[Section, float, bool]:
    """A wind study's section, its swept mesh's refinement, and whether half of that will do."""
    return case.mount.finite_section(), COARSENING * refine, not any(case.wind.yaw)


def control_with_ends(control: Control) -> Control:
    """A swept mesh errs by more than a tighter solve would gain, and its wake is apt to flap.

    The h of a stalled gap creeps for hundreds of iterations, by amounts that cool nothing.
    """
    floors = {"h_front": 5.0, "h_back": 5.0}
    return replace(control, residual=7e-4, drift=5e-3, swing=0.3, search=300, floors=floors)


def assumed_ends(case: Case) -> list[str]:
    """The sizes of an array and of its building that the case does not give."""
    section = case.mount.finite_section()
    if section.building and None in (case.mount.length, case.roof.width):
        return [
            f"The array is taken to be {section.length:g} m long, in the middle of a house of "
            f"{section.width:g} m from gable to gable (mounting.length, roof.width)."
        ]
    return []


def law_refinement(case: Case) -> float:
    """Of the swept meshes behind a law. They are finer than usual only if 3D is asked for."""
    refine = case.mesh.refine if case.solver.dimensions == 3 else min(case.mesh.refine, 1.0)
    return max(_LAW_COARSENING * refine, _COARSEST_LAW)


def module_counts(case: Case) -> tuple[int, int]:
    """The modules up a table and along it, in portrait unless landscape fits its chord better."""
    module, chord, length = case.module, case.mount.chord, case.mount.finite_section().length
    assert length is not None

    def misfit(side: float) -> float:
        return abs(1 - max(round(chord / side), 1) * side / chord)

    up, along = module.length, module.width
    if misfit(up) > misfit(along) + _ROUNDING:
        up, along = along, up
    counts = np.clip([round(chord / up), round(length / along)], 1, [_MOST_UP, _MOST_ALONG])
    return int(counts[0]), int(counts[1])


def swept_cells(section: Section, refine: float, half: bool = False) -> float:
    """About the most cells of a `finite_mesh`."""
    corners = len(section.building) + sum(len(body.points) for body in section.polygons)
    in_section = _IN_OPEN + _PER_ROW * len(section.panels) + _PER_CORNER * corners
    finer = max(refine, COARSEST_SECTION) / COARSENING
    return in_section * max(finer, finer**2) * (len(planes(section, refine, half)) - 1)


def refuse_if_too_large(section: Section, refine: float, half: bool = False) -> None:
    """Refuse a swept mesh that would not fit in this machine's memory, before it is made."""
    cells = swept_cells(section, refine, half)
    if cells > min(MAX_CELLS, _memory() / _BYTES_PER_CELL):
        raise InputError(
            f"With its ends this case needs about {cells:,.0f} cells and "
            f"{cells * _BYTES_PER_CELL / 1e9:,.1f} GB of memory, and the limit is {MAX_CELLS:,} "
            "cells or this machine's memory. Lower mesh.refine, set solver.dimensions = 2, or "
            "solve it with OpenFOAM on a larger machine: pvtherm export openfoam."
        )


def most_at_once(section: Section, refine: float, half: bool = False) -> int:
    """How many winds can be solved side by side in this machine's memory."""
    fitting = _memory() / _BYTES_PER_CELL / swept_cells(section, refine, half)
    return max(int(min(fitting, MAX_CELLS)), 1)


def _memory() -> float:
    """Bytes; without end where the system does not tell."""
    try:
        return os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    except (AttributeError, ValueError, OSError):
        return float("inf")
