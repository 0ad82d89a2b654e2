"""A saved field as triangles with values at their corners, and its place on the page."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

import meshio
import numpy as np
from numpy.typing import NDArray

from pvtherm.geometry.mesh import Floats, Indices


@dataclass(frozen=True)
class Field:
    """`solid` flags triangles. `walls` are the edges, as pairs of points, that bound the fluid."""

    points: Floats
    triangles: Indices
    solid: NDArray[np.bool_]
    walls: Indices
    temperature: Floats
    velocity: Floats


@dataclass(frozen=True)
class Window:
    """The part of a field that fills a rectangle of `size` inches.

    `limits` (left, right, bottom, top) are measured from `origin` along the rows of `directions`.
    """

    limits: tuple[float, ...]
    size: tuple[float, float]
    origin: tuple[float, ...] = (0.0, 0.0)
    directions: tuple[tuple[float, ...], ...] = ((1.0, 0.0), (0.0, 1.0))

    @property
    def scales(self) -> Floats:
        """Inches for each metre, across and up the page."""
        return np.array(self.size) / np.diff(self.limits)[::2]

    def place(self, points: Floats) -> Floats:
        """Where points fall, in inches from the rectangle's lower left corner."""
        turned = (points - self.origin) @ np.transpose(self.directions)
        return (turned - self.limits[::2]) * self.scales

    def turn(self, vectors: Floats) -> Floats:
        """Vectors as the page shows them, so that streamlines survive stretching."""
        return vectors @ np.transpose(self.directions) * self.scales

    def overlaps(self, corners: Floats) -> NDArray[np.bool_]:
        """Which shapes, given by corners already placed, may show."""
        return np.all((corners.max(axis=1) >= 0) & (corners.min(axis=1) <= self.size), axis=1)


@dataclass(frozen=True)
class Plane:
    """What a painter paints, in inches within a rectangle of `size`.

    The `coloured` triangles take colour n where `bands` is between n and n + 1. Streamlines follow
    `velocity` through the `wet` triangles.
    """

    size: tuple[float, float]
    points: Floats
    coloured: Indices
    wet: Indices
    bands: Floats
    velocity: Floats


@lru_cache(maxsize=1)
def _read(path: Path, version: int) -> Field:
    try:
        mesh = meshio.vtu.read(path)
    except Exception as error:
        raise ValueError(f"{path.name} is damaged") from error
    if mesh.points[:, 2].any():
        mesh = _middle_layer(mesh)
    points = mesh.points[:, :2]
    data = {name: np.concatenate(blocks) for name, blocks in mesh.cell_data.items()}
    solid = data.get("solid", np.zeros(len(data["temperature"]))) > 0.5
    triangles, owners = _triangles(mesh)
    at_corners = _corner_averaging(mesh, points)
    flow = data.get("velocity", np.zeros((len(solid), 2)))
    velocity = np.column_stack([at_corners(flow[:, i], ~solid) for i in (0, 1)])
    # A solid's cells hold its surface's temperature far better than the fluid's first cells do.
    temperature = at_corners(data["temperature"], np.where(solid, 1e6, 1.0))
    walls = _outer_edges(triangles[~solid[owners]], len(points))
    return Field(points, triangles, solid[owners], walls, temperature, velocity)


def read_field(path: Path) -> Field:
    """Read a VTU file of triangles and quadrilaterals with values in the cells.

    Of a swept mesh it reads the layer that starts at z = 0.
    """
    if not path.is_file():
        raise ValueError(f"{path.name} is missing")
    return _read(path, path.stat().st_mtime_ns)


def _middle_layer(mesh: meshio.Mesh) -> meshio.Mesh:
    """The cells that start on the plane z = 0, as their faces on that plane."""
    lowest = [block.data[:, : block.data.shape[1] // 2] for block in mesh.cells]
    chosen = [mesh.points[corners[:, 0], 2] == 0 for corners in lowest]
    faces = [corners[kept] for corners, kept in zip(lowest, chosen, strict=True)]
    used = np.unique(np.concatenate([corners.ravel() for corners in faces]))
    cells = [("triangle" if x.shape[1] == 3 else "quad", np.searchsorted(used, x)) for x in faces]
    data = {
        name: [values[kept] for values, kept in zip(blocks, chosen, strict=True)]
        for name, blocks in mesh.cell_data.items()
    }
    return meshio.Mesh(mesh.points[used], cells, cell_data=data)


def _corner_averaging(mesh: meshio.Mesh, points: Floats) -> Callable[[Floats, NDArray], Floats]:
    """A function that carries values from cells to their corners, weighted by inverse distance."""
    blocks = [block.data for block in mesh.cells]
    sides = np.concatenate([np.full(len(block), block.shape[1]) for block in blocks])
    centres = np.concatenate([points[block].mean(axis=1) for block in blocks])
    nodes = np.concatenate([block.ravel() for block in blocks])
    cells = np.repeat(np.arange(len(sides)), sides)
    nearness = 1 / np.hypot(*(points[nodes] - centres[cells]).T)

    def average(values: Floats, importance: NDArray) -> Floats:
        weights = nearness * importance[cells]
        total = np.bincount(nodes, weights, len(points))
        summed = np.bincount(nodes, weights * values[cells], len(points))
        return summed / np.where(total > 0, total, 1)

    return average


def _triangles(mesh: meshio.Mesh) -> tuple[Indices, Indices]:
    """Cut the cells into triangles; also return the cell that each came from."""
    triangles, owners, first = [], [], 0
    for block in mesh.cells:
        for corner in range(1, block.data.shape[1] - 1):
            triangles.append(block.data[:, [0, corner, corner + 1]])
            owners.append(first + np.arange(len(block)))
        first += len(block)
    return np.concatenate(triangles).astype(np.intp), np.concatenate(owners)


def _outer_edges(triangles: Indices, count: int) -> Indices:
    edges = np.sort(triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2), axis=1)
    keys, uses = np.unique(edges[:, 0] * count + edges[:, 1], return_counts=True)
    return np.column_stack(np.divmod(keys[uses == 1], count))
