"""Correlations beside field results."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from matplotlib.figure import Figure

from pvtherm.postprocess.charts import style
from pvtherm.postprocess.charts.kinds import MARKERS, Series, bar_chart, line_chart
from pvtherm.postprocess.quantities import MISSING, Quantity, number, typeset_label
from pvtherm.postprocess.report.document import Block, Column, Picture, Table, tabulate
from pvtherm.postprocess.saved import Entry

_POOR_FIT = 0.1  # rms residual
_DRAWN, _BAND = 3, "#dfe3e9"  # so many correlations are lines, and the rest a band
_MOST_POINTS = 7  # columns of deviations; beyond that the table gives their extremes


def comparison_blocks(comparisons: Sequence[Entry], stem: str = "correlations") -> list[Block]:
    """A chart for each comparison, then a table for each. Ranges that they share stand once."""
    blocks: list[Block] = [
        Picture(
            f"{stem}-{index}.png",
            _caption(entry),
            partial(_chart if len(entry["x"]) > 1 else _bars, comparison=entry),
        )
        for index, entry in enumerate(comparisons, start=1)
    ]
    ranges = [{e["name"]: e["range"] for e in entry["correlations"]} for entry in comparisons]
    shared = len(ranges) > 1 and all(stated == ranges[0] for stated in ranges)
    blocks += [_table(entry, with_range=not shared) for entry in comparisons]
    if shared:
        columns = [Column("Correlation"), Column("Stated range")]
        blocks.append(Table("Ranges of the correlations", columns, list(ranges[0].items())))
    return blocks


def laws_table(comparisons: Sequence[Entry]) -> Table:
    """Each comparison's fitted law and best correlation, where there are points to fit."""
    entries = [
        {
            "title": entry["title"],
            "law": _law(entry),
            "residual": entry["law"]["residual"] if len(entry["x"]) > 2 else None,
            "best": entry["best"],
            "rms": next(
                (e["rms"] for e in entry["correlations"] if e["name"] == entry["best"]), None
            ),
        }
        for entry in comparisons
        if entry["law"]
    ]
    named = {
        "title": Quantity("Flow"),
        "law": Quantity("Law fitted to the field"),
        "residual": Quantity("Its rms residual", "%", ".1f"),
        "best": Quantity("Best correlation"),
        "rms": Quantity("Its rms deviation", "%", ".1f"),
    }
    poor = any((entry["residual"] or 0) > _POOR_FIT for entry in entries)
    note = "A residual this large means that no one power law spans the range: use the points."
    return tabulate("Fitted laws", entries, named, note if poor else "", named=named)


def _law(comparison: Entry) -> str:
    law = comparison["law"]
    y, x = (comparison[key].partition(" (")[0] for key in ("y_label", "x_label"))
    return f"{y} = {number(law['coefficient'], 4)} {x}^{law['exponent']:.4f}"


def _caption(comparison: Entry) -> str:
    sentences = []
    if law := comparison["law"]:
        residual = _percent(law["residual"], ".1f")
        fit = f"rms residual {residual} %" if len(comparison["x"]) > 2 else "through two points"
        sentences.append(f"Fitted law: {_law(comparison)} ({fit}).")
    for entry in comparison["correlations"]:
        if entry["name"] == comparison["best"]:
            rms = _percent(entry["rms"], ".1f")
            outside = "" if all(entry["in_range"]) else ", with points outside its range"
            sentences.append(f"Best correlation: {entry['name']} (rms deviation {rms} %{outside}).")
    return " ".join(sentences) or comparison["title"]


