"""What reports show of an array's rows."""

from collections.abc import Sequence
from functools import partial

from matplotlib.figure import Figure

from pvtherm.postprocess.charts import style
from pvtherm.postprocess.charts.kinds import Series, plot_series
from pvtherm.postprocess.contours.views import pictured, run_title
from pvtherm.postprocess.quantities import H_UNIT, PEAK, quantity
from pvtherm.postprocess.report.document import Block, Picture, tabulate
from pvtherm.postprocess.saved import Entry

_WIND = (
    "speed", "onto", "yaw", "row", "h_front", "h_back", "normal_force", "temp_cell_mean", "power",
)  # fmt: skip
_ENERGY = (
    "row", "irradiation_wh_m2", "energy_wh", "thermal_loss_wh", "temp_cell_mean", "temp_cell_max",
    "t98",
)  # fmt: skip
_FITTED = ("u0", "u1", "u_c", "u_v")
_DOTTED = style.Look(marker="o")


def h_picture(runs: Sequence[Entry]) -> Picture:
    """Each face's h against the row."""
    caption = "Each face's h, referred to the air that approaches the array."
    return Picture("rows-h.png", caption, partial(_h_by_row, runs=pictured(runs)))


def wind_blocks(points: Sequence[Entry]) -> list[Block]:
    """The chart of h against the row, and its table."""
    entries = [point | row for point in points for row in point["rows"]]
    note = "In each wind the rows run from upwind. Row 1 is on the side that they face."
    return [h_picture(points), tabulate("Each row", entries, _WIND, note)]


def energy_blocks(summary: Entry) -> list[Block]:
    """Each row's yield and temperature, and its coefficients for other tools."""
    rows = summary["rows"]
    note = (
        "For one uncooled module. The marked row is the one that the rest of this report follows."
    )
    fitted = [
        row | fit["faiman"] | fit["pvsyst"] for row in rows if (fit := row["equivalent_models"])
    ]
    caption = "The cells' mean temperature, weighted by sunlight, and the yield of each row."
    return [
        Picture("rows.png", caption, partial(_energy_by_row, rows=rows)),
        tabulate("Each row", rows, _ENERGY, note, {summary["row"] - 1: "best"}, PEAK),
        tabulate("Each row's coefficients", fitted, ("row", *_FITTED)),
    ]


def _h_by_row(figure: Figure, runs: Sequence[Entry]) -> None:
    panels, places = figure.subplots(1, 2, sharey=True), range(1, len(runs[0]["rows"]) + 1)
    for axes, face in zip(panels, ("front", "back"), strict=True):
        series = [
            Series(run_title(run), places, [row[f"h_{face}"] for row in run["rows"]], _DOTTED)
            for run in runs
        ]
        entries = plot_series(axes, series)
        axes.set(title=face.capitalize(), xlabel="Row, from upwind")
        axes.locator_params(axis="x", integer=True)
    panels[0].set(ylabel=f"h ({H_UNIT})", ylim=(0, None))
    style.entitle(panels[0], "h against the row")
    style.legend(figure, entries)


def _energy_by_row(figure: Figure, rows: Sequence[Entry]) -> None:
    numbers, best = [row["row"] for row in rows], max(row["energy_wh"] for row in rows)
    charts = {
        quantity("temp_cell_mean").axis: [row["temp_cell_mean"] for row in rows],
        "Yield, of the best row's (%)": [100 * row["energy_wh"] / (best or 1) for row in rows],
    }
    panels = figure.subplots(1, 2)
    for axes, (label, values) in zip(panels, charts.items(), strict=True):
        plot_series(axes, [Series("", numbers, values, _DOTTED)])
        axes.set(xlabel="Row", ylabel=label)
        axes.locator_params(axis="x", integer=True)
        axes.ticklabel_format(axis="y", useOffset=False)
    style.entitle(panels[0], "Row by row")
