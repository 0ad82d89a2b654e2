"""Sections that are swept along their rows."""

import numpy as np
import pytest

from pvtherm.case.file import parse_case
from pvtherm.geometry.section.finite import finite_mesh
from pvtherm.solvers.fields.swept_grid import build_swept_grid

FENCE = {"points": [[-1, 0], [-0.9, 0], [-0.9, 0.8], [-1, 0.8]]}
TUBE = {"points": [[0.7, 0.3], [0.9, 0.3], [0.9, 0.5], [0.7, 0.5]]}
RAIL = {"points": [[-0.5, 0], [-0.4, 0], [-0.4, 0.1], [-0.5, 0.1]]}


def area_of(points):
    x, y = np.transpose(points)
    return abs(x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2


@pytest.mark.parametrize("onto", ["front", "back"])
@pytest.mark.parametrize(
    "mounting",
    [
        {"obstacle": [FENCE, TUBE]},
        {"type": "roof", "obstacle": RAIL},
        {"type": "flat_roof", "chord": 1, "pitch": 1.6, "rows": 2, "deflector": True},
    ],
)
def test_the_air_fills_all_but_the_bodies_and_its_whole_outline_has_a_name(mounting, onto):
    case = parse_case({"study": "wind", "mounting": mounting | {"length": 4}})
    section = case.mount.finite_section(onto)
    mesh = finite_mesh(section, 1e-4, 0.25, domain_scale=1.0)
    grid = build_swept_grid(mesh, mesh.regions["air"])
    named = np.concatenate([grid.find(faces) for faces in mesh.boundaries.values()])
    assert np.array_equal(np.sort(named), np.arange(grid.inner, len(grid.areas)))

    panel = section.panels[0]
    in_section = len(section.panels) * panel.thickness * (panel.chord + np.pi / 4 * panel.thickness)
    in_section += sum(area_of(body.points) for body in section.polygons)
    bodies = 4 * in_section + (10 * area_of(section.building) if section.building else 0)
    box = np.prod(np.ptp(mesh.points, axis=0))
    assert box - grid.volumes.sum() == pytest.approx(bodies, abs=2e-3)
    front = grid.find(mesh.boundaries[section.boundary("front")])
    assert grid.areas[front].sum() == pytest.approx(4 * panel.chord)
