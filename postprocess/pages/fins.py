"""The fins study's report."""

from pvtherm.postprocess.contours.views import run_title
from pvtherm.postprocess.pages.channel import deviation, plate_pictures
from pvtherm.postprocess.quantities import Quantity, quantity, stated
from pvtherm.postprocess.report.comparisons import comparison_blocks, laws_table
from pvtherm.postprocess.report.document import Column, Part, Report, Table, tabulate
from pvtherm.postprocess.report.runs import convergence_blocks, field_pictures
from pvtherm.postprocess.saved import Entry, Saved

_KEYS = ("h", "efficiency", "conductance", "heat", "pressure_drop", "nusselt", "speed")
_NAMED = {
    "speed": Quantity("Speed between the fins", "m/s"),
    "heat": Quantity("Heat", "W"),
    "reynolds": Quantity("Re*"),
    "name": Quantity("Correlation"),
}


def report(saved: Saved) -> Report:
    """The first point's field result beside the correlation, then every point."""
    summary = saved.summary
    points, field = summary["points"], summary["field"]
    results = [_beside(points[0])]
    if len(points) > 1:
        for kind, extra in {"field": ("reynolds", "elenbaas"), "correlation": ("name",)}.items():
            rows = [point | point[kind] | {"label": run_title(point)} for point in points]
            keys = ["label", *_KEYS[:5], *extra, "in_range"]
            results.append(tabulate(f"Every point, by {kind}", rows, keys, named=_NAMED))
    headline = [key for key in (*_KEYS[:3], "pressure_drop") if field[key] is not None]
    return Report(
        "Fins study",
        _answer(summary),
        [(quantity(key).label, stated(key, field[key])) for key in headline],
        [*results, laws_table(summary["comparisons"])],
        inputs(saved.case),
        [
            Part("Fields", [summary["method"], *field_pictures(saved)]),
            Part("Along the fins", plate_pictures(saved, points, "fin")),
            Part("Against the correlations", comparison_blocks(summary["comparisons"])),
        ],
        convergence_blocks(saved, [point | point["field"] for point in points]),
        "Two 2D sections stand for the sink. No air bypasses the fins, and radiation is left out.",
    )


def inputs(case: Entry) -> list[str]:
    """The tables of a case that a fins study reads."""
    return ["fins", "air", "site", "mesh", "solver", "correlation"]


def _answer(summary: Entry) -> list[str]:
    point, sink = summary["points"][0], summary["sink"]
    field, correlation = point["field"], point["correlation"]
    off = deviation(correlation["h"], field["h"]) or 0.0
    outside = "" if correlation["in_range"] else ", outside its stated range"
    return [
        f"The sink of {sink['fin_count']} fins has a conductance of "
        f"{stated('conductance', field['conductance'])} to air at "
        f"{stated('temp_air', summary['temp_air'])} ({run_title(point)}), with h = "
        f"{stated('h', field['h'])} and a fin efficiency of "
        f"{stated('efficiency', field['efficiency'])}.",
        f"{correlation['name']} gives h = {stated('h', correlation['h'])} "
        f"({stated('deviation', off)}){outside}.",
    ]


def _beside(point: Entry) -> Table:
    field, correlation = point["field"], point["correlation"]
    columns = [Column("Quantity"), Column("Field", "", True), Column("Correlation", "", True)]
    rows = []
    for key in _KEYS:
        if field[key] is not None:
            shown = _NAMED.get(key) or quantity(key)
            off = quantity("deviation").text(deviation(correlation[key], field[key]))
            rows.append([shown.titled, shown.text(field[key]), shown.text(correlation[key]), off])
    note = f"The correlation is {correlation['name']} ({correlation['range']})."
    return Table(run_title(point), [*columns, Column("Deviation", "%", True)], rows, note)
