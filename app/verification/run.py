"""Runs benchmarks, and gathers their findings as results."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict
from importlib import import_module
from typing import Any

import pandas as pd

from pvtherm.outcome import Outcome
from pvtherm.runtime.context import Context
from pvtherm.solvers import pulse
from pvtherm.solvers.errors import ConvergenceError
from pvtherm.verification.catalogue import Benchmark
from pvtherm.verification.findings import Findings

_COLUMNS = ["benchmark", "quantity", "reference", "result", "error", "tolerance", "verdict"]


def verify(benchmarks: Sequence[Benchmark], full: bool, context: Context) -> Outcome:
    """Solve each benchmark afresh. One that does not converge is a miss, and the rest go on."""
    work = [(benchmark, benchmark.finest if full else 1.0) for benchmark in benchmarks]
    entries = context.map(_entry, work, "Benchmarks")
    rows = [{"benchmark": entry["name"], **check} for entry in entries for check in entry["checks"]]
    failures = [f"{entry['name']}: {entry['failure']}" for entry in entries if entry["failure"]]
    verdicts = Counter([row["verdict"] for row in rows] + ["miss"] * len(failures))
    comparisons = [
        comparison | {"benchmark": entry["name"]}
        for entry in entries
        for comparison in entry.pop("comparisons")
    ]
    summary = {
        "tier": "full" if full else "quick",
        "passed": not verdicts["miss"],
        "counts": {verdict: verdicts[verdict] for verdict in ("pass", "miss", "info")},
        "benchmarks": entries,
        "comparisons": comparisons,
    }
    tables = {"checks": pd.DataFrame(rows, columns=_COLUMNS)}
    return Outcome(summary, tables, warnings=failures, converged=not failures)


def _entry(work: tuple[Benchmark, float]) -> dict[str, Any]:
    benchmark, refine = work
    module, function = benchmark.function.split(".")
    findings, failure = Findings(), None
    try:
        with pulse.about(benchmark.name):
            findings = getattr(import_module(f"pvtherm.verification.{module}"), function)(refine)
    except ConvergenceError as error:
        failure = str(error)
    return {
        **{key: getattr(benchmark, key) for key in ("name", "title", "source", "method")},
        "refine": refine,
        "passed": failure is None and all(check.verdict != "miss" for check in findings.checks),
        "failure": failure,
        "checks": [check.entry() for check in findings.checks],
        "charts": [asdict(chart) for chart in findings.charts],
        "comparisons": findings.comparisons,
    }
