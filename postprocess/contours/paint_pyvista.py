"""Contours and streamlines by PyVista. It needs OpenGL, and may crash without it."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pyvista as pv
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import ListedColormap
from matplotlib.transforms import Transform

from pvtherm.postprocess.contours.picture import BODY, LINE_WIDTH
from pvtherm.postprocess.contours.triangles import Floats, Indices, Plane

# Inches
_SPACING = 0.11  # between streamlines
_STEP, _SHORTEST = 0.02, 0.4  # along one
_LOOP = 12  # steps, after which a line that meets its own start has closed
_NEIGHBOURS = 0.6 * _SPACING * np.array([[0, 0], [1, 0], [-1, 0], [0, 1], [0, -1]])
_ARROW = np.array([[0.035, 0.0], [-0.025, 0.018], [-0.025, -0.018]])


class Painter:
    """Paints every plane through one window, since opening one is slow."""

    def __init__(self) -> None:
        self._plotter = pv.Plotter(off_screen=True, lighting="none")
        self._plotter.set_background(BODY)
        self._plotter.enable_parallel_projection()
        self._plotter.disable_anti_aliasing()
        self._traced: tuple[bytes, list[Floats]] = (b"", [])

    def __call__(
        self, axes: Axes, inches: Transform, plane: Plane, colours: Floats, lines: str | None
    ) -> None:
        pixels = self._contours(plane, colours, axes.figure.dpi)
        extent = (0, plane.size[0], 0, plane.size[1])
        axes.imshow(pixels, extent=extent, transform=inches, aspect="auto", interpolation="nearest")
        if lines is None:
            return
        if self._traced[0] != (flow := plane.velocity.tobytes()):  # two views share each flow
            self._traced = flow, streamlines(plane)
        paths = self._traced[1]
        arrows = PolyCollection(_arrows(paths), facecolors=lines, linewidths=0)
        for collection in (LineCollection(paths, color=lines, linewidth=LINE_WIDTH), arrows):
            collection.set_transform(inches)
            axes.add_collection(collection, autolim=False)

    def _contours(self, plane: Plane, colours: Floats, dpi: float) -> Any:
        plotter, (width, height) = self._plotter, plane.size
        plotter.window_size = [round(width * dpi), round(height * dpi)]
        plotter.add_mesh(
            _surface(plane, plane.coloured),
            scalars=plane.bands,
            cmap=ListedColormap(colours),
            n_colors=len(colours),
            clim=(0, len(colours)),
            lighting=False,
            show_scalar_bar=False,
            name="field",
            render=False,
        )
        centre = (width / 2, height / 2)
        plotter.camera_position = [(*centre, 1), (*centre, 0), (0, 1, 0)]
        plotter.camera.parallel_scale = height / 2
        plotter.camera.clipping_range = (0.5, 1.5)
        plotter.render()
        pixels = plotter.screenshot(return_img=True)
        if np.median(pixels[::8, ::8].max(axis=2)) == 0:  # no band is black
            raise RuntimeError("OpenGL drew nothing")
        return pixels


def streamlines(plane: Plane) -> list[Floats]:
    """Trace from a grid of seeds, and keep the stretches that do not crowd earlier ones."""
    surface = _surface(plane, plane.wet)
    surface["velocity"] = np.pad(plane.velocity, ((0, 0), (0, 1)))
    x, y = (np.arange(_SPACING / 2, extent, 1.7 * _SPACING) for extent in plane.size)
    seeds = pv.PolyData(np.stack(np.meshgrid(x, y, [0.0], indexing="ij"), -1).reshape(-1, 3))
    backward, forward = (_trace(surface, seeds, way, plane) for way in ("backward", "forward"))
    taken: set[tuple[int, int]] = set()
    paths = []
    for seed in sorted(backward.keys() & forward.keys()):
        if taken.intersection(_squares(forward[seed][0] + _NEIGHBOURS)):
            continue
        after = _until_crowded(forward[seed], taken)
        before = _until_crowded(backward[seed], taken | set(_squares(after[_LOOP:])))
        path = np.concatenate([before[:0:-1], after])
        if len(path) * _STEP >= _SHORTEST:
            paths.append(path)
            taken |= set(_squares(path))
    return paths


def _trace(surface: pv.PolyData, seeds: pv.PolyData, way: str, plane: Plane) -> dict[int, Floats]:
    """The line from each seed that has one, by the seed's number."""
    traced = surface.streamlines_from_source(
        seeds,
        "velocity",
        integrator_type=2,
        integration_direction=way,
        step_unit="l",
        initial_step_length=_STEP,
        max_length=1.5 * max(plane.size),
        compute_vorticity=False,
    )
    points, cells, start, lines = np.asarray(traced.points)[:, :2], traced.lines, 0, {}
    for seed in traced.cell_data.get("SeedIds", []):
        end = start + 1 + cells[start]
        lines[int(seed)] = points[cells[start + 1 : end]]
        start = end
    return lines


def _squares(path: Floats) -> Iterator[tuple[int, int]]:
    """The squares of the page that a path's points lie in."""
    return zip(*(path // (0.6 * _SPACING)).astype(int).T.tolist(), strict=True)


def _until_crowded(path: Floats, taken: set[tuple[int, int]]) -> Floats:
    """A path as far as a square that another has taken, or that it has itself been through."""
    visited: set[tuple[int, int]] = set()
    last = None
    for index, square in enumerate(_squares(path)):
        if square in taken or (square != last and square in visited):
            return path[:index]
        visited.add(last := square)
    return path


def _surface(plane: Plane, triangles: Indices) -> pv.PolyData:
    return pv.PolyData.from_regular_faces(np.pad(plane.points, ((0, 0), (0, 1))), triangles)


def _arrows(paths: list[Floats]) -> list[Floats]:
    """An arrowhead on each line, staggered so that neighbours do not line up."""
    heads = []
    for index, path in enumerate(paths):
        at = int((len(path) - 1) * (0.15 + 0.7 * (index * 0.382 % 1)))
        step = path[at + 1] - path[at]
        if length := np.hypot(*step):
            cos, sin = step / length
            heads.append(path[at] + _ARROW @ [[cos, sin], [-sin, cos]])
    return heads
