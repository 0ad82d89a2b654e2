"""The look that every chart shares, and saving one."""

import math
import textwrap
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import cycle, islice
from pathlib import Path
from typing import Any, TypedDict

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.font_manager import fontManager
from matplotlib.ticker import FixedLocator, FuncFormatter, Locator, MaxNLocator, NullFormatter
from PIL import Image

from pvtherm.postprocess.quantities import TIMES, number

WIDTH, HEIGHT = 5.6, 3.7  # inches: half a page, and still legible on a phone
DPI = 190
INK, GREY = "#1c2430", "#7b8490"
# Okabe and Ito's colours, which the colour-blind can tell apart, without the yellow.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#e69f00", "#cc79a7", "#56b4e9")
BLUE, RED, GREEN, ORANGE = COLOURS[:4]

Dash = str | tuple[int, tuple[float, ...]]
_DASHES = ("-", (0, (4, 1.5)), (0, (1, 1.2)), (0, (5, 1.2, 1, 1.2)))
_OTHER_SCRIPTS = ("Noto Sans CJK JP", "Microsoft YaHei", "Arial Unicode MS", "WenQuanYi Zen Hei")
_LONGEST_LABEL = 30  # characters
_LEGEND_WIDTH, TITLE_WIDTH = 78, 58  # characters
_LEAST_TICKS = 4
_SETTINGS: dict[Any, object] = {
    "text.parse_math": False,  # users' names may hold dollar signs
    "font.size": 9.5,
    "figure.constrained_layout.w_pad": 0.07,
    "figure.constrained_layout.h_pad": 0.06,
    "text.color": INK,
    "axes.labelcolor": INK,
    "axes.edgecolor": GREY,
    "axes.titlesize": 8.5,
    "axes.titlelocation": "left",
    "axes.titley": 1.0,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-5, 7),
    "grid.color": "#e4e7eb",
    "xtick.color": GREY,
    "ytick.color": GREY,
    "xtick.labelcolor": INK,
    "ytick.labelcolor": INK,
    "xtick.labelsize": 9,
    "ytick.labelsize": 9,
    "lines.linewidth": 1.6,
    "lines.markersize": 4.5,
    "legend.frameon": False,
    "legend.fontsize": 8.5,
    "legend.handlelength": 2.7,
    "legend.handletextpad": 0.5,
    "legend.columnspacing": 1.2,
    "legend.labelspacing": 0.35,
}


class Look(TypedDict, total=False):
    """How a line is drawn, in Matplotlib's words."""

    color: str
    linestyle: Dash
    linewidth: float
    drawstyle: str
    marker: str
    markersize: float
    markeredgewidth: float
    alpha: float
    zorder: int


@contextmanager
def styled() -> Iterator[None]:
    """Apply our settings in place of the user's, and restore theirs afterwards."""
    installed = {font.name for font in fontManager.ttflist}
    fonts = ["DejaVu Sans", *(name for name in _OTHER_SCRIPTS if name in installed)]
    defaults = {key: value for key, value in mpl.rcParamsDefault.items() if key != "backend"}
    with mpl.rc_context(defaults | _SETTINGS | {"font.family": fonts}), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # the report's tables have the name
        yield


def new_figure(arranged: bool = True) -> Figure:
    """An empty figure of the usual size, unknown to pyplot. `arranged` fits its axes to it."""
    return Figure((WIDTH, HEIGHT), DPI, layout="constrained" if arranged else None)


def rasterise(figure: Figure) -> Image.Image:
    """The figure's pixels."""
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    return Image.frombuffer("RGBA", canvas.get_width_height(), canvas.buffer_rgba()).convert("RGB")


def save(images: Sequence[Image.Image], path: Path) -> None:
    """Write one image as a PNG, or several as a GIF that loops."""
    path.parent.mkdir(exist_ok=True)
    if path.suffix == ".gif":
        palette = images[-1].quantize()
        first, *rest = (im.quantize(palette=palette, dither=Image.Dither.NONE) for im in images)
        first.save(path, save_all=True, append_images=rest, duration=120, loop=0)
    else:
        images[0].save(path, compress_level=5)


def line_styles(count: int) -> list[Look]:
    """Colours, then dashes, to tell `count` lines apart."""
    styles = (Look(color=colour, linestyle=dash) for dash in _DASHES for colour in COLOURS)
    return list(islice(cycle(styles), count))


def shorten(text: str, length: int = _LONGEST_LABEL) -> str:
    """A user's text on one line, cut in the middle if it would crowd a chart."""
    text = " ".join("".join(c if c.isprintable() else " " for c in text).split())
    head = length * 2 // 3
    return text if len(text) <= length else f"{text[:head]}…{text[head - length + 1 :]}"


def entitle(axes: Axes, title: str) -> None:
    """Head a chart from the figure's left edge, which leaves a long title the most room."""
    lines = textwrap.fill(shorten(title, 3 * TITLE_WIDTH), TITLE_WIDTH)
    axes.figure.suptitle(lines, x=0.012, ha="left", fontsize=10.5, fontweight="bold")


def legend(figure: Figure, entries: Sequence[tuple[Any, str]]) -> None:
    """Put a legend of (artist, label) under the chart, where it hides nothing."""
    labels = [shorten(label, 2 * _LONGEST_LABEL - 8) for _, label in entries]
    # Matplotlib leaves out a label that starts with an underscore.
    labels = [f"\N{ZERO WIDTH SPACE}{text}" if text[:1] == "_" else text for text in labels]
    columns = max(1, min(len(labels), _LEGEND_WIDTH // (max(map(len, labels)) + 7)))
    figure.legend([a for a, _ in entries], labels, loc="outside lower center", ncols=columns)
    figure.set_figheight(figure.get_figheight() + 0.17 * (math.ceil(len(labels) / columns) - 1))


def logarithmic(axes: Axes, name: str) -> None:
    """Make the "x" or "y" axis logarithmic after plotting, with labels that need no math text."""
    axes.set(**{f"{name}scale": "log"})
    axis = axes.xaxis if name == "x" else axes.yaxis
    low, high = sorted(axis.get_view_interval())
    decades = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    locator: Locator = MaxNLocator(6, steps=[1, 2, 5, 10])
    for steps in [(1,), (1, 3), (1, 2, 5), (1, 2, 3, 5), (1, 1.5, 2, 3, 5, 7)]:
        ticks = [step * 10.0**decade for decade in decades for step in steps]
        if len(shown := [tick for tick in ticks if low <= tick <= high]) >= _LEAST_TICKS:
            locator = FixedLocator(shown[:: len(shown) // 9 + 1])
            break
    axis.set_major_locator(locator)
    axis.set_minor_locator(FixedLocator([]))
    axis.set_minor_formatter(NullFormatter())
    plain = low > 1e-3 / 2 and high < 1e5
    axis.set_major_formatter(FuncFormatter(lambda value, _: _log_label(value, plain)))


def _log_label(value: float, plain: bool) -> str:
    if plain:
        return f"{value:,g}"
    mantissa, _, power = number(value, ".3e").partition(TIMES)
    mantissa = mantissa.rstrip("0").rstrip(".")
    return power if mantissa == "1" else f"{mantissa}{TIMES}{power}"
