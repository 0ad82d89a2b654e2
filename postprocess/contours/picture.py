"""A field's picture: its windows, axes and colour bar. A painter fills in the windows."""

import math
from collections.abc import Callable
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.transforms import Affine2D, Transform

from pvtherm.postprocess.charts import style
from pvtherm.postprocess.contours.scale import Scale, from_air, linear
from pvtherm.postprocess.contours.triangles import Field, Floats, Plane, Window, read_field
from pvtherm.postprocess.contours.views import View
from pvtherm.postprocess.quantities import TIMES, number

Painter = Callable[[Axes, Transform, Plane, Floats, str | None], None]
"""Of axes, the transform from a plane's inches, the plane, the bands' colours, and the
streamlines' colour if they are wanted."""

BODY = "#b9bec6"
LINE_WIDTH = 0.5  # of the streamlines, in points

# Inches
_LEFT, _WIDE = 0.68, 4.72
_TITLE, _SUBTITLE, _AXIS, _BAR = 0.3, 0.2, 0.48, 0.62
_STRETCHED, _CLOSE_UP, _TALLEST, _NARROWEST = 1.9, 1.2, 3.6, 1.0

_FLATTEST = 0.2  # height over width; a flatter frame is stretched
_CLOSE_REACH = 0.03  # chords to either side of the panel
_BAR_DIGITS = 59  # that would fill the colour bar's length
_ANIMATION_DPI = 120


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
    """The frame at true scale, unless that would leave a sliver."""
    shape = (frame[3] - frame[2]) / (frame[1] - frame[0])
    if shape < _FLATTEST:
        return Window(frame, (_WIDE, _STRETCHED))
    height = min(_WIDE * shape, _TALLEST)
    return Window(frame, (max(height / shape, _NARROWEST), height))


def _close_up(profile: Path) -> Window:
    """The strip along the panel, laid level with its front upward and the wind from the left."""
    if not profile.is_file():
        raise ValueError(f"{profile.name} is missing")
    table = np.genfromtxt(profile, None, delimiter=",", names=True, encoding="utf-8")
    places = np.column_stack([table[key] for key in ("x", "y", "position")])
    front, back = (places[table["face"] == face] for face in ("front", "back"))
    along = (front[-1, :2] - front[0, :2]) / (front[-1, 2] - front[0, 2])
    across = (front[0, :2] - front[0, 2] * along) - (back[0, :2] - back[0, 2] * along)
    origin = front[0, :2] - front[0, 2] * along - across / 2
    thickness, chord = math.hypot(*across), front[-1, 2] + front[0, 2]
    normal, half_height = across / thickness, _CLOSE_REACH * chord + thickness / 2
    ends = (-0.04 * chord, 1.04 * chord)
    from_right = along[0] * normal[1] - along[1] * normal[0] < 0
    limits = (*(ends[::-1] if from_right else ends), -half_height, half_height)
    return Window(limits, (_WIDE, _CLOSE_UP), tuple(origin), (tuple(along), tuple(normal)))


def _values(view: View, field: Field) -> Floats:
    if view.shows == "speed":
        return np.hypot(*field.velocity.T)
    if not view.in_wind:
        return field.temperature
    return field.temperature - field.temperature[(field.points @ (-1e-6, 1)).argmax()]  # top left


def _scale(view: View, field: Field, window: Window) -> Scale:
    seen = field.triangles[window.overlaps(window.place(field.points)[field.triangles])]
    values = _values(view, field)[seen].ravel()
    if view.shows == "speed":
        return linear("Speed (m/s)", np.append(values, 0.0), "viridis")
    if not view.in_wind:
        return linear("Temperature (°C)", values, "inferno")
    return from_air(values)


