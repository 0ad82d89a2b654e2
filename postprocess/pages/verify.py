"""The report of `pvtherm verify`."""

from functools import partial

from matplotlib.figure import Figure

from pvtherm.postprocess.charts.kinds import MARKERS, Series, line_chart
from pvtherm.postprocess.contours.views import slug
from pvtherm.postprocess.quantities import number, typeset_label
from pvtherm.postprocess.report.comparisons import comparison_blocks
from pvtherm.postprocess.report.document import Block, Column, Part, Picture, Report, Table
from pvtherm.postprocess.saved import Entry, Saved

_MARKS = {"miss": "bad", "info": "muted"}


def report(saved: Saved) -> Report:
    """The verdict, every check, then each benchmark's method and charts."""
    summary = saved.summary
    counts, benchmarks = summary["counts"], summary["benchmarks"]
    judged = counts["pass"] + counts["miss"]
    answer = [f"{counts['pass']} of {judged} checks pass, in the {summary['tier']} tier."]
    if missed := [entry["title"] for entry in benchmarks if not entry["passed"]]:
        answer.append(f"These benchmarks are missed: {'; '.join(missed)}.")
    if counts["info"]:
        answer.append(f"Another {counts['info']} are shown for information, and not judged.")
    labels = {"pass": "Pass", "miss": "Miss", "info": "Not judged"}
    return Report(
        "Benchmarks",
        answer,
        [("Benchmarks", str(len(benchmarks))), *((v, str(counts[k])) for k, v in labels.items())],
        [_checks(benchmarks)],
        parts=[_part(entry, summary.get("comparisons", [])) for entry in benchmarks],
    )


def _checks(benchmarks: list[Entry]) -> Table:
    heads = ("Reference", "Result", "Error", "Tolerance")
    columns = [Column("Benchmark"), Column("Quantity"), *(Column(h, "", True) for h in heads)]
    rows: list[list[str]] = []
    marks = {}
    for benchmark in benchmarks:
        if benchmark["failure"]:
            marks[len(rows)] = "bad"
            rows.append([benchmark["name"], benchmark["failure"], "", "", "", "", "failed"])
        for index, check in enumerate(benchmark["checks"]):
            if check["verdict"] in _MARKS:
                marks[len(rows)] = _MARKS[check["verdict"]]
            values = [number(check[key], 4) for key in ("reference", "result")]
            texts = [check[key] for key in ("error_text", "tolerance_text", "verdict")]
            name = benchmark["name"] if index == 0 else ""
            rows.append([name, check["quantity"], *values, *texts])
    return Table("Checks", [*columns, Column("Verdict")], rows, marks=marks)


def _part(benchmark: Entry, comparisons: list[Entry]) -> Part:
    stem = slug(benchmark["name"])
    blocks: list[Block] = [f"{benchmark['method']} Reference: {benchmark['source']}"]
    blocks += [
        Picture(f"{stem}-{index}.png", chart["title"], partial(_chart, chart=chart))
        for index, chart in enumerate(benchmark["charts"], start=1)
    ]
    related = [entry for entry in comparisons if entry["benchmark"] == benchmark["name"]]
    blocks += comparison_blocks(related, f"{stem}-correlations")
    return Part(f"{benchmark['title']} ({benchmark['name']})", blocks)


def _chart(figure: Figure, chart: Entry) -> None:
    series = [
        Series(line["name"], line["x"], line["y"], MARKERS if line["markers"] else {})
        for line in chart["series"]
    ]
    labels = typeset_label(chart["x_label"]), typeset_label(chart["y_label"])
    line_chart(figure, chart["title"], labels, series, "xy" if chart["log"] else "")
