"""A passage between two plate fins, cut across the flow. Along the flow it is a `Channel`."""

from dataclasses import replace

from pvtherm.geometry.blocks import block_mesh
from pvtherm.geometry.channel import widening
from pvtherm.geometry.mesh import Mesh


def cross_section_mesh(
    spacing: float, thickness: float, height: float, wall_cell: float, refine: float = 1.0
) -> Mesh:
    """The "air" from x = 0 to `spacing`, between two half fins of "metal", on the "base" at y = 0.

    The fins' wetted faces are the boundary "fin", and cells are `wall_cell` (m) wide beside them.
    The fins' mid-planes and the top are "closed".
    """
    columns = [
        widening(thickness / 2, wall_cell, 0.4, "end"),
        widening(spacing / 2, wall_cell, 0.1, "start"),
        widening(spacing / 2, wall_cell, 0.1, "end"),
        widening(thickness / 2, wall_cell, 0.4, "start"),
    ]
    rows = [widening(height, min(wall_cell, height / 100), 0.07, "start")]

    def region(column: int, row: int) -> str:
        return "air" if column in (1, 2) else "metal"

    def boundary(column: int, row: int, side: str) -> str:
        if side == "bottom":
            return "base"
        if side == "top" or (column, side) in ((0, "left"), (3, "right")):
            return "closed"
        return "fin"

    mesh = block_mesh(columns, rows, region, boundary, refine)
    return replace(mesh, points=mesh.points - (thickness / 2, 0.0))
