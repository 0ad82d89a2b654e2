import numpy as np
import pytest

from pvtherm.geometry.blocks import block_mesh
from pvtherm.geometry.cylinder import DIAMETER, HEIGHT, LENGTH, cylinder_mesh
from pvtherm.geometry.mesh import areas_and_centroids
from pvtherm.geometry.skewed import quartered, sheared, triangle_mesh
from pvtherm.geometry.spacing import Span
from pvtherm.solvers.fields.plane_grid import build_grid


def test_shearing_gives_that_non_orthogonality():
    mesh = sheared(block_mesh([Span(1, 5)], [Span(1, 5)]), 30)
    quality = build_grid(mesh, np.arange(25)).quality()
    assert quality["non_orthogonality_mean"] == pytest.approx(30)


def test_quartering_keeps_areas_and_boundaries():
    coarse = triangle_mesh(4)
    fine = quartered(coarse)
    before, after = (areas_and_centroids(m.points, m.cells)[0] for m in (coarse, fine))
    assert after == pytest.approx(np.repeat(before, 4) / 4)
    assert sorted(fine.regions["fluid"]) == list(range(len(after)))
    top = fine.points[fine.boundaries["top"]]
    assert top[..., 1] == pytest.approx(1)
    assert np.ptp(top[..., 0], axis=1) == pytest.approx([1 / 8] * 8)


def test_the_cylinder_leaves_its_area_out_of_the_channel():
    mesh = cylinder_mesh(0.5)
    hole = LENGTH * HEIGHT - areas_and_centroids(mesh.points, mesh.cells)[0].sum()
    assert hole == pytest.approx(np.pi * DIAMETER**2 / 4, rel=0.004)  # a polygon of 48 sides
