"""The mesh of a section."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import groupby, pairwise

import numpy as np
from scipy.spatial import cKDTree

from pvtherm.geometry.errors import MeshError
from pvtherm.geometry.mesh import Floats, Indices, Mesh, areas_and_centroids
from pvtherm.geometry.section.fill import fill
from pvtherm.geometry.section.insides import frame_shares, lining, round_edge
from pvtherm.geometry.section.layers import (
    COARSEST,
    Points,
    between,
    bridge,
    laminate_shares,
    plan_layers,
    stack,
)
from pvtherm.geometry.section.outline import Side, chains
from pvtherm.geometry.section.shape import BUILDING, GROUND, Section
from pvtherm.geometry.section.sizes import Sizes, spread
from pvtherm.geometry.section.walls import Slot, Wall, place_nodes

_ON_ROOF = 1.5e-3  # m: the first cell of every log-law wall, if there is a roof
_FLAPS = 0.4  # on a coarser mesh such thin cells grow so long that the flow at a ridge flaps
_ACROSS_SLOT = 4  # cells between the layers of its two walls


def section_mesh(
    section: Section,
    wall_cell: float,
    refine: float = 1.0,
    layers: Sequence[float] = (),
    domain_scale: float | None = None,
    insides: bool = False,
) -> Mesh:
    """Mesh the air: rectangles in layers on the walls, and triangles beyond.

    The cells on a heated wall are about `wall_cell / refine` metres high. The region is "air". The
    boundaries are "inlet", "outlet", "top", "ground", each polygon, and each panel's "front",
    "back" and "edges". With `layers` (relative thicknesses, from the front) the panels' insides
    are meshed too, as "layer0" and so on, with their two ends as "ends". The outlet of a
    repeating section is joined to its inlet. With `insides`, the rest of each panel is the region
    "frame", and any other body is a region with the name of its boundary.
    """
    left, right, height = section.domain(domain_scale)
    sizes, points = Sizes(section), Points()
    walls, slots = place_nodes(chains(section, left, right), len(section.panels), sizes, refine)
    rough_cell = min(section.top / 200, min(panel.clearance for panel in section.panels) / 50)
    if section.roof:
        rough_cell = _ON_ROOF
    if section.building and refine < _FLAPS:
        rough_cell *= COARSEST / refine
    lid = np.array([[(right, height), (left, height)]])
    segments = np.vstack([lid, *(side.segments for wall in walls for side in wall.sides)])
    repeats = section.period is not None
    seams = np.array([[(right, 0), (right, height)], [(left, height), (left, 0)]])
    round_bodies = np.vstack([segments, seams]) if repeats else segments
    near = [segments, *(round_bodies for _ in walls[1:])]
    plans = [
        plan_layers(wall, others, wall_cell, rough_cell, refine, repeats)
        for wall, others in zip(walls, near, strict=True)
    ]
    columns = [stack(wall, *plan, points) for wall, plan in zip(walls, plans, strict=True)]
    lined = [between(stacked) for stacked in columns]
    lined += [between(_across(slot, walls, columns, refine, points)) for slot in slots]

    edges: dict[str, list[Indices]] = defaultdict(list)
    for wall, stacked in zip(walls, columns, strict=True):
        for side in wall.sides:
            edges[side.name].append(_joining(stacked[wall.nodes(side), 0]))
    for name, nodes in _far_sides(columns[0], height, sizes, refine, points, repeats).items():
        edges[name].append(_joining(nodes))
    boundaries = {name: np.vstack(parts) for name, parts in edges.items()}

    outline = np.vstack(list(boundaries.values()))
    regions = {"air": _air(outline, np.vstack(lined), sizes, refine, points)}
    for row, panel in enumerate(section.panels if layers or insides else ()):
        first = plans[1 + row][0][1] / panel.thickness
        shares = laminate_shares(layers, refine) if layers else frame_shares(first)
        parts, ends = _in_panel(walls[1 + row], columns[1 + row][:, 0], layers, shares, points)
        if layers:
            boundaries[section.boundary("ends", row)] = ends
        if not insides:
            del parts["frame"]
        regions |= {section.boundary(name, row): cells for name, cells in parts.items()}
    if insides:
        loops, bases = _outlines(section, walls, columns, partial(_base, sizes, refine, points))
        for name, loop in loops.items():
            inner = lining(loop, rough_cell, refine, points)
            regions[name] = _air(_joining(loop), inner, sizes, refine, points)
        boundaries |= {name: np.vstack([boundaries[name], *more]) for name, more in bases.items()}
    mesh = _welded(points.all, regions, boundaries)
    return _joined(mesh) if repeats else mesh


def _in_panel(
    wall: Wall, nodes: Indices, layers: Sequence[float], shares: Floats, points: Points
) -> tuple[dict[str, Indices], Indices]:
    """The cells of each layer and of the frame, and the edges between the two."""
    front, high, back, low = (nodes[wall.nodes(side)] for side in wall.sides)
    inside = bridge(front, back[::-1], shares, points)
    parts, frame = {}, [between(inside[::-1])] if not layers else []
    for index in range(len(layers)):
        depth = (len(shares) - 1) // len(layers)
        parts[f"layer{index}"] = between(inside[::-1, index * depth : (index + 1) * depth + 1])
    frame += [
        round_edge(high, inside[-1], shares, points),
        round_edge(low, inside[0, ::-1], shares, points),
    ]
    return parts | {"frame": np.vstack(frame)}, np.vstack([*map(_joining, inside[[0, -1]])])


def _outlines(
    section: Section,
    walls: list[Wall],
    columns: list[Indices],
    base: Callable[[int, int], Indices],
) -> tuple[dict[str, Indices], dict[str, list[Indices]]]:
    """The anticlockwise loop round each polygon and the building, and the edges of their bases."""
    loops = {
        wall.sides[0].name: nodes[::-1, 0]
        for wall, nodes in list(zip(walls, columns, strict=True))[1 + len(section.panels) :]
    }
    bases: dict[str, list[Indices]] = defaultdict(list)
    floor = walls[0]
    skyline: list[int] = []
    standing = [section.surface(body) for body in section.polygons]

    def close(name: str, over: Indices, beneath: str) -> Indices:
        under = base(over[0], over[-1])
        loops[name] = np.append(under, over[-2::-1])
        bases[beneath].append(_joining(under))
        return under

    for name, group in groupby(floor.sides, lambda side: side.name):
        sides = list(group)
        nodes = columns[0][floor.nodes(sides[0])[0] : floor.nodes(sides[-1])[-1] + 1, 0]
        if name in standing:
            nodes = close(name, nodes, section.floor)
        if section.building and name != GROUND:
            skyline += nodes[1 if skyline else 0 :].tolist()
    if skyline:
        close(BUILDING, np.array(skyline), GROUND)
    return loops, bases


def _base(sizes: Sizes, refine: float, points: Points, start: int, end: int) -> Indices:
    """Add the nodes of a straight line from one node to another."""
    side = Side("", points.all[start], points.all[end])
    places = side.at(spread(side, sizes, np.empty((0, 2, 2)), refine))[0]
    return np.concatenate([[start], points.add(places[1:-1]), [end]])


def _air(outline: Indices, lined: Indices, sizes: Sizes, refine: float, points: Points) -> Indices:
    """The cells that are `lined` up on the walls, and triangles in the rest of the outline."""
    loops = _loops(outline, lined, points.all)
    size = _sizes_within(loops, points.all, sizes, refine)
    filled = fill([points.all[loop] for loop in loops], size)
    cells = np.vstack([lined, points.add(filled.points)[filled.cells]])
    (x, y), (next_x, next_y) = points.all[outline[:, 0]].T, points.all[outline[:, 1]].T
    areas = areas_and_centroids(points.all, cells)[0]
    if areas.min() <= 0 or not math.isclose(areas.sum(), (x @ next_y - next_x @ y) / 2):
        raise MeshError("The section's cells overlap. Raise mesh.refine, or widen its least gap.")
    return cells


def _across(
    slot: Slot, walls: list[Wall], columns: list[Indices], refine: float, points: Points
) -> Indices:
    """Columns of nodes that join the floor's layers to a panel's."""
    below = columns[0][walls[0].nodes(slot.under), -1]
    above = columns[1 + slot.row][walls[1 + slot.row].nodes(slot.back), -1]
    shares = np.linspace(0, 1, math.ceil(_ACROSS_SLOT * refine) + 1)
    return bridge(below, above[::-1], shares, points)


def _far_sides(
    floor: Indices, height: float, sizes: Sizes, refine: float, points: Points, repeats: bool
) -> dict[str, Indices]:
    """The nodes of the outlet, top and inlet, which go round the air from the floor's far end."""
    left, right = points.all[floor[[0, -1], -1]]
    nothing = np.empty((0, 2, 2))
    corners = [right, np.array([right[0], height]), np.array([left[0], height]), left]
    reached = floor[-1, -1]
    sides: dict[str, Indices] = {}
    for name, ends in zip(("outlet", "top", "inlet"), pairwise(corners), strict=True):
        side = Side(name, *ends)
        places = side.at(spread(side, sizes, nothing, refine))[0]
        if repeats and name == "inlet":
            heights = points.all[sides["outlet"][::-1], 1]
            places = np.column_stack([np.full(len(heights), left[0]), heights])
        sides[name] = np.append(reached, points.add(places[1:]))
        reached = sides[name][-1]
    sides["outlet"] = np.append(floor[-1], sides["outlet"])
    sides["inlet"] = np.append(sides["inlet"][:-1], floor[0, ::-1])
    return sides


