"""The loop study's report, and the chain of resistances that sizing shows too."""

from functools import partial

import numpy as np
from matplotlib.figure import Figure

from pvtherm.postprocess.charts import style
from pvtherm.postprocess.charts.kinds import Series, bar_chart, line_chart
from pvtherm.postprocess.pages import coolers
from pvtherm.postprocess.quantities import Quantity, number, stated
from pvtherm.postprocess.report.cooler_sketch import cooler_sketch
from pvtherm.postprocess.report.document import (
    Block,
    Part,
    Picture,
    Report,
    Table,
    listing,
    tabulate,
)
from pvtherm.postprocess.saved import Entry, Saved

LOOP_LIMITS = "The loop is one-dimensional and single-phase. Only its flow is held to measurements."

_HIGHLIGHTS = {
    "temp_cell_mean": "Mean cell",
    "temp_cell_max": "Hottest cell",
    "mass_flow": "Flow",
    "mass": "Added mass",
}
_STATE = (
    "temp_inlet", "temp_outlet", "temp_cooler", "temp_air", "heat", "power", "fan_power",
    "cooler_conductance", "reynolds_pipe", "buoyancy", "static_pressure",
)  # fmt: skip


def report(saved: Saved) -> Report:
    """The steady loop: its temperatures, and what resists the heat and the flow."""
    summary = saved.summary
    named = {"buoyancy": Quantity("Buoyancy that drives the flow", "Pa")}
    state = listing("Steady state", summary, _STATE, named=named)
    pictures: list[Block] = [
        Picture(
            "loop-temperature.png",
            "From the module's foot up the module and the riser, and down through the cooler.",
            partial(_round_the_loop, saved=saved),
        ),
        Picture(
            "loop-pressure.png",
            "The losses add up to the buoyancy.",
            partial(_pressure_losses, losses=summary["pressure_losses"]),
        ),
    ]
    network = resistance_blocks(summary["resistances"], summary["temp_cell_mean"])
    absorbers = coolers.absorber_blocks([summary | {"design": "loop"}])
    answer = _answer(summary)
    if saved.case.get("loop", {}).get("cooler", {}).get("shaded", True):
        answer.append("The cooler is assumed to be shaded.")
    parts = [
        Part("The design", [cooler_sketch(saved.case, "loop", "cooler.png"), *absorbers]),
        Part("Round the loop", pictures),
    ]
    if network:
        parts.append(Part("Resistance network", network))
    return Report(
        "Thermosiphon loop",
        answer,
        [(label, stated(key, summary[key])) for key, label in _HIGHLIGHTS.items()],
        [state, _masses(summary["masses"])],
        inputs(saved.case),
        parts,
        [f"The energy balance closes to {stated('balance_error', summary['balance_error'])}."],
        LOOP_LIMITS,
    )


def inputs(case: Entry) -> list[str]:
    """The tables of a case that a loop reads."""
    sunlit = [] if "heat" in case.get("loop", {}) else ["convection", "balance"]
    return ["loop", "module", "mounting", "site", *sunlit]


def resistance_blocks(resistances: list[Entry], temp_cell: float | None) -> list[Block]:
    """The resistances in series, as a diagram and a table. Temperatures fall from `temp_cell`."""
    if not resistances:
        return []
    named = {
        "name": Quantity("Resistance"),
        "value": Quantity("Value", "K/W", ".5f"),
        "drop": Quantity("Drop", "K", ".2f"),
        "share": Quantity("Share", "%", ".1f"),
    }
    total = {key: sum(step[key] for step in resistances) for key in ("value", "drop", "share")}
    rows = [*resistances, total | {"name": "total"}]
    caption = "The heat passes through each in turn. The largest drop is the one to work on."
    return [
        Picture("resistances.png", caption, partial(_network, steps=resistances, start=temp_cell)),
        tabulate("From the cells to the sink", rows, named, "", {len(resistances): "best"}, named),
    ]


def _answer(summary: Entry) -> list[str]:
    cell, air, inlet, outlet, flow, heat = (
        stated(key, summary[key])
        for key in ("temp_cell_mean", "temp_air", "temp_inlet", "temp_outlet", "mass_flow", "heat")
    )
    sentences = [
        f"The loop holds the cells at a mean of {cell} in air at {air}.",
        f"It circulates {flow}, which enters the module at {inlet}, takes up {heat} and leaves at "
        f"{outlet}.",
    ]
    if faults := summary.get("faults"):
        sentences.append(f"It cannot be built as it is: it {' and '.join(faults)}.")
    if summary["resistances"]:
        largest = max(summary["resistances"], key=lambda step: step["drop"])
        sentences.append(
            f"The largest resistance is the {largest['name']}, with "
            f"{number(100 * largest['share'], '.0f')} % of the temperature drop."
        )
    return sentences


