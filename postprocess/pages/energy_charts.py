"""The energy study's pictures."""

from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from pvtherm.postprocess.charts import style
from pvtherm.postprocess.charts.against_time import DAY, Timeline, day_hour_map, time_chart
from pvtherm.postprocess.charts.kinds import MARKERS, Series, line_chart
from pvtherm.postprocess.charts.style import Look
from pvtherm.postprocess.quantities import H_UNIT, in_scale, number, quantity
from pvtherm.postprocess.report.document import Block, Part, Picture
from pvtherm.postprocess.saved import Entry, Saved

UNCOOLED = "uncooled"
HEAT_TERMS = {
    "absorbed": "Sunlight absorbed",
    "electrical": "Electricity",
    "convection_front": "Convection, front",
    "convection_back": "Convection, back",
    "radiation_front": "Radiation, front",
    "radiation_back": "Radiation, back",
    "stored": "Stored",
}
MODELS = {
    "pvtherm": "pvtherm",
    "faiman": "Faiman",
    "sapm": "SAPM",
    "pvsyst": "PVsyst",
    "fuentes": "Fuentes",
}
MOST_MONTHS = 36  # that are shown one by one

Lines = list[tuple[str, str, Look]]

_LONGEST_WHOLE = 4  # days that a line chart shows whole
_SHORTEST_MAP = 7  # days
_MOST_DOTS = 5000
_GUSTY = ("heat", "convection")  # charts that every gust would scribble over
_SMOOTHING = pd.Timedelta(minutes=15)
_DASHED = (0, (4, 1.5))
_AIR = Look(color=style.GREY, linestyle=_DASHED)
_PLAIN, _BLUE, _ORANGE, _GREEN, _GREY = (
    Look(color=colour, linestyle="-")
    for colour in (style.INK, style.BLUE, style.ORANGE, style.GREEN, style.GREY)
)
_BY_FACE = [Look(color=c, linestyle=d) for c in (style.BLUE, style.RED) for d in ("-", _DASHED)]
_HEAT_LOOKS = (_PLAIN, _GREEN, *_BY_FACE, _GREY)
_TEMPERATURES = "Cell and air temperatures", "Temperature (°C)"
_MEAN_CELL = "Each cell temperature is the mean over the module."


def time_parts(saved: Saved) -> list[Part]:
    """The whole of a short run; or a long one's map and months, and its hottest day."""
    timeline = Timeline(saved, "timeseries.csv")
    rows, parts, title = timeline.rows, [], "Through the period"
    if timeline.days > _LONGEST_WHOLE:
        parts.append(Part(title, _overview(saved.summary, timeline)))
        day = rows["temp_cell"].idxmax().normalize()
        rows = timeline.window(day, day + DAY)
        title = f"{'A hot' if timeline.stride > 1 else 'The hottest'} day: {day:%Y-%m-%d}"
    return [*parts, Part(title, _day_pictures(saved.summary, rows, timeline.zone))]


def _chart(
    title: str, label: str, rows: pd.DataFrame, lines: Lines, zone: str
) -> Callable[[Figure], object]:
    return lambda figure: time_chart(figure, title, label, rows, lines, zone)


def _overview(summary: Entry, timeline: Timeline) -> list[Block]:
    thinned = f" Drawn from one row in {timeline.stride}." if timeline.stride > 1 else ""
    if timeline.days < _SHORTEST_MAP:
        chart = _chart(*_TEMPERATURES, timeline.rows, _temperatures(summary), timeline.zone)
        return [Picture("period-temperature.png", _MEAN_CELL + thinned, chart)]
    caption = "Hourly means, placed at the rows' own time stamps. Grey has no weather." + thinned
    pictures: list[Block] = [
        Picture("temperature-map.png", caption, partial(day_hour_map, timeline=timeline))
    ]
    if summary.get("monthly"):
        caption = "Energy lost against cells at 25 °C. It is negative where they run colder."
        pictures.append(Picture("monthly-loss.png", caption, partial(_losses, summary=summary)))
    return pictures


def _day_pictures(summary: Entry, rows: pd.DataFrame, zone: str) -> list[Block]:
    def picture(name: str, title: str, label: str, lines: Lines, caption: str) -> Picture:
        shown = rows
        if name in _GUSTY and _is_dense(rows):
            shown = rows.resample(_SMOOTHING).mean().dropna(how="all")
            shown.index += _SMOOTHING / 2
            caption += f" Means over {_SMOOTHING.seconds // 60} minutes."
        return Picture(f"day-{name}.png", caption, _chart(title, label, shown, lines, zone))

    heat = [
        ("power" if key == "electrical" else key, name, look)
        for (key, name), look in zip(HEAT_TERMS.items(), _HEAT_LOOKS, strict=True)
    ]
    faces: Lines = [("h_front", "Front", {}), ("h_back", "Back", {"linestyle": _DASHED})]
    pictures: list[Block] = [
        picture("temperature", *_TEMPERATURES, _temperatures(summary), _MEAN_CELL),
        picture(
            "power", "Electrical output", "Power (W)", _designs(summary, "power"),
            "One module's output, less any pump or fan.",
        ),
        picture(
            "heat", "Heat terms of the uncooled module", "Heat flow (W)", heat,
            "The sunlight absorbed equals the sum of the other terms.",
        ),
        picture(
            "convection", "Convection on the uncooled module", f"h ({H_UNIT})", faces,
            "The convective coefficient of each face; radiation is apart from it.",
        ),
    ]  # fmt: skip
    flows = [line for line in _designs(summary, "mass_flow") if line[0] in rows]
    if flows:
        title = f"Flow in {flows[0][1]}" if len(flows) == 1 else "Flow of the liquid"
        caption = "A negative flow runs backward."
        pictures.append(picture("flow", title, "Flow (kg/s)", flows, caption))
    return pictures


