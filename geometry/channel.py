"""The gap between two parallel plates, laid along x from the plates' leading edge."""

import math
from dataclasses import dataclass, replace
from typing import Literal

from pvtherm.geometry.blocks import block_mesh
from pvtherm.geometry.mesh import Mesh
from pvtherm.geometry.spacing import Span

Plate = Literal["lower", "upper"]
PLATES: tuple[Plate, Plate] = ("lower", "upper")

_GROWTH = 0.08  # of one cell over the last, along the plates
_CELLS_ALONG = 40  # the longest cell is the length over this
_CELLS_IN_LAYER = 3


@dataclass(frozen=True)
class Channel:
    """Plates of some `length`, at y = 0 and y = `gap`. Everything is in metres.

    `lead` and `tail` prolong the gap before and after the plates. `lower` and `upper` are the
    thicknesses of each plate's solid layers, from the fluid outwards. If `blunt`, the lead is
    as wide as gap and layers together, so that the fluid meets the layers' ends.
    `wall_cell` and `first_cell` are the cell sizes across the plates and at their leading edge.
    """

    gap: float
    length: float
    wall_cell: float
    first_cell: float
    lead: float = 0.0
    tail: float = 0.0
    lower: tuple[float, ...] = ()
    upper: tuple[float, ...] = ()
    blunt: bool = False


def channel_cells(channel: Channel, refine: float = 1.0) -> int:
    """The number of cells that `channel_mesh` would make, at most."""
    along, across = (
        sum(span.count(refine) for _, span in spans)
        for spans in (_columns(channel), _rows(channel))
    )
    return along * across


def channel_mesh(channel: Channel, refine: float = 1.0) -> Mesh:
    """Mesh the channel with rectangles.

    The regions are "fluid", "lower0", "lower1"... and "upper0"... The boundaries are "inlet",
    "outlet", "lower" and "upper" and, where they exist, the sides of the "lead" and the "tail",
    the layers' wetted "nose", and their dry faces "lower_outside" and "upper_outside".
    """
    (parts, columns), (bands, rows) = (
        zip(*spans, strict=True) for spans in (_columns(channel), _rows(channel))
    )

    def region(column: int, row: int) -> str | None:
        if bands[row] == "fluid" or parts[column] == "plates":
            return str(bands[row])
        return "fluid" if channel.blunt and parts[column] == "lead" else None

    def boundary(column: int, row: int, side: str) -> str | None:
        plate = {"bottom": "lower", "top": "upper"}.get(side)
        if region(column, row) != "fluid":
            outermost = row == (0 if plate == "lower" else len(rows) - 1)
            return f"{plate}_outside" if outermost and bands[row][:5] == plate else None
        if plate:
            return plate if parts[column] == "plates" else str(parts[column])
        return "inlet" if side == "left" else "outlet" if bands[row] == "fluid" else "nose"

    mesh = block_mesh(columns, rows, region, boundary, refine)
    return replace(mesh, points=mesh.points - (channel.lead, sum(channel.lower)))


def widening(length: float, first: float, growth: float, fine: Literal["start", "end"]) -> Span:
    """Cells that grow by the fraction `growth` each, from one of size `first`."""
    grading = 1 + growth * length / first
    return Span(length, max(math.ceil(math.log(grading) / growth), 2), grading, fine)


def _columns(channel: Channel) -> list[tuple[str, Span]]:
    """Cells that widen from the leading edge, run on evenly, and narrow at the trailing edge."""
    longest = channel.length / _CELLS_ALONG
    last = min(max(channel.gap / 4, longest / 20), longest / 4)
    entry = widening((longest - channel.first_cell) / _GROWTH, channel.first_cell, _GROWTH, "start")
    leaving = widening((longest - last) / (3 * _GROWTH), last, 3 * _GROWTH, "end")
    rest = channel.length - entry.length - leaving.length
    columns = [("plates", span) for span in (entry, Span(rest, round(rest / longest)), leaving)]
    if channel.lead:
        columns.insert(0, ("lead", widening(channel.lead, channel.first_cell, 0.25, "end")))
    if channel.tail:
        columns.append(("tail", widening(channel.tail, min(last, channel.gap), 0.1, "start")))
    return columns


def _rows(channel: Channel) -> list[tuple[str, Span]]:
    """Cells that widen from each plate to mid-gap: gently if the first is large, else faster."""
    half = channel.gap / 2
    growth = min(0.05 * math.sqrt(channel.gap / channel.wall_cell / 80), 0.17)
    fluid = [widening(half, channel.wall_cell, growth, fine) for fine in ("start", "end")]

    def layers(plate: Plate, fine: Literal["start", "end"]) -> list[tuple[str, Span]]:
        spans = [
            widening(thickness, channel.wall_cell, 0.3, fine)
            if channel.blunt
            else Span(thickness, _CELLS_IN_LAYER)
            for thickness in getattr(channel, plate)
        ]
        return [(f"{plate}{index}", span) for index, span in enumerate(spans)]

    middle = [("fluid", span) for span in fluid]
    return layers("lower", "end")[::-1] + middle + layers("upper", "start")
