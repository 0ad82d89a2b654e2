"""A sweep's table and summary."""

import json
import re
from collections.abc import Mapping, Sequence
from difflib import get_close_matches
from typing import Any, TypedDict

from pvtherm.case.schema.case import Case
from pvtherm.outcome import Outcome
from pvtherm.studies.headings import result_unit
from pvtherm.studies.study import Study
from pvtherm.studies.sweep.points import key_unit
from pvtherm.studies.table import STUDIES

_MOST_WARNINGS = 10
_UNCHARTED = re.compile(r"uncooled\.gain_wh|(.*\.)?cells|row\d+\..*")


class Record(TypedDict):
    """What is kept of a point. `error` is empty if it succeeded."""

    results: dict[str, float]
    warnings: list[str]
    error: str


def scalar_results(study: Study, summary: Mapping[str, Any]) -> dict[str, float]:
    """Flatten a summary's numbers to columns such as `uncooled.energy_wh` or `front.h_back`."""
    return {
        f"{group}.{name}" if group else name: value
        for group, values in [*study.groups(summary).items(), ("", summary)]
        for name, value in values.items()
        if isinstance(value, int | float) and not isinstance(value, bool)
    }


def tabulate(case: Case, points: Sequence[Mapping[str, Any]], records: Sequence[Record]) -> Outcome:
    """Return the table, with a line for each point, and its description."""
    import pandas as pd

    keys = list(case.sweep.vary)
    results = list(dict.fromkeys(name for record in records for name in record["results"]))
    results = [name for name in results if name not in keys]
    lines = [
        record["results"]
        | {name: _cell(value) for name, value in point.items()}
        | {"point": number, "status": "failed" if record["error"] else "ok"}
        | {"warnings": " ".join(record["warnings"]), "error": record["error"]}
        for number, (point, record) in enumerate(zip(points, records, strict=True), start=1)
    ]
    table = pd.DataFrame(lines, columns=["point", *keys, "status", *results, "warnings", "error"])
    outputs, notes = _outputs(case, results)
    failed = sum(bool(record["error"]) for record in records)
    summary = {
        "study": "sweep",
        "base_study": case.study,
        "method": case.sweep.method,
        "keys": [{"name": name, "unit": key_unit(case, name)} for name in keys],
        "outputs": [{"name": name, "unit": result_unit(name)} for name in outputs],
        "points": len(points),
        "failed": failed,
        "table": "sweep.csv",
    }
    warnings = notes + _gathered_warnings(records)
    return Outcome(summary, {"sweep": table}, warnings=warnings, converged=not failed)


def _cell(value: Any) -> Any:
    return json.dumps(value, default=str) if isinstance(value, list | dict) else value


def _outputs(case: Case, results: list[str]) -> tuple[list[str], list[str]]:
    """Return the columns to chart, and a warning for each that was asked for in vain."""
    outputs, notes = [], []
    for wanted in case.sweep.outputs:
        found = [name for name in results if name == wanted or name.endswith(f".{wanted}")]
        outputs += found
        if results and not found:
            nearest = get_close_matches(wanted, results, n=1, cutoff=0)[0]
            notes.append(f"sweep.outputs: there is no column {wanted}. Did you mean {nearest}?")
    usual = [
        name
        for main in STUDIES[case.study].results
        for name in results
        if name.rpartition(".")[2] == main and not _UNCHARTED.fullmatch(name)
    ]
    return list(dict.fromkeys(outputs or usual)), notes


def _gathered_warnings(records: Sequence[Record]) -> list[str]:
    """State each failure and warning once, with the points that it concerns."""
    concerned: dict[str, list[int]] = {}
    for number, record in sorted(enumerate(records, start=1), key=lambda r: not r[1]["error"]):
        for text in [f"Failed. {record['error']}"] if record["error"] else record["warnings"]:
            concerned.setdefault(text, []).append(number)
    lines = [f"{_which(numbers, len(records))}: {text}" for text, numbers in concerned.items()]
    if len(lines) > _MOST_WARNINGS:
        lines[_MOST_WARNINGS:] = [f"{len(lines) - _MOST_WARNINGS} more are in sweep.csv."]
    return lines


def _which(numbers: list[int], total: int) -> str:
    if len(numbers) == 1:
        return f"Point {numbers[0]}"
    if len(numbers) == total:
        return "Every point"
    return (
        f"Points {', '.join(map(str, numbers))}" if len(numbers) < 7 else f"{len(numbers)} points"
    )