def _joining(nodes: Indices) -> Indices:
    """The edges from each node to the next."""
    return np.column_stack([nodes[:-1], nodes[1:]])[nodes[:-1] != nodes[1:]]


def _loops(outline: Indices, cells: Indices, points: Floats) -> list[list[int]]:
    """The loops of nodes round the air that `cells` leave empty, the outermost first."""
    reverse = np.stack([np.roll(cells, -1, axis=1), cells], axis=2).reshape(-1, 2)
    edges = np.vstack([outline, reverse])
    alone = ~np.isin(edges @ [len(points), 1], edges @ [1, len(points)])
    following, loops = dict(edges[alone].tolist()), []
    while following:
        loops.append([next(iter(following))])
        while (node := following.pop(loops[-1][-1])) != loops[-1][0]:
            loops[-1].append(node)
    return sorted(loops, key=lambda loop: -points[loop, 1].max())


def _sizes_within(
    loops: list[list[int]], points: Floats, sizes: Sizes, refine: float
) -> Callable[[Floats], Floats]:
    """The triangles' size, which also grows from the nearest edges of the loops."""
    starts = points[np.concatenate(loops)]
    ends = points[np.concatenate([np.roll(loop, -1) for loop in loops])]
    tree, lengths = cKDTree((starts + ends) / 2), np.hypot(*(ends - starts).T)
    lengths = np.maximum(lengths, np.roll(lengths, 1))

    def size(places: Floats) -> Floats:
        distance, nearest = tree.query(places, k=4)
        return np.minimum(sizes(places) / refine, (lengths[nearest] + 0.3 * distance).min(axis=1))

    return size


def _welded(points: Floats, regions: dict[str, Indices], boundaries: dict[str, Indices]) -> Mesh:
    """One mesh, in which points that coincide are one, and unused points are left out."""
    cells = np.vstack(list(regions.values()))
    used = np.union1d(cells, np.vstack(list(boundaries.values())))
    unique, place = np.unique(points[used] @ [1, 1j], return_inverse=True)
    number = np.zeros(len(points), np.intp)
    number[used] = place
    ends = np.cumsum([len(block) for block in regions.values()])
    members = np.split(np.arange(len(cells)), ends[:-1])
    return Mesh(
        np.column_stack([unique.real, unique.imag]),
        number[cells],
        dict(zip(regions, members, strict=True)),
        {name: number[edges] for name, edges in boundaries.items()},
    )


def _joined(mesh: Mesh) -> Mesh:
    """The mesh with each point of its outlet twinned to one of its inlet."""
    sides = [np.unique(mesh.boundaries[name]) for name in ("outlet", "inlet")]
    return replace(mesh, twins=np.column_stack([s[mesh.points[s, 1].argsort()] for s in sides]))