def _figure(
    view: View, title: str, field: Field, windows: list[Window], scale: Scale, paint: Painter
) -> Figure:
    figure = style.new_figure(arranged=False)
    notes = [_note(window, close=index > 0) for index, window in enumerate(windows)]
    subtitles = [_SUBTITLE if note else 0.0 for note in notes]
    rooms = [w.size[1] + _AXIS + extra for w, extra in zip(windows, subtitles, strict=True)]
    height = _TITLE + sum(rooms) + _BAR
    figure.set_figheight(height)
    if view.times:
        figure.set_dpi(_ANIMATION_DPI)

    def axes_at(bottom: float, wide: float, tall: float) -> Axes:
        left = _LEFT + (_WIDE - wide) / 2
        box = (left / style.WIDTH, bottom / height, wide / style.WIDTH, tall / height)
        return figure.add_axes(box)

    heading = {"fontsize": 10.5, "fontweight": "bold", "va": "top"}
    figure.text(0.012, 1 - 0.08 / height, style.shorten(title, style.TITLE_WIDTH), heading)
    bottoms = height - _TITLE - np.cumsum(rooms) + _AXIS
    for index, (window, note, bottom) in enumerate(zip(windows, notes, bottoms, strict=True)):
        axes = axes_at(bottom, *window.size)
        _fill(axes, view, field, window, scale, paint, lines=index == 0)
        axes.set_title(note, pad=4)
        _label(axes, window, ("Distance up the slope", "Offset") if index else view.axes)
    colour_bar(axes_at(_BAR - 0.15, _WIDE, 0.12), scale)
    return figure


def _note(window: Window, close: bool) -> str:
    across, up = np.abs(window.scales)
    stretch = f"{number(max(up / across, across / up), 2)}{TIMES}"
    if close:
        return f"Close to the panel, front upward; the offset is stretched {stretch}"
    if math.isclose(across, up, rel_tol=0.01):
        return ""
    return f"Not to scale: the {'height' if up > across else 'width'} is stretched {stretch}"


def _fill(
    axes: Axes, view: View, field: Field, window: Window, scale: Scale, paint: Painter, lines: bool
) -> None:
    points = window.place(field.points)
    seen = window.overlaps(points[field.triangles])
    wet = field.triangles[seen & ~field.solid]
    # A body in the wind is left grey, or it would merge with the hot layer round it.
    coloured = wet if view.shows == "speed" or view.in_wind else field.triangles[seen]
    bands, velocity = scale.bands(_values(view, field)), window.turn(field.velocity)
    plane = Plane(window.size, points, coloured, wet, bands, velocity)
    inches = Affine2D().scale(1 / window.size[0], 1 / window.size[1]) + axes.transAxes
    flowing = lines and not view.times and bool(velocity[wet].any())
    colour = "#ffffffd0" if view.shows == "speed" else "#1c243078" if view.in_wind else "#7fa3b8"
    paint(axes, inches, plane, scale.colours, colour if flowing else None)
    walls = LineCollection(list(points[field.walls]), colors=style.INK, linewidths=0.6, zorder=3)
    walls.set_transform(inches)
    axes.add_collection(walls, autolim=False)
    axes.set_facecolor(BODY)
    axes.grid(False)
    axes.spines[:].set_visible(True)


def _label(axes: Axes, window: Window, names: tuple[str, str]) -> None:
    """Set the limits and labels. A short length is in millimetres, whose numbers fit the margin."""
    axes.set(xlim=window.limits[:2], ylim=window.limits[2:])
    for axis, name in zip((axes.xaxis, axes.yaxis), names, strict=True):
        short = np.abs(axis.get_view_interval()).max() < 0.2
        axis.set_label_text(f"{name} ({'mm' if short else 'm'})")
        if short:
            axis.set_major_formatter(lambda value, _: number(round(1e3 * value, 6), "g"))


def colour_bar(axes: Axes, scale: Scale) -> None:
    """Fill the axes with a scale's bands."""
    count = len(scale.colours)
    axes.imshow([scale.colours], extent=(0, count, 0, 1), aspect="auto", interpolation="nearest")
    labels = [number(round(level, 10), ".6g") for level in scale.levels]
    widest = max(len(label) - label.count(".") / 2 for label in labels)
    every = math.ceil(count * (widest + 1.2) / _BAR_DIGITS)
    axes.set_xticks(range(0, count + 1, every), labels[::every])
    axes.set(yticks=[], xlabel=scale.label)
    axes.grid(False)
    axes.spines[:].set_visible(True)
