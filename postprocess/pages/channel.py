"""The channel study's report, and the profiles between plates that fins have too."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from matplotlib.figure import Figure

from pvtherm.postprocess.charts import style
from pvtherm.postprocess.charts.kinds import Series, line_chart
from pvtherm.postprocess.contours.views import pictured, run_title
from pvtherm.postprocess.quantities import H_UNIT, Quantity, span
from pvtherm.postprocess.report.comparisons import comparison_blocks, laws_table
from pvtherm.postprocess.report.document import Block, Part, Picture, Report, tabulate
from pvtherm.postprocess.report.runs import convergence_blocks, field_pictures
from pvtherm.postprocess.saved import Entry, Saved

_PLACES: dict[str, style.Dash] = {"lower": "-", "upper": (0, (4, 1.5)), "bulk": (0, (1, 1.2))}
_ALONG = "Distance along the flow (m)"
_HEAT = (
    "label", "reynolds", "elenbaas", "nusselt_field", "nusselt_correlation", "deviation",
    "correlation", "in_range", "h",
)  # fmt: skip
_FLOW = (
    "label", "speed", "direction", "mass_flow", "pressure_drop", "friction_factor",
    "friction_correlation",
)  # fmt: skip
_TEMPERATURES = (
    "label", "heat", "temp_inlet", "temp_outlet", "temp_wall_mean", "temp_wall_max",
    "temp_cell_mean", "temp_cell_max",
)  # fmt: skip
_NAMED = {"speed": Quantity("Mean speed", "m/s"), "heat": Quantity("Heat into the fluid", "W")}


def report(saved: Saved) -> Report:
    """Nu beside the correlation at each point, then the flow, the fields and the profiles."""
    summary = saved.summary
    points = [
        point
        | {"label": run_title(point)}
        | {"deviation": deviation(point["nusselt_correlation"], point["nusselt_field"])}
        for point in summary["points"]
    ]
    basis = "; or on ".join(dict.fromkeys(point["nusselt_basis"] for point in points))
    note = f"Nu and h are on {basis}. Deviation is the correlation over the field, less one."
    extent = f"Heat and flow are for the whole width of {summary['channel']['width']:g} m."
    friction = "The friction factor is Darcy's, on twice the gap, and includes the entrance."
    highlights = {"nusselt_field": "Nu", "h": f"h, {H_UNIT}", "heat": "Heat, W"}
    return Report(
        "Channel study",
        _answer(summary["channel"], points),
        [(label, span([point[key] for point in points])) for key, label in highlights.items()],
        [
            tabulate("Heat transfer", points, _HEAT, note),
            tabulate("Temperatures", points, _TEMPERATURES, extent, named=_NAMED),
            tabulate("Flow", points, _FLOW, friction, named=_NAMED),
            laws_table(summary["comparisons"]),
        ],
        inputs(saved.case),
        [
            Part("Fields", field_pictures(saved)),
            Part("Along the plates", plate_pictures(saved, points)),
            Part("Against the correlations", comparison_blocks(summary["comparisons"])),
        ],
        convergence_blocks(saved, points),
        "The flow is solved in 2D, so the channel's side walls and headers are left out.",
    )


def inputs(case: Entry) -> list[str]:
    """The tables of a case that a channel study reads."""
    walls = [case.get("channel", {}).get(plate, {}).get("type") for plate in ("lower", "upper")]
    module = ["module"] if "laminate" in walls else []
    return ["channel", "air", "site", *module, "mesh", "solver", "correlation"]


def deviation(correlation: float | None, field: float | None) -> float | None:
    """The correlation over the field, less one, where both have a value."""
    return correlation / field - 1 if field and correlation is not None else None


def plate_pictures(saved: Saved, points: Sequence[Entry], plate: str = "plate") -> list[Block]:
    """Local Nu, the wall and bulk temperatures, and the pressure, of the pictured points."""
    walls = f"The two {plate}s' lines coincide where they are alike."
    charts = {
        "nusselt": (
            "Local Nusselt number",
            "Nu (dimensionless)",
            f"On twice the gap, and on wall less bulk temperature. {walls}",
        ),
        "temp": ("Wall and bulk temperature", "Temperature (°C)", walls),
        "pressure": (
            "Pressure",
            "Pressure above the outlet's (Pa)",
            f"The mean between the {plate}s, less the weight of the entering fluid.",
        ),
    }
    shown = pictured(points)
    return [
        Picture(f"local-{key}.png", caption, partial(_along, saved, shown, key, title, label))
        for key, (title, label, caption) in charts.items()
    ]


def _answer(channel: Entry, points: list[Entry]) -> list[str]:
    def across(key: str, spec: str | int = 3, factor: float = 1.0) -> str:
        return span([factor * point[key] for point in points if point[key] is not None], spec)

    tilt = "" if channel["flow"] == "forced" else f" at {channel['tilt']:g}° from the horizontal"
    sentences = [
        f"In {channel['flow']} convection of {channel['fluid'].replace('_', ' ')} between plates "
        f"{channel['length']:g} m long and {across('gap', '.3g', 1e3)} mm apart{tilt}, Nu is "
        f"{across('nusselt_field')} and h is {across('h')} {H_UNIT}.",
        f"The correlation differs from the field by {across('deviation', '+.1f', 100)} %.",
    ]
    if outside := sum(not point["in_range"] for point in points):
        where = f" at {outside} of the {len(points)} points" if len(points) > 1 else ""
        sentences.append(f"It is outside its stated range{where}.")
    return sentences


def _along(
    saved: Saved, points: Sequence[Entry], key: str, title: str, label: str, figure: Figure
) -> None:
    dashes = {f"{key}_{place}": dash for place, dash in _PLACES.items()} | {key: "-"}
    series = []
    for point, look in zip(points, style.line_styles(len(points)), strict=True):
        table = saved.table(point["profile_file"])
        series.append(Series(run_title(point), [], [], look))
        series += [
            Series("", table["position"], table[column], look | {"linestyle": dash})
            for column, dash in dashes.items()
            if column in table
        ]
    series += [
        Series(place, [], [], {"color": style.INK, "linestyle": dash, "linewidth": 1.1})
        for place, dash in _PLACES.items()
        if f"{key}_{place}" in table and table[f"{key}_{place}"].notna().any()
    ]
    values = np.concatenate([np.asarray(line.y, dtype=float) for line in series])
    steep = key == "nusselt" and np.nanmin(values, initial=1.0) > 0  # at the leading edge
    line_chart(figure, title, (_ALONG, label), series, "y" if steep else "")
