"""The mesh of rows that have ends: their section, swept along them. The middle is at z = 0."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from pvtherm.geometry.mesh import Floats
from pvtherm.geometry.section.mesh import section_mesh
from pvtherm.geometry.section.shape import BUILDING, Section
from pvtherm.geometry.swept import SweptMesh, sweep

# The layers' depth at a refinement of 1: at an end, and its growth for each metre from there.
_AT_PANEL = 0.3  # in the panel's thickness
_AT_GABLE = 0.015  # in the building's height
_GROWTH = 0.2
COARSEST_SECTION = 0.25  # refinement of the section, below which the iteration diverges
_BEYOND = 15.0  # of air past the last end, in the section's heights


def finite_mesh(
    section: Section,
    wall_cell: float,
    refine: float,
    layers: Sequence[float] = (),
    domain_scale: float | None = None,
    half: bool = False,
) -> SweptMesh:
    """As `section_mesh`, for a section with a `length`. A square wind needs only `half`, z > 0.

    Each panel's two ends are its boundary "caps". Those of any other body take that body's name.
    """
    in_plane = max(refine, COARSEST_SECTION)
    plane = section_mesh(section, wall_cell, in_plane, layers, domain_scale, insides=True)
    levels = planes(section, refine, half)
    middles = np.abs(levels[:-1] + levels[1:]) / 2
    air = np.ones((len(plane.cells), len(middles)), bool)
    regions, ends = {"air": air}, {}
    for boundary, names, length in _bodies(section, len(layers)):
        ends[boundary] = np.concatenate([plane.regions[name] for name in names])
        air[ends[boundary]] = middles > length / 2
        for name in names[1:]:
            regions[name] = np.zeros_like(air)
            regions[name][plane.regions[name]] = middles < length / 2
    return sweep(plane, levels, regions, ends)


def planes(section: Section, refine: float, half: bool) -> Floats:
    """The planes of z between the layers, which are closest at each end of a body."""
    assert section.length is not None
    ends = {section.length / 2: _AT_PANEL * section.panels[0].thickness}
    if section.building and section.width:
        ends[section.width / 2] = _AT_GABLE * section.top
    last = max(ends) + _BEYOND * max(section.top, section.panels[0].chord / 2)
    found = [0.0]
    for start, stop in pairwise([0.0, *sorted(ends), last]):
        z = np.linspace(start, stop, 20_001)
        depth = np.min([first + _GROWTH * np.abs(z - end) for end, first in ends.items()], axis=0)
        count = np.append(0.0, np.cumsum(2 * np.diff(z) / (depth[:-1] + depth[1:]))) * refine
        whole = np.linspace(0, count[-1], math.ceil(count[-1]) + 1)
        found += np.interp(whole[1:], count, z).tolist()
    return np.array(found if half else [-z for z in found[:0:-1]] + found)


def _bodies(section: Section, layers: int) -> list[tuple[str, list[str], float]]:
    """For each body: its ends' boundary, its regions with the hollow one first, and its length."""
    assert section.length is not None
    bodies = []
    for row in range(len(section.panels)):
        parts = ["frame", *(f"layer{index}" for index in range(layers))]
        names = [section.boundary(part, row) for part in parts]
        bodies.append((section.boundary("caps", row), names, section.length))
    for body in section.polygons:
        bodies.append((section.surface(body), [section.surface(body)], section.length))
    if section.building:
        bodies.append((BUILDING, [BUILDING], section.width or section.length))
    return bodies
