"""The report of a search for a roof's gap."""

from functools import partial

import numpy as np
from matplotlib.figure import Figure

from pvtherm.postprocess.charts import style
from pvtherm.postprocess.charts.kinds import Series, line_chart
from pvtherm.postprocess.pages import energy
from pvtherm.postprocess.pages.wind import ENDS_LIMITS, ROOF_LIMITS
from pvtherm.postprocess.quantities import Quantity, in_scale, quantity, stated
from pvtherm.postprocess.report.document import Part, Picture, Report, tabulate
from pvtherm.postprocess.saved import Entry, Saved

_COLUMNS = {
    "gap_mm": Quantity("Gap", "mm", "g"),
    "t98_hottest": Quantity("T98, hottest module", "°C", ".1f"),
    "t98": Quantity("T98, mean module", "°C", ".1f"),
    "temp_cell_max_hottest": Quantity("Peak, hottest module", "°C", ".1f"),
    "energy_wh": quantity("energy_wh"),
}
_RULES: dict[str, tuple[str, style.Look]] = {
    "iec_63126": ("IEC TS 63126", {"color": style.ORANGE, "linestyle": "--"}),
    "sam_noct": ("SAM's NOCT steps", {"color": style.GREEN, "drawstyle": "steps-post"}),
}
_RULES_NOTE = (
    " The two rules are as published, in this weather: IEC TS 63126's curve between SAPM's "
    "insulated and open-rack modules, and SAM's increments on a NOCT of 45 °C."
)


def report(saved: Saved) -> Report:
    """The verdict, each gap tried, and the published rules beside them."""
    summary = saved.summary
    key = "t98" if summary["goal"] == "t98" else "temp_cell_max"
    trials = [trial | {"gap_mm": 1e3 * trial["gap"]} for trial in summary["trials"]]
    chosen = [trial["gap"] for trial in trials].index(summary["gap"])
    reached = "Target, reached" if summary["reached"] else "Target, not reached"
    highlights = [
        (reached, stated(key, summary["target"])),
        ("Gap", f"{trials[chosen]['gap_mm']:g} mm"),
        (_COLUMNS[f"{key}_hottest"].label, stated(key, trials[chosen][f"{key}_hottest"])),
        ("Yield of the mean module", stated("energy_wh", trials[chosen]["energy_wh"])),
    ]
    note = f"To use the marked gap, set mounting.gap = {summary['gap']:g}."
    pictures = [
        Picture(
            "gap-temperature.png",
            "Each dot is a run through the weather at its own gap." + _RULES_NOTE,
            partial(_temperatures, summary=summary, key=key),
        ),
        Picture("gap-yield.png", "One module's DC yield.", partial(_yields, summary=summary)),
    ]
    return Report(
        "Sizing of the gap",
        [summary["verdict"]],
        highlights,
        [tabulate("Gaps tried", trials, list(_COLUMNS), note, {chosen: "best"}, _COLUMNS)],
        ["size", *energy.inputs(saved.case)],
        [Part("Against the gap", [*pictures])],
        ["The gap found was itself run through the weather; it is not interpolated."],
        ENDS_LIMITS if "ends" in summary else ROOF_LIMITS,
    )


def _temperatures(figure: Figure, summary: Entry, key: str) -> None:
    series = _against_gap(summary, key)
    gaps, mean, hottest = (
        np.array([trial[name] for trial in summary["trials"]])
        for name in ("gap", key, f"{key}_hottest")
    )
    if (hottest > mean).any():
        look = style.Look(marker="o", color=style.RED)
        series.insert(0, Series("Hottest module", 1e3 * gaps, hottest, look))
    look = style.Look(color=style.GREY, linestyle=":")
    series.append(Series("Target", [0.0, 1e3 * gaps[-1]], [summary["target"]] * 2, look))
    name = "T98" if key == "t98" else "Peak cell temperature"
    line_chart(figure, f"{name} against the gap", ("Gap (mm)", f"{name} (°C)"), series)


def _yields(figure: Figure, summary: Entry) -> None:
    shown, factor = in_scale(quantity("energy_wh"), summary["trials"][0]["energy_wh"])
    series = _against_gap(summary, "energy_wh", factor)
    line_chart(figure, "Yield against the gap", ("Gap (mm)", shown.axis), series)


def _against_gap(summary: Entry, key: str, factor: float = 1.0) -> list[Series]:
    trials = {name: [trial[name] for trial in summary["trials"]] for name in ("gap", key)}
    curves = [("Mean module", style.Look(marker="o", color=style.BLUE), trials)]
    curves += [(*_RULES[name], rule) for name, rule in summary["rules"].items()]
    return [
        Series(name, 1e3 * np.array(curve["gap"]), factor * np.array(curve[key]), look)
        for name, look, curve in curves
    ]