def _is_dense(rows: pd.DataFrame) -> bool:
    """Whether means would leave a curve, and each would take in several rows."""
    means = (rows.index[-1] - rows.index[0]) / _SMOOTHING
    return bool(means >= 16 and len(rows) >= 3 * means)


def _designs(summary: Entry, column: str) -> Lines:
    """A line for each design, which has the same look in every chart."""
    cooled = [name for name in summary["designs"] if name != UNCOOLED]
    looks = style.line_styles(len(cooled))
    lines = [(f"{name}.{column}", name, look) for name, look in zip(cooled, looks, strict=True)]
    return [(column, UNCOOLED, _PLAIN), *lines]


def _temperatures(summary: Entry) -> Lines:
    lines = _designs(summary, "temp_cell")
    if len(lines) == 1:
        back = Look(color=style.RED, linestyle=_DASHED)
        lines = [("temp_cell", "Cells", _PLAIN), ("temp_module", "Back surface", back)]
        if "roof" in summary:
            lines.append(("roof.temp_covered", "Roof beneath", _BLUE))
            lines.append(("roof.temp_bare", "Bare roof", _ORANGE))
    return [*lines, ("temp_air", "Air", _AIR)]


def _losses(figure: Figure, summary: Entry) -> None:
    table = pd.DataFrame(summary["monthly"])
    yearly = len(table) > MOST_MONTHS
    losses = table.groupby(table["month"].str[: 4 if yearly else 7])["thermal_loss_wh"].sum()
    shown, factor = in_scale(quantity("thermal_loss_wh"), 10 * losses.abs().max())
    axes = figure.add_subplot(xlabel="Year" if yearly else "Month", ylabel=shown.axis)
    colours = np.where(losses < 0, style.BLUE, style.RED)
    axes.bar(range(len(losses)), losses * factor, color=colours, width=0.7)
    several_years = losses.index.str[:4].nunique() > 1
    form = "%Y" if yearly else "%b\n%Y" if several_years else "%b"
    every = -(-len(losses) // (10 if several_years else 12))
    axes.set_xticks(
        range(0, len(losses), every), pd.to_datetime(losses.index).strftime(form)[::every]
    )
    axes.axhline(0, color=style.GREY, linewidth=0.8)
    axes.grid(False, axis="x")
    style.entitle(axes, "Energy that the uncooled module loses to heat")


def prototype_picture(saved: Saved, name: str, file: str) -> Picture:
    """A cooled design's predicted back temperature against its prototype's."""

    def draw(figure: Figure) -> None:
        rows = saved.table("measured.csv").set_index("poa_global")
        rows = pd.DataFrame({key: rows[f"{name}.{key}"] for key in ("measured", "pvtherm")})
        scored = rows[rows.index > measured["threshold"]].dropna()
        looks = {"pvtherm": _BLUE}
        _scatter(figure, scored.iloc[:: max(1, len(scored) // _MOST_DOTS)], measured, looks)

    measured = saved.summary["designs"][name]["measured"]
    return Picture(file, f"The back of “{name}”, against its prototype.", draw)


def measured_pictures(saved: Saved) -> list[Block]:
    """Predicted against measured back-surface temperature, in time and point by point."""
    timeline, measured = Timeline(saved, "measured.csv"), saved.summary["measured"]
    rows, title = timeline.rows, "Measured and predicted"
    scored = rows[(rows["poa_global"] > measured["threshold"]) & rows["measured"].notna()]
    if timeline.days > _LONGEST_WHOLE and len(scored):
        day = scored["measured"].idxmax().normalize()
        rows, title = timeline.window(day - DAY, day + 2 * DAY), f"{title}, round {day:%Y-%m-%d}"
    peer = min((n for n in measured["models"] if n != "pvtherm"), key=partial(_rmse, measured))
    looks = {peer: _ORANGE, "pvtherm": _BLUE}
    lines: Lines = [("measured", "Measured", _PLAIN | {"linewidth": 1.8})]
    lines += [
        (name, MODELS.get(name, name), look | {"linewidth": 1}) for name, look in looks.items()
    ]
    draw = _chart(title, "Module temperature (°C)", rows, lines, timeline.zone)
    caption = f"The back surface, with the nearest of pvlib's models, {MODELS.get(peer, peer)}."
    sample = scored.iloc[:: max(1, len(scored) // _MOST_DOTS)]
    return [
        Picture("measured-time.png", caption, draw),
        Picture(
            "measured-scatter.png",
            f"{len(sample):,} of the {measured['rows']:,} rows scored.",
            partial(_scatter, rows=sample, measured=measured, looks=looks),
        ),
    ]


def _rmse(measured: Entry, name: str) -> float:
    return float(measured["models"][name]["rmse"] or np.inf)


def _scatter(figure: Figure, rows: pd.DataFrame, measured: Entry, looks: dict[str, Look]) -> None:
    size: Look = {"markersize": 2.5, "markeredgewidth": 0, "alpha": 0.6} if len(rows) > 200 else {}
    series = [
        Series(
            f"{MODELS.get(name, name)}, RMSE {number(measured['models'][name]['rmse'], '.2f')} K",
            rows["measured"],
            rows[name],
            look | MARKERS | size,
        )
        for name, look in looks.items()
    ]
    ends = [rows["measured"].min(), rows["measured"].max()]
    series.append(Series("Equality", ends, ends, _PLAIN | {"linewidth": 0.9}))
    line_chart(figure, "Predicted against measured", ("Measured (°C)", "Predicted (°C)"), series)
    for handle in figure.legends[0].legend_handles:
        handle.set(markersize=5, alpha=1)  # type: ignore[union-attr]
