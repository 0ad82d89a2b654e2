"""The report of a search for a cooler's dimensions."""

import json
from functools import partial

from matplotlib.figure import Figure

from pvtherm.postprocess.charts import style
from pvtherm.postprocess.charts.kinds import MARKERS, Series, line_chart
from pvtherm.postprocess.pages import coolers, energy, gap, loop
from pvtherm.postprocess.pages.loop import LOOP_LIMITS, resistance_blocks
from pvtherm.postprocess.quantities import Quantity, number, quantity, stated, typeset
from pvtherm.postprocess.report.cooler_sketch import cooler_sketch
from pvtherm.postprocess.report.document import Column, Part, Picture, Report, Table, tabulate
from pvtherm.postprocess.saved import Entry, Saved

_STAGES = {"start": "as given", "search": "sized, correlations", "confirmed": "sized, fields"}
_PEAK = Quantity("Peak cell", "°C", ".2f")


def report(saved: Saved) -> Report:
    """The verdict, the dimensions found, and what limits them."""
    summary = saved.summary
    if "trials" in summary:
        return gap.report(saved)
    stages = [summary[key] | {"design": name} for key, name in _STAGES.items() if summary[key]]
    found = stages[-1]
    is_loop = saved.case.get("study") == "loop"
    highlights = [(_PEAK.label, stated("temp_cell_mean", found["temp_cell"]))]
    if summary["target"] is not None:
        label = "Target, reached" if summary["reached"] else "Target, not reached"
        highlights.insert(0, (label, stated("temp_cell_mean", summary["target"])))
    if found["gain_wh"] is not None:
        highlights.append(("Net gain", stated("gain_wh", found["gain_wh"])))
    if summary.get("faults"):
        highlights.insert(0, ("Cannot be built", ", ".join(summary["faults"])))
    keys, named = ["design", "temp_cell", "gain_wh", "mass"], {"temp_cell": _PEAK}
    outcome = tabulate("Before and after", stages, keys, "", {len(stages) - 1: "best"}, named)
    chart = Picture(
        "sizing.png",
        "The design as given and as sized, with the mass that each adds.",
        partial(_stages, summary=summary, stages=stages),
    )
    network = resistance_blocks(summary["resistances"], found["temp_cell"])
    if summary["confirmed"]:
        check = "The design found was solved again with coefficients from field runs."
    else:
        check = "The design rests on correlations alone: size.confirm is off."
    return Report(
        f"Sizing of {summary['design']}",
        [summary["verdict"]],
        [*highlights, ("Added mass", stated("mass", found["mass"]))],
        [_variables(summary), outcome],
        ["size", *(loop if is_loop else energy).inputs(saved.case)],
        [Part("The sized design", [*_sketch(saved), chart, *network])],
        [check],
        LOOP_LIMITS if is_loop else coolers.LIMITS,
    )


def _sketch(saved: Saved) -> list[Picture]:
    settings, name = saved.summary["settings"], saved.summary["design"]
    table = "loop" if saved.case.get("study") == "loop" else f"cooling.{name}"
    sized = {key.removeprefix(f"{table}."): value for key, value in settings.items()}
    return [cooler_sketch(saved.case, name, "cooler.png", sized)] if saved.case else []


def _variables(summary: Entry) -> Table:
    heads = {"start": "Given", "value": "Sized", "low": "Low", "high": "High"}
    columns = [Column("Key"), *(Column(head, "", True) for head in heads.values()), Column("Unit")]
    rows = [
        [entry["name"], *(number(entry[key], ".6g") for key in heads), typeset(entry["unit"])]
        for entry in summary["variables"]
    ]
    settings = "; ".join(f"{key} = {json.dumps(v)}" for key, v in summary["settings"].items())
    return Table("Dimensions", columns, rows, f"To use this design, set {settings}.")


def _stages(figure: Figure, summary: Entry, stages: list[Entry]) -> None:
    target = summary["target"]
    key, label = ("gain_wh", "Net gain (Wh)") if target is None else ("temp_cell", _PEAK.axis)
    series = [
        Series(
            stage["design"], [stage["mass"]], [stage[key]], MARKERS | {"marker": m, "markersize": 8}
        )
        for stage, m in zip(stages, "osD", strict=False)
    ]
    span = [0, 1.1 * max(stage["mass"] for stage in stages)]
    if target is not None:
        series.append(
            Series("target", span, [target] * 2, {"color": style.GREY, "linestyle": "--"})
        )
    axes = line_chart(figure, "Before and after sizing", (quantity("mass").axis, label), series)
    axes.set(xlim=span, ymargin=0.1)
    if target is None:
        axes.axhline(0, color=style.GREY, linewidth=0.8)
