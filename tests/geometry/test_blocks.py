import os

import numpy as np
import pytest

from pvtherm.geometry.blocks import block_mesh
from pvtherm.geometry.errors import MeshError
from pvtherm.geometry.mesh import areas_and_centroids
from pvtherm.geometry.spacing import Span


def test_regions_holes_and_interfaces():
    names = {(0, 0): "metal", (1, 0): "air", (1, 1): "air"}
    mesh = block_mesh(
        [Span(1, 2), Span(2, 4)],
        [Span(3, 3), Span(1, 5)],
        lambda i, j: names.get((i, j)),
        lambda i, j, side: "wetted" if (i, j, side) in [(0, 0, "right"), (1, 0, "left")] else None,
    )
    areas = areas_and_centroids(mesh.points, mesh.cells)[0]
    assert areas[mesh.regions["metal"]].sum() == pytest.approx(3)
    assert areas[mesh.regions["air"]].sum() == pytest.approx(8)
    assert len(mesh.boundaries["wetted"]) == 3


@pytest.mark.parametrize(("fine", "smallest"), [("start", 0), ("end", -1), ("both", 0)])
def test_grading(fine, smallest):
    mesh = block_mesh([Span(1, 50, 5, fine)], [Span(1, 1)], refine=2)
    widths = np.diff(np.unique(mesh.points[:, 0].round(9)))
    assert len(widths) == 100
    assert widths.max() / widths[smallest] == pytest.approx(5, rel=0.05)


def test_a_broken_pipe_is_still_an_exception_after_meshing():
    block_mesh([Span(1, 1)], [Span(1, 1)])
    reader, writer = os.pipe()
    os.close(reader)
    with pytest.raises(BrokenPipeError):
        os.write(writer, b"x")
    os.close(writer)


def test_a_missing_system_library_is_named(monkeypatch):
    real = __import__

    def without_glu(name, *arguments, **keywords):
        if name == "gmsh":
            raise OSError("libGLU.so.1: cannot open shared object file")
        return real(name, *arguments, **keywords)

    monkeypatch.setattr("builtins.__import__", without_glu)
    with pytest.raises(MeshError, match="apt-get install libglu1-mesa"):
        block_mesh([Span(1, 1)], [Span(1, 1)])
