"""A field's picture: its windows, axes and colour bar. A painter fills in the windows."""

import csv
import math
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.transforms import Affine2D, Transform

from pvtherm.postprocess import field_scale, style
from pvtherm.postprocess.field_scale import Scale
from pvtherm.postprocess.plane import Field, Floats, Plane, Window, read_field
from pvtherm.postprocess.quantities import TIMES, number
from pvtherm.postprocess.views import View

Painter = Callable[[Axes, Transform, Plane, Floats, dict[str, Any] | None], None]
"""Of axes, the transform from a plane's inches, the plane, the bands' colours, and the
streamlines' colour and width if they are wanted."""

BODY = "#b9bec6"

# Inches
_LEFT, _WIDE = 0.68, 4.72
_TITLE, _SUBTITLE, _AXIS, _BAR = 0.3, 0.2, 0.48, 0.62
_STRETCHED, _CLOSE_UP = 1.9, 1.2
_TRUE_SHAPES = (0.2, 1.1)  # height over width; a frame outside these is stretched
_CLOSE_REACH = 0.03  # chords to either side of the panel
_ANIMATION_DPI = 120
_LINES = {
    "speed": {"color": "#ffffffd0", "linewidth": 0.55},
    "temperature": {"color": "#1c243070", "linewidth": 0.4},
}


def draw_view(view: View, paint: Painter, folder: Path) -> None:
    """Draw a view into `folder`. The frames of an animation share the last one's scale."""
    windows = [_whole(view.frame), *([_close_up(view.panel)] if view.panel else [])]
    scale = _scale(view, read_field(view.fields[-1]), windows[0])
    titles = [f"{view.title}, at {number(time, 4)} s" for time in view.times] or [view.title]
    with style.styled():
        images = [
            style.rasterise(_figure(view, title, read_field(path), windows, scale, paint))
            for path, title in zip(view.fields, titles, strict=True)
        ]
    style.save(images, folder / view.file)


def _whole(frame: tuple[float, ...]) -> Window:
    shape = (frame[3] - frame[2]) / (frame[1] - frame[0])
    flattest, tallest = _TRUE_SHAPES
    height = _STRETCHED if shape < flattest else _WIDE * min(shape, tallest)
    return Window(frame, (_WIDE, height))


def _close_up(profile: Path) -> Window:
    """The strip along the panel, laid level with its front upward and the wind from the left."""
    with profile.open(encoding="utf-8", newline="") as stream:
        rows = list(csv.DictReader(stream))
    front, back = (
        np.array(
            [[float(r[key]) for key in ("x", "y", "position")] for r in rows if r["face"] == f]
        )
        for f in ("front", "back")
    )
    along = (front[-1, :2] - front[0, :2]) / (front[-1, 2] - front[0, 2])
    across = (front[0, :2] - front[0, 2] * along) - (back[0, :2] - back[0, 2] * along)
    origin = front[0, :2] - front[0, 2] * along - across / 2
    thickness, chord = math.hypot(*across), front[-1, 2] + front[0, 2]
    normal, reach = across / thickness, _CLOSE_REACH * chord + thickness / 2
    ends = (-0.04 * chord, 1.04 * chord)
    mirrored = along[0] * normal[1] - along[1] * normal[0] < 0
    limits = (*(ends[::-1] if mirrored else ends), -reach, reach)
    return Window(limits, (_WIDE, _CLOSE_UP), tuple(origin), (tuple(along), tuple(normal)))


def _values(view: View, field: Field) -> Floats:
    if view.shows == "speed":
        return np.hypot(*field.velocity.T)
    return field.temperature - (view.temp_air or 0.0)


def _scale(view: View, field: Field, window: Window) -> Scale:
    seen = field.triangles[window.overlaps(window.place(field.points)[field.triangles])]
    values = _values(view, field)[seen].ravel()
    if view.shows == "speed":
        return field_scale.linear("Speed (m/s)", np.append(values, 0.0), "viridis")
    if view.temp_air is None:
        return field_scale.linear("Temperature (°C)", values, "magma_r")
    return field_scale.from_air(values)


