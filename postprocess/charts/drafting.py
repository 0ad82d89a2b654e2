"""Outlines and dimension lines, to scale, for sketches."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Polygon
from numpy.typing import ArrayLike, NDArray

from pvtherm.postprocess.charts import style
from pvtherm.postprocess.quantities import number

METAL = "#b9bec6"

_HEIGHT = 2.7  # inches
_BACKING = {"facecolor": "white", "edgecolor": "none", "pad": 0.8, "alpha": 0.85}


def sheet(
    figure: Figure, title: str, points: ArrayLike, margin: float, place: tuple[Any, ...] = ()
) -> Axes:
    """Blank axes at true scale, which hold `points` with a margin in their units."""
    figure.set_figheight(_HEIGHT)
    axes = figure.add_subplot(*place, aspect="equal", adjustable="datalim")
    corners = np.asarray(points)
    axes.update_datalim([corners.min(axis=0) - margin, corners.max(axis=0) + margin])
    axes.margins(0.01)
    axes.autoscale_view()
    axes.set_axis_off()
    if title:
        style.entitle(axes, title)
    return axes


def box(width: float, height: float, x: float = 0.0, y: float = 0.0) -> NDArray[np.float64]:
    """The corners of a rectangle, from (x, y) along its width."""
    return np.array([(x, y), (x + width, y), (x + width, y + height), (x, y + height)], float)


def body(axes: Axes, points: ArrayLike, colour: str = METAL, behind: bool = False) -> None:
    """A filled outline, in front of the dimensions or `behind` them."""
    layer = 0 if behind else 4
    axes.add_artist(Polygon(np.asarray(points), fc=colour, ec=style.INK, lw=0.6, zorder=layer))


def length_text(metres: float) -> str:
    """In millimetres if it is small."""
    return f"{number(metres * 1e3, '.4g')} mm" if metres < 0.1 else f"{number(metres, '.4g')} m"


def label(axes: Axes, place: ArrayLike, text: str, towards: Sequence[float] = (0, 1)) -> None:
    """Text beside a place, on the side that `towards` points to."""
    x, y = np.asarray(towards) / math.hypot(*towards)
    across = "left" if x > 0.4 else "right" if x < -0.4 else "center"
    up = "bottom" if y > 0.4 else "top" if y < -0.4 else "center"
    axes.annotate(
        text, tuple(np.asarray(place)), (3 * x, 3 * y), textcoords="offset points",
        ha=across, va=up, fontsize=8.5, bbox=_BACKING, annotation_clip=False,
    )  # fmt: skip


def dimension(axes: Axes, start: ArrayLike, end: ArrayLike, offset: float, text: str) -> None:
    """A dimension line, `offset` to the left of the way from `start` to `end`."""
    ends = np.array([start, end], float)
    way = (ends[1] - ends[0]) / math.dist(*ends)
    shift = offset * np.array([-way[1], way[0]])
    for point in ends:
        witness = np.array([point, point + 1.15 * shift]).T
        axes.plot(*witness, color=style.GREY, lw=0.5, scalex=False, scaley=False)
    axes.plot(*(ends + shift).T, ".-", color=style.INK, lw=0.7, ms=3, scalex=False, scaley=False)
    label(axes, ends.mean(axis=0) + shift, text, shift.tolist())
