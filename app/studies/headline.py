"""The short table that answers a study, for the terminal or a notebook."""

from collections.abc import Iterable
from html import escape
from pathlib import Path
from typing import Any, NamedTuple

from pvtherm.runtime.console import format_value
from pvtherm.studies.headings import heading
from pvtherm.studies.study import Entry
from pvtherm.studies.table import STUDIES


class Headline(NamedTuple):
    """A heading has its unit on a second line."""

    headings: list[str]
    rows: list[list[Any]]
    verdict: str


def headline(summary: Entry) -> Headline:
    """Of any results. A sizing has only its verdict."""
    study = STUDIES.get(summary["study"])
    if study is None:
        return Headline([], [], summary.get("verdict", ""))
    rows, wanted = study.rows(summary), (*study.labels, *study.results)
    names = [name for name in wanted if any(row.get(name) is not None for row in rows)]
    headings = [study.headings.get(name) or heading(name) for name in names]
    return Headline(headings, [list(map(row.get, names)) for row in rows], study.verdict(summary))


def as_html(summary: Entry, folder: Path) -> str:
    """The headline, with what was assumed and the warnings."""

    def tagged(tag: str, texts: Iterable[str]) -> str:
        return "".join(f"<{tag}>{escape(text)}</{tag}>" for text in texts).replace("\n", "<br>")

    found = headline(summary)
    lines = [
        tagged("th", found.headings),
        *(tagged("td", map(format_value, x)) for x in found.rows),
    ]
    notes = [f"Assumed: {guess}" for guess in summary.get("weather", {}).get("assumed", [])]
    notes += [f"Warning: {warning}" for warning in summary["warnings"]]
    return (
        tagged("b", [f"{summary.get('name', '')}: {summary['study']} study"])
        + f"<table>{''.join(f'<tr>{line}</tr>' for line in lines)}</table>"
        + tagged("p", filter(None, [found.verdict, *notes, f"Results: {folder}"]))
    )