def _figure(
    view: View, title: str, field: Field, windows: list[Window], scale: Scale, paint: Painter
) -> Figure:
    figure = style.new_figure("none")
    notes = [_note(window, close=index > 0) for index, window in enumerate(windows)]
    rooms = [w.size[1] + _AXIS + _SUBTITLE * bool(n) for w, n in zip(windows, notes, strict=True)]
    height = _TITLE + sum(rooms) + _BAR
    figure.set_figheight(height)
    if view.times:
        figure.set_dpi(_ANIMATION_DPI)

    def axes_at(bottom: float, tall: float) -> Axes:
        box = (_LEFT / style.WIDTH, bottom / height, _WIDE / style.WIDTH, tall / height)
        return figure.add_axes(box)

    heading = {"fontsize": 10.5, "fontweight": "bold", "va": "top"}
    figure.text(_LEFT / style.WIDTH, 1 - 0.08 / height, title, heading)
    bottoms = height - _TITLE - np.cumsum(rooms) + _AXIS
    for index, (window, note, bottom) in enumerate(zip(windows, notes, bottoms, strict=True)):
        axes = axes_at(bottom, window.size[1])
        _fill(axes, view, field, window, scale, paint, lines=index == 0)
        axes.set_title(note, pad=4)
        labels = ("Distance up the slope (m)", "Offset (m)") if index else ("x (m)", "y (m)")
        axes.set(xlim=window.limits[:2], ylim=window.limits[2:], xlabel=labels[0], ylabel=labels[1])
        _fit_ticks(axes)
    _colour_bar(axes_at(_BAR - 0.15, 0.12), scale)
    return figure


def _note(window: Window, close: bool) -> str:
    across, up = np.abs(window.scales)
    stretch = f"{number(max(up / across, across / up), 2)}{TIMES}"
    if close:
        return f"Close to the panel, front upward; the offset is stretched {stretch}"
    if math.isclose(across, up, rel_tol=0.01):
        return ""
    return f"Not to scale: {'y' if up > across else 'x'} is stretched {stretch}"


def _fill(
    axes: Axes, view: View, field: Field, window: Window, scale: Scale, paint: Painter, lines: bool
) -> None:
    points = window.place(field.points)
    seen = window.overlaps(points[field.triangles])
    wet = field.triangles[seen & ~field.solid]
    coloured = wet if view.shows == "speed" or view.temp_air is not None else field.triangles[seen]
    bands, velocity = scale.bands(_values(view, field)), window.turn(field.velocity)
    plane = Plane(window.size, points, coloured, wet, bands, velocity)
    inches = Affine2D().scale(1 / window.size[0], 1 / window.size[1]) + axes.transAxes
    flowing = lines and not view.times and bool(velocity[wet].any())
    paint(axes, inches, plane, scale.colours, _LINES[view.shows] if flowing else None)
    walls = LineCollection(list(points[field.walls]), colors=style.INK, linewidths=0.6, zorder=3)
    walls.set_transform(inches)
    axes.add_collection(walls, autolim=False)
    axes.set_facecolor(BODY)
    axes.grid(False)
    axes.spines[:].set_visible(True)


def _fit_ticks(axes: Axes) -> None:
    """Turn a narrow gap's metres into millimetres, whose labels fit the margin."""
    if np.abs(axes.get_ylim()).max() < 0.2:
        axes.yaxis.set_major_formatter(lambda value, _: number(round(1e3 * value, 6), "g"))
        axes.set_ylabel(axes.get_ylabel().replace("(m)", "(mm)"))


def _colour_bar(axes: Axes, scale: Scale) -> None:
    count = len(scale.colours)
    axes.imshow([scale.colours], extent=(0, count, 0, 1), aspect="auto", interpolation="nearest")
    labels = [number(round(level, 10), ".6g") for level in scale.levels]
    every = math.ceil(len(labels) * (max(map(len, labels)) + 1.5) / 62)
    axes.set_xticks(range(0, count + 1, every), labels[::every])
    axes.set(yticks=[], xlabel=scale.label)
    axes.grid(False)
    axes.spines[:].set_visible(True)
