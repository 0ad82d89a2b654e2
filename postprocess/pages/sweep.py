"""A sweep's report: each output against the keys that were varied."""

from functools import partial

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from pvtherm.postprocess.charts import style
from pvtherm.postprocess.charts.kinds import MARKERS, Series, line_chart
from pvtherm.postprocess.contours.views import slug
from pvtherm.postprocess.pages.studies import STUDY_PAGES
from pvtherm.postprocess.quantities import MISSING, PEAK, Quantity, in_scale, quantity, typeset
from pvtherm.postprocess.report.document import Block, Column, Part, Picture, Report, Table
from pvtherm.postprocess.saved import Entry, Saved
from pvtherm.storage.tables import unguarded

_MOST_CHARTS, _MOST_LINES, _MOST_ROWS, _MOST_COLUMNS = 24, 12, 100, 8
_LOG_SPAN = 50.0  # a key that spans this ratio gets a logarithmic axis


def report(saved: Saved) -> Report:
    """The extremes of the first output, charts of them all, and the points that failed."""
    summary = saved.summary
    table = saved.table(summary["table"])
    keys = {
        key["name"]: Quantity(key["name"], typeset(key["unit"]), ".6g") for key in summary["keys"]
    }
    for name in keys:
        if not pd.api.types.is_numeric_dtype(table[name]) or table[name].dtype == bool:
            table[name] = table[name].map(_as_text)
    solved = table[table["status"] == "ok"].copy()
    outputs = {}
    glossary = PEAK if summary["base_study"] == "energy" else {}
    for output in summary["outputs"]:
        if solved[name := output["name"]].notna().any():
            outputs[name], factor = in_scale(_output(output, glossary), solved[name].abs().max())
            solved[name] *= factor
    failed = table[table["status"] != "ok"]
    pictures = _pictures(solved, keys, outputs, summary["method"] == "grid")
    shown = dict(list(outputs.items())[:_MOST_COLUMNS])
    parts = [Part("More charts", pictures[2:])] if pictures[2:] else []
    if len(solved):
        parts.append(Part("Points", [_table("", solved, keys | shown)]))
    return Report(
        f"Sweep of the {summary['base_study']} study",
        _answer(summary, solved, keys, outputs),
        results=pictures[:2],
        inputs=["sweep", *STUDY_PAGES[summary["base_study"]].inputs(saved.case)],
        parts=parts,
        convergence=[
            f"Points solved: {len(solved):,} of {len(table):,}.",
            _table("Failed points", failed, keys | {"error": Quantity("Error")}),
        ],
        limits="A sweep keeps numbers only. Run a point as a case for its fields and sources.",
    )


def _as_text(cell: object) -> str:
    return unguarded(str(cell).lower() if isinstance(cell, bool) else str(cell))


def _output(output: Entry, glossary: dict[str, Quantity]) -> Quantity:
    """Describe a column such as uncooled.energy_wh. Fractions stay fractions, as in the file."""
    group, _, key = output["name"].rpartition(".")
    known = glossary.get(key) or quantity(key)
    unit = typeset(output["unit"]) or known.unit.replace("%", "fraction")
    return Quantity(f"{known.label}, {group}" if group else known.label, unit, 4)


def _answer(
    summary: Entry, solved: pd.DataFrame, keys: dict[str, Quantity], outputs: dict[str, Quantity]
) -> list[str]:
    kind = "A grid" if summary["method"] == "grid" else "A sample"
    failed = f"; {summary['failed']:,} of them failed" if summary["failed"] else ""
    points = "1 point" if summary["points"] == 1 else f"{summary['points']:,} points"
    sentences = [f"{kind} of {points} varies {', '.join(keys)}{failed}."]
    for name, shown in list(outputs.items())[:1]:
        least, greatest = (
            f"{shown.text(solved.at[row, name])} {shown.unit}".strip()
            + f" at {_setting(solved.loc[row], keys)}"
            for row in (solved[name].idxmin(), solved[name].idxmax())
        )
        sentences.append(f"“{shown.label}” runs from {least} to {greatest}.")
    return sentences


def _setting(values: pd.Series, keys: dict[str, Quantity], short: bool = False) -> str:
    def one(name: str, key: Quantity) -> str:
        unit = "" if isinstance(values[name], str) else key.unit
        text = key.text(values[name]) + (unit if unit in ("", "°") else f" {unit}")
        return f"{name.rpartition('.')[2]} {text}" if short else f"{name} = {text}"

    return ", ".join(one(name, key) for name, key in keys.items())


def _pictures(
    solved: pd.DataFrame, keys: dict[str, Quantity], outputs: dict[str, Quantity], grid: bool
) -> list[Block]:
    """A grid gets a line for each value of its other keys; else each key gets a scatter."""
    first, *others = keys
    lines = grid and (not others or len(solved[others].drop_duplicates()) <= _MOST_LINES)
    caveat = " The other keys vary too." if others and not lines else ""
    pairs = [(output, key) for output in outputs for key in ([first] if lines else keys)]
    return [
        Picture(
            f"sweep-{index}-{slug(output)}.png",
            f"{output} against {key}.{caveat}",
            partial(
                _chart, table=solved, keys=keys, x=key, y=(output, outputs[output]), lines=lines
            ),
        )
        for index, (output, key) in enumerate(pairs[:_MOST_CHARTS], start=1)
    ]


def _chart(
    figure: Figure,
    table: pd.DataFrame,
    keys: dict[str, Quantity],
    x: str,
    y: tuple[str, Quantity],
    lines: bool,
) -> None:
    numeric = pd.api.types.is_numeric_dtype(table[x])
    places, names = (table[x], []) if numeric else pd.factorize(table[x])
    table = table.assign(_place=places)
    others = {name: key for name, key in keys.items() if name != x and lines}
    groups = [rows for _, rows in table.groupby(list(others), sort=False)] if others else [table]
    look = style.Look(marker="o") if lines and numeric else MARKERS
    series = [
        Series(_setting(rows.iloc[0], others, short=True), rows["_place"], rows[y[0]], look)
        for rows in (group.sort_values("_place") for group in groups)
    ]
    wide = numeric and np.min(places) > 0 and np.max(places) >= _LOG_SPAN * np.min(places)
    across = keys[x]._replace(label=style.shorten(x, 44))
    up = y[1]._replace(label=style.shorten(y[1].label.removesuffix(f", {y[0].rpartition('.')[0]}")))
    labels = (across.axis if numeric else across.label, up.axis)
    axes = line_chart(figure, y[1].label, labels, series, "x" if wide else "")
    if not numeric:
        texts = [style.shorten(name, 22) for name in names]
        angle, side = (30, "right") if len(texts) * max(map(len, texts)) > 50 else (0, "center")
        axes.set_xticks(range(len(texts)), texts, rotation=angle, ha=side)
        axes.set_xlim(-0.5, len(texts) - 0.5)


def _table(title: str, table: pd.DataFrame, shown: dict[str, Quantity]) -> Table:
    shown = {"point": Quantity("Point", "", "d")} | shown
    columns = [
        Column(q.label, q.unit, pd.api.types.is_numeric_dtype(table[name]))
        for name, q in shown.items()
    ]
    rows = [
        [MISSING if pd.isna(row[name]) else q.text(row[name]) for name, q in shown.items()]
        for row in table.head(_MOST_ROWS).to_dict("records")
    ]
    note = "sweep.csv holds every point and result."
    if len(table) > _MOST_ROWS:
        note = f"These are the first {_MOST_ROWS} of {len(table):,}. {note}"
    return Table(title, columns, rows, note)