def _masses(masses: Entry) -> Table:
    rows = [{"Part": part, "mass": mass} for part, mass in masses.items()]
    rows.append({"Part": "total", "mass": sum(masses.values())})
    return tabulate("Mass", rows, ["Part", "mass"], marks={len(masses): "best"})


def _round_the_loop(figure: Figure, saved: Saved) -> None:
    table = saved.table("loop.csv")
    position = table["position"].to_numpy()
    edges = [0.0]
    for middle in position:
        edges.append(2 * middle - edges[-1])
    closed = [0, *position, edges[-1]]
    air = style.Look(color=style.GREY, linestyle="--")
    liquid = np.interp(closed, position, table["temp_liquid"], period=edges[-1])
    series = [
        Series("Liquid", closed, liquid),
        Series("Cells", position, table["temp_cell"]),
        Series("Air", [0, edges[-1]], [saved.summary["temp_air"]] * 2, air),
    ]
    labels = ("Distance round the loop (m)", "Temperature (°C)")
    axes = line_chart(figure, "Temperatures round the loop", labels, series)
    middles, names = [], []
    for index, (part, rows) in enumerate(table.groupby("part", sort=False)):
        start, end = edges[rows.index[0]], edges[rows.index[-1] + 1]
        if index % 2 == 0:
            axes.axvspan(start, end, color="#eef1f5", zorder=0)
        if index % 2 == 0 or end - start > 0.022 * (len(part) + 3) * edges[-1]:
            middles.append((start + end) / 2)
            names.append(part)
    top = axes.secondary_xaxis("top")
    top.set_xticks(middles, names)
    top.tick_params(length=0)
    axes.set_xlim(0, edges[-1])
    axes.grid(False, axis="x")


def _pressure_losses(figure: Figure, losses: list[Entry]) -> None:
    bars = [(loss["name"], loss["value"], f"{number(loss['value'])} Pa") for loss in losses]
    bar_chart(figure, "What resists the flow", "Pressure loss (Pa)", bars)
    figure.set_figheight(style.HEIGHT)


def _network(figure: Figure, steps: list[Entry], start: float | None) -> None:
    """A ladder of resistors, with each one's drop as a bar beside it."""
    bars = [(step["name"], step["drop"], f"{number(step['drop'], '.2f')} K") for step in steps]
    largest = max(step["drop"] for step in steps)
    colours = [style.RED if step["drop"] == largest else style.BLUE for step in steps]
    axes = bar_chart(figure, "Resistances in series", "Temperature drop (K)", bars, colours)
    figure.set_figheight(style.HEIGHT)
    grid = figure.add_gridspec(1, 2, width_ratios=(1, 1))
    axes.set_subplotspec(grid[1])
    axes.set(yticks=[], ylim=(len(steps) - 0.25, -0.75))
    ladder = figure.add_subplot(grid[0], xlim=(0, 1), ylim=axes.get_ylim())
    ladder.set_axis_off()
    wire, zigzag = 0.3, np.array([0, 0, 1, -1, 1, -1, 1, -1, 0, 0])
    along = np.array([-0.5, -0.24, *np.linspace(-0.2, 0.2, 6), 0.24, 0.5])
    for place, step in enumerate(steps):
        ladder.plot(wire + 0.025 * zigzag, place + along, color=style.INK, linewidth=1.2)
        text = f"{step['name']}\n{number(step['value'])} K/W"
        ladder.text(wire + 0.07, place, text, va="center", fontsize=8.5)
    falls = np.cumsum([0, *(step["drop"] for step in steps)])
    for place, fall in enumerate(falls):
        ladder.plot(wire, place - 0.5, "o", color=style.INK)
        text = {0: "cells", len(steps): "sink"}.get(place, "")
        if start is not None:
            text = f"{text}\n{stated('temp_air', start - fall)}".strip()
        ladder.text(wire - 0.05, place - 0.5, text, ha="right", va="center", fontsize=8.5)
