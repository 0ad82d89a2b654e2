"""What reports say of field runs: their pictures, and the evidence that they converged."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from matplotlib.figure import Figure

from pvtherm.postprocess.charts import style
from pvtherm.postprocess.charts.kinds import Series, line_chart
from pvtherm.postprocess.contours.views import (
    ACROSS_FINS,
    MOST_PICTURED,
    pictured,
    run_stem,
    run_title,
    views_of,
)
from pvtherm.postprocess.quantities import Quantity, number, quantity
from pvtherm.postprocess.report.document import Block, Column, Picture, Table, tabulate
from pvtherm.postprocess.saved import Entry, Saved

_EVIDENCE = (
    "cells", "regime", "iterations", "residual", "swing", "flow_time", "balance_error",
    "y_plus_mean", "y_plus_max", "non_orthogonality_max",
)  # fmt: skip


def field_pictures(saved: Saved) -> list[Block]:
    """Temperature beside speed for each pictured run, then any animations."""
    kept = sum(bool(run.get("field_file")) for run in saved.runs())
    blocks: list[Block] = []
    if kept > MOST_PICTURED:
        blocks.append(f"{MOST_PICTURED} of the {kept} runs are drawn. All are saved in fields/.")
    views = sorted(views_of(saved), key=lambda view: (bool(view.times), view.axes == ACROSS_FINS))
    return blocks + [Picture(view.file, view.caption) for view in views]


def convergence_blocks(saved: Saved, runs: Sequence[Entry], residuals: bool = True) -> list[Block]:
    """Tables of the runs, their time averages and mesh studies, and charts of their histories."""
    entries = [run | run.get("mesh_quality", {}) | {"run": run_title(run)} for run in runs]
    note = "The heat balance error is the heat unaccounted for, over the heat exchanged."
    named = {"run": Quantity("Run")}
    blocks: list[Block] = [tabulate("Field runs", entries, ["run", *_EVIDENCE], note, named=named)]
    blocks += [_averages(runs), _mesh_study(runs)]
    recorded = pictured([run for run in runs if run.get("history_file")])
    steady = [run for run in recorded if run.get("iterations")]
    if steady and residuals:
        caption = "The scaled residual of each steady run, on its final mesh."
        draw = partial(_residuals, saved=saved, runs=steady)
        blocks.append(Picture("residuals.png", caption, draw))
    for run in recorded:
        if run.get("uncertainty"):
            caption = "The line is each value's mean, and the band its 95 % interval. The start of "
            caption += "the run, where they are not drawn, is left out of the mean."
            draw = partial(_history, saved=saved, run=run)
            blocks.append(Picture(f"history-{run_stem(run)}.png", caption, draw))
    return blocks


def _averages(runs: Sequence[Entry]) -> Table:
    columns = [Column("Run"), Column("Quantity"), Column("Mean", "", True)]
    rows = [
        [run_title(run), quantity(key).titled, number(run.get(key), 4), f"± {number(error, 2)}"]
        for run in runs
        for key, error in run.get("uncertainty", {}).items()
    ]
    note = "The interval comes from the scatter between windows of time. It leaves out mesh error."
    return Table("Time averages", [*columns, Column("95 % interval", "", True)], rows, note)


def _mesh_study(runs: Sequence[Entry]) -> Table:
    studied = [run for run in runs if run.get("mesh_study")]
    heads = ("Coarse", "Reported", "Fine", "Order", "Extrapolated")
    columns = [Column("Run"), Column("Quantity"), *(Column(head, "", True) for head in heads)]
    columns += [Column("GCI reported", "%", True), Column("GCI fine", "%", True)]
    rows: list[list[str]] = []
    marks = {}
    for run in studied:
        marks[len(rows)] = "muted"
        cells = [number(count, ",d") for count in run["mesh_study"]["cells"]]
        rows.append([run_title(run), "Cells", *cells, "", "", "", ""])
        for key, found in run["mesh_study"]["quantities"].items():
            values = [number(value, 4) for value in found["values"]]
            limit = [number(found["order"], ".2f"), number(found["extrapolated"], 4)]
            indices = [number(100 * found[name], ".2f") for name in ("gci", "gci_fine")]
            rows.append(["", quantity(key).titled, *values, *limit, *indices])
    note = (
        "The grid convergence index (GCI) is the error band that the three meshes give a value. "
        "Where they do not converge monotonically there is no order, and the index is three times "
        "their spread."
    )
    return Table("Mesh study", columns, rows, note, marks)


def _residuals(figure: Figure, saved: Saved, runs: Sequence[Entry]) -> None:
    tables = [saved.table(run["history_file"]) for run in runs]
    series = [
        Series(run_title(run), table["iteration"], table["residual"], {"linewidth": 1.2})
        for run, table in zip(runs, tables, strict=True)
    ]
    line_chart(figure, "Residuals", ("Iteration (count)", quantity("residual").axis), series, "y")


def _history(figure: Figure, saved: Saved, run: Entry) -> None:
    table = saved.table(run["history_file"])
    keys = [key for key in run["uncertainty"] if key in table]
    figure.set_figheight(0.8 + 1.3 * len(keys))
    time = table["time"].to_numpy()
    later = time >= time[-1] / 2
    panels = figure.subplots(len(keys), sharex=True, squeeze=False)[:, 0]
    for axes, key in zip(panels, keys, strict=True):
        values = table[key].to_numpy(float)
        mean = run.get(key, values[later].mean())
        band = mean + np.array([-1, 1]) * run["uncertainty"][key]
        axes.plot(time, values, color=style.BLUE, linewidth=0.9)
        axes.fill_between(time[later], *band, color=style.RED, alpha=0.25, linewidth=0)
        axes.plot(time[later], np.full(later.sum(), mean), color=style.RED, linewidth=1.2)
        settled = np.concatenate([values[time >= time[-1] / 10], band])  # past the first jolt
        margin = 0.15 * np.ptp(settled) + 1e-4 * abs(mean) + 1e-12
        axes.set_ylim(settled.min() - margin, settled.max() + margin)
        axes.set_title(quantity(key).axis, pad=3)
    style.entitle(panels[0], f"History: {run_title(run)}")
    panels[-1].set_xlabel("Flow time (s)")
