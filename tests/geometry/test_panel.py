import math

import numpy as np
import pytest

from pvtherm.geometry.mesh import areas_and_centroids
from pvtherm.geometry.panel import Panel
from pvtherm.geometry.panel_mesh import panel_mesh
from pvtherm.solvers.fields.grid import build_grid


def length(mesh, name):
    start, end = mesh.points[mesh.boundaries[name].T]
    return np.hypot(*(end - start).T).sum()


def panels():
    rng = np.random.default_rng(7)
    extremes = [(0, 2, 0.05), (90, 30, 0.05), (0, 0.05, 20), (90, 0.3, 0.01), (3, 12, 0.3)]
    sampled = [(rng.uniform(0, 90), rng.uniform(0.5, 8), rng.uniform(0.05, 3)) for _ in range(2)]
    return [Panel(*shape, onto) for shape in extremes + sampled for onto in ("front", "back")]


@pytest.mark.parametrize("panel", panels(), ids=str)
def test_the_mesh_fills_the_air_with_sound_cells(panel):
    mesh = panel_mesh(panel, 4e-5)
    left, right, height = panel.domain()
    edges = 160 * panel.thickness**2 / 8 * math.sin(math.pi / 80)  # a polygon of 160 sides
    body = panel.chord * panel.thickness + edges
    areas = areas_and_centroids(mesh.points, mesh.cells)[0]
    assert areas.min() > 0
    assert (right - left) * height - areas.sum() == pytest.approx(body, rel=1e-5)
    assert length(mesh, "front") == pytest.approx(panel.chord)
    assert length(mesh, "ground") == pytest.approx(right - left)
    assert length(mesh, "inlet") == pytest.approx(height)
    lowest = mesh.points[np.vstack([mesh.boundaries["edges"], mesh.boundaries["back"]]), 1].min()
    assert lowest == pytest.approx(panel.clearance, abs=2e-4)
    assert build_grid(mesh, np.arange(len(areas))).quality()["non_orthogonality_max"] < 75


@pytest.mark.parametrize(("onto", "sign"), [("front", -1), ("back", 1)])
def test_the_wind_meets_the_named_face(onto, sign):
    normal = Panel(30, 2, 0.5, onto).normal
    assert normal == pytest.approx([sign * 0.5, math.sqrt(3) / 2])


def test_refine_divides_the_wall_cell():
    panel = Panel(25, 2.48, 0.6)
    heights = []
    for refine in (0.5, 1):
        mesh = panel_mesh(panel, 4e-5, refine)
        offsets = (mesh.points - panel.at(0)) @ panel.normal - panel.thickness / 2
        along = (mesh.points - panel.at(0)) @ panel.along
        heights.append(np.unique(offsets[(offsets > 1e-9) & (np.abs(along - 1.2) < 1)].round(8)))
    coarse, fine = heights
    assert 4e-5 / 1.45 < fine[0] <= 4e-5  # the layers come in whole pairs
    assert fine[np.searchsorted(fine, 1.5 * fine[0])] == pytest.approx(coarse[0], rel=0.01)


def test_layers_share_the_body_in_proportion():
    panel = Panel(25, 2.0, 0.6)
    mesh = panel_mesh(panel, 4e-5, 0.3, layers=[3, 1])
    areas, centres = areas_and_centroids(mesh.points, mesh.cells)
    first, second = (mesh.regions[name] for name in ("layer0", "layer1"))
    assert [areas[first].sum(), areas[second].sum()] == pytest.approx([0.06, 0.02])
    assert (centres[first] @ panel.normal).min() > (centres[second] @ panel.normal).max()
