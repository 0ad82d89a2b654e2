"""The kinds of chart that several studies share."""

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from numpy.typing import ArrayLike

from pvtherm.postprocess.charts import style
from pvtherm.postprocess.charts.style import Look

MARKERS: Look = {"linestyle": "none", "marker": "o"}

_LABEL_WIDTH = 36  # characters


@dataclass(frozen=True)
class Series:
    """One line. `look` overrides its turn of colour and dash; without a name it has no key."""

    name: str
    x: ArrayLike
    y: ArrayLike
    look: Look = field(default_factory=lambda: Look())


def plot_series(axes: Axes, series: Sequence[Series]) -> list[tuple[Line2D, str]]:
    """Draw lines, and return the legend's entries. A lone point gets a marker."""
    entries = []
    for line, look in zip(series, style.line_styles(len(series)), strict=True):
        y = np.asarray(line.y, dtype=float)
        if np.isfinite(y).sum() == 1:
            look = look | {"marker": "o"}
        (artist,) = axes.plot(np.asarray(line.x), y, **(look | line.look))
        if line.name:
            entries.append((artist, line.name))
    return entries


def line_chart(
    figure: Figure, title: str, labels: tuple[str, str], series: Sequence[Series], log: str = ""
) -> Axes:
    """Lines on one pair of axes, with a legend if there are several. `log` is "x", "y" or "xy"."""
    axes = figure.add_subplot(xlabel=labels[0], ylabel=textwrap.fill(labels[1], _LABEL_WIDTH))
    style.entitle(axes, title)
    entries = plot_series(axes, series)
    for name in log:
        if any((np.asarray(getattr(line, name), dtype=float) > 0).any() for line in series):
            style.logarithmic(axes, name)
    if len(entries) > 1:
        style.legend(figure, entries)
    return axes


def bar_chart(
    figure: Figure,
    title: str,
    label: str,
    bars: Sequence[tuple[str, float, str]],
    colours: Sequence[str] = (style.BLUE,),
    ranges: Sequence[Sequence[float]] = (),
) -> Axes:
    """Level bars from (name, value, text beside it), the first on top, with any `ranges`."""
    names, values, texts = zip(*bars, strict=True)
    lows, highs = zip(*ranges, strict=True) if ranges else (values, values)
    figure.set_figheight(1.3 + 0.28 * max(len(bars), 3))
    axes = figure.add_subplot(xlabel=label)
    style.entitle(axes, title)
    places = range(len(bars))
    axes.barh(places, values, height=0.62, color=colours)
    axes.hlines(places, lows, highs, color=style.INK, linewidth=1.2)
    for place, value, text in zip(places, highs, texts, strict=True):
        where = (max(value, 0), place)
        axes.annotate(text, where, (4, 0), textcoords="offset points", va="center", fontsize=8.5)
    low, high = min(*lows, 0), max(*highs, 0)
    span = (high - low) or 1.0
    room = min(0.024 * (max(map(len, texts)) + 2), 0.6)  # the share of the width for the texts
    axes.set_xlim(low - 0.04 * span if low < 0 else low, high + span * room / (1 - room))
    axes.set_yticks(places, [style.shorten(name, 24) for name in names])
    axes.set_ylim(len(bars) - 0.4, -0.6)
    axes.axvline(0, color=style.GREY, linewidth=0.8)
    axes.locator_params(axis="x", nbins=6)
    axes.grid(False, axis="y")
    axes.tick_params(axis="y", length=0)
    return axes
