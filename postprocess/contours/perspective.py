"""Tables with their ends in perspective, by PyVista: local h, streamlines and a slice."""

from pathlib import Path
from typing import Any

import numpy as np
import pyvista as pv
from matplotlib.colors import ListedColormap

from pvtherm.geometry.mesh import Floats
from pvtherm.postprocess.charts import style
from pvtherm.postprocess.contours.picture import colour_bar
from pvtherm.postprocess.contours.scale import Scale, linear
from pvtherm.postprocess.contours.views import View
from pvtherm.postprocess.quantities import H_UNIT

_WINDOW = (5.4, 2.3)  # inches, of each of the two views
_TITLE, _BAR = 0.3, 0.62  # inches
_MARGIN = 0.6  # of air round the tables, in the diagonals of their section
_STREAMLINES = 13
_OFF_FACE = 0.06  # of that margin: how far from a face its streamlines pass


def draw_perspective(view: View, folder: Path) -> None:
    """Draw the fronts from above and the backs from below, each with the air round them."""
    air, faces = (pv.read(path) for path in view.fields)
    low, high = np.reshape(faces.bounds, (3, 2)).T
    margin = _MARGIN * np.hypot(*(high - low)[:2])
    near = _near(air, low - margin, high + margin * np.array([2, 1, 1]))
    wake = near.slice("x", origin=(high[0] + margin / 2, 0, 0))
    upwind = air.find_closest_cell((air.bounds[0], air.bounds[3], 0))
    excess = np.abs(wake["temperature"] - air["temperature"][upwind])
    h = linear(f"Local h ({H_UNIT})", np.array([0, np.nanpercentile(faces["h"], 90)]), "viridis")
    warmth = linear("Temperature on the slice, from the air's (K)", np.append(excess, 0), "OrRd")

    def picture(back: int) -> Any:
        normal = -_normal(faces) if back else _normal(faces)
        plotter = pv.Plotter(off_screen=True, lighting="none")
        plotter.set_background("white")
        plotter.window_size = [round(inches * style.DPI) for inches in _WINDOW]
        side = faces.extract_cells(faces["back"] == back)
        _add(plotter, side, side["h"], h)
        if normal[0] <= 0:  # from downwind, the slice would hide the tables
            _add(plotter, wake, excess, warmth)
        through = (low + high) / 2 + _OFF_FACE * margin * normal
        lines = _streamlines(near, through, high[2] + margin / 10, 4 * margin)
        if lines.n_points:
            plotter.add_mesh(lines, color=style.INK, line_width=1.5)
        _aim(plotter, (low + high) / 2, high - low + margin, normal)
        pixels = plotter.screenshot(return_img=True)
        plotter.close()
        return pixels

    with style.styled():
        figure = style.new_figure(arranged=False)
        height = _TITLE + 2 * (_WINDOW[1] + _BAR)
        figure.set_figheight(height)
        heading = {"fontsize": 10.5, "fontweight": "bold", "va": "top"}
        figure.text(0.012, 1 - 0.08 / height, style.shorten(view.title, style.TITLE_WIDTH), heading)
        for back, name in enumerate(("The fronts", "The backs, from below")):
            bottom = 2 * _BAR + (1 - back) * _WINDOW[1]
            axes = figure.add_axes((0.02, bottom / height, 0.96, _WINDOW[1] / height))
            axes.imshow(picture(back))
            paper = {"facecolor": "white", "edgecolor": "none", "pad": 2}
            axes.text(0, 1, name, transform=axes.transAxes, va="top", fontsize=8.5, bbox=paper)
            axes.set_axis_off()
        for number, scale in enumerate((warmth, h), start=1):
            bottom = number * _BAR - 0.15
            colour_bar(figure.add_axes((0.08, bottom / height, 0.84, 0.1 / height)), scale)
        style.save([style.rasterise(figure)], folder / view.file)


def _near(air: Any, low: Floats, high: Floats) -> Any:
    """The cells within a box, with values at their corners. A half gets its mirror image."""
    centres = air.cell_centers().points
    near = air.extract_cells(np.all((centres > low) & (centres < high), axis=1))
    if air.bounds[4] == 0:
        image = near.reflect((0, 0, 1), point=(0, 0, 0))
        image["velocity"][:, 2] = -near["velocity"][:, 2]
        near = near.merge(image)
    return near.cell_data_to_point_data()


def _streamlines(near: Any, through: Floats, end: float, length: float) -> Any:
    """Those that cross the line along z `through` a point, from -`end` to `end`."""
    z = np.linspace(-end, end, _STREAMLINES)
    seeds = pv.PolyData(np.column_stack(np.broadcast_arrays(through[0], through[1], z)))
    return near.streamlines_from_source(
        seeds, "velocity", max_length=length, compute_vorticity=False
    )


def _normal(faces: Any) -> Floats:
    """The unit vector out of the fronts."""
    corners = faces.get_cell(0).points
    normal = np.cross(corners[1] - corners[0], corners[3] - corners[0])
    back = faces.get_cell(int(np.argmax(faces["back"]))).points
    return np.asarray(normal / np.linalg.norm(normal) * np.sign(normal @ (corners[0] - back[0])))


def _add(plotter: pv.Plotter, mesh: Any, values: Floats, scale: Scale) -> None:
    count = len(scale.colours)
    colours = {"cmap": ListedColormap(scale.colours), "n_colors": count, "clim": (0, count)}
    bands = scale.bands(values)
    plotter.add_mesh(mesh, scalars=bands, lighting=False, show_scalar_bar=False, **colours)


def _aim(plotter: pv.Plotter, centre: Floats, size: Floats, normal: Floats) -> None:
    """Look at one side from off to the end, with y upward."""
    level = np.array([np.copysign(0.6, normal[0]), 0.0, 0.0])
    towards = normal + level + np.array([0, 0, 0.55])
    plotter.camera_position = [
        tuple(centre + towards * np.linalg.norm(size)),
        tuple(centre),
        (0, 1, 0),
    ]
    plotter.camera.view_angle = 24
    plotter.reset_camera_clipping_range()