def _chart(figure: Figure, comparison: Entry) -> None:
    order = np.argsort(comparison["x"])
    x = np.array(comparison["x"], dtype=float)[order]
    field = np.array(comparison["field"], dtype=float)[order]
    points = MARKERS | {"color": style.INK, "markersize": 6, "zorder": 5}
    series = [Series("Field", x, field, points)]
    if law := comparison["law"]:
        look = style.Look(color=style.INK, linestyle="-", linewidth=1.3, zorder=4)
        series.append(Series("Fitted law", x, law["coefficient"] * x ** law["exponent"], look))
    ranked = _ranked(comparison)
    entries, rest = (ranked[:_DRAWN], ranked[_DRAWN:]) if len(ranked) > _DRAWN + 1 else (ranked, [])
    for entry, look in zip(entries, style.line_styles(len(entries)), strict=True):
        values = np.array(entry["values"], dtype=float)[order]
        best = entry["name"] == comparison["best"] and len(entries) > 1
        look |= {"linewidth": 2.4 if best else 1.1}
        series.append(Series(f"{entry['name']} (best)" if best else entry["name"], x, values, look))
        outside = ~np.array(entry["in_range"])[order]
        crosses = style.Look(color=look["color"], linestyle="none", marker="x", zorder=3)
        series.append(Series("", x[outside], values[outside], crosses))
    if not all(all(entry["in_range"]) for entry in entries):
        series.append(Series("outside its range", [], [], crosses | {"color": style.GREY}))
    labels = typeset_label(comparison["x_label"]), typeset_label(comparison["y_label"])
    if not rest:
        line_chart(figure, comparison["title"], labels, series, "xy")
        return
    others = np.array([entry["values"] for entry in rest], dtype=float)[:, order]
    key = style.Look(color=_BAND, linewidth=8, linestyle="-")
    series.append(Series(f"The other {len(rest)}", [], [], key))
    ends = np.fmin.reduce(others), np.fmax.reduce(others)
    series += [Series("", x, end, key | {"linewidth": 0}) for end in ends]
    axes = line_chart(figure, comparison["title"], labels, series, "xy")
    axes.fill_between(x, *ends, color=_BAND, linewidth=0, zorder=0)


def _ranked(comparison: Entry) -> list[Entry]:
    return sorted(comparison["correlations"], key=lambda e: (e["rms"] is None, e["rms"]))


def _bars(figure: Figure, comparison: Entry) -> None:
    """A comparison at one point."""
    field = comparison["field"][0]
    bars = [("Field", field, number(field, 4))]
    for entry in comparison["correlations"]:
        if entry["deviation"][0] is not None:
            text = f"{_percent(entry['deviation'][0], '+.1f')} %"
            if not entry["in_range"][0]:
                text += ", out of range"
            bars.append((entry["name"], entry["values"][0], text))
    where = f"{comparison['x_label']} {number(comparison['x'][0])}"
    label = f"{typeset_label(comparison['y_label'])} at {where}"
    colours = [style.INK, *(style.BLUE for _ in bars[1:])]
    bar_chart(figure, comparison["title"], label, bars, colours)


def _table(comparison: Entry, with_range: bool) -> Table:
    x, symbol = comparison["x"], comparison["x_label"].partition(" (")[0]
    few = len(x) <= _MOST_POINTS
    heads = [f"{symbol} {number(value)}" for value in x] if few else ["Least", "Greatest"]
    columns = [Column("Correlation"), *(Column(head, "%", True) for head in ["rms", *heads])]
    entries = _ranked(comparison)
    rows = [[e["name"], _percent(e["rms"], ".1f"), *_deviations(e, few)] for e in entries]
    if with_range:
        columns.append(Column("Stated range"))
        rows = [[*row, entry["range"]] for row, entry in zip(rows, entries, strict=True)]
    note = "Deviation is the correlation over the field, less one. An asterisk marks use outside "
    note += "the stated range."
    if few:
        fields = ", ".join(number(value, 4) for value in comparison["field"])
        note += f" The field's {comparison['y_label']} at these points: {fields}."
    marks = {0: "best"} if comparison["best"] and len(entries) > 1 else {}
    return Table(comparison["title"], columns, rows, note, marks)


def _deviations(entry: Entry, every: bool) -> list[str]:
    """At every point, or only the least and the greatest."""
    pairs = list(zip(entry["deviation"], entry["in_range"], strict=True))
    if not every:
        known = [pair for pair in pairs if pair[0] is not None] or [(None, True)]
        pairs = [min(known), max(known)]
    return [("" if inside else "* ") + _percent(value, "+.1f") for value, inside in pairs]


def _percent(fraction: float | None, spec: str) -> str:
    return MISSING if fraction is None else number(100 * fraction, spec)
