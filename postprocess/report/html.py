"""From a study's report to its charts and its one HTML file."""

import base64
from itertools import groupby
from pathlib import Path

import jinja2

from pvtherm.postprocess.charts import style
from pvtherm.postprocess.report.document import Block, Picture, Report, Table
from pvtherm.postprocess.report.inputs import input_tables
from pvtherm.postprocess.saved import PICTURES, Entry, Saved

_SETTINGS = ("mesh", "solver")


def draw_charts(report: Report, folder: Path) -> list[str]:
    """Draw the pictures that are not views of fields; return a warning for each that fails."""
    warnings = []
    with style.styled():
        for picture in report.pictures():
            if picture.draw is None:
                continue
            figure = style.new_figure()
            try:
                picture.draw(figure)
                image = style.rasterise(figure)
            except Exception as error:
                warnings.append(f"The picture {picture.file} could not be drawn: {error}")
            else:
                style.save([image], folder / PICTURES / picture.file)
    return warnings


def write_page(report: Report, saved: Saved, drawing_warnings: list[str]) -> None:
    """Write report.html, with the pictures inside it."""
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    page = environment.get_template("report.html").render(
        report=report,
        summary=saved.summary,
        name=saved.summary.get("name", saved.summary["study"]),
        inputs=input_tables(saved.case, [x for x in report.inputs if x not in _SETTINGS]),
        settings=input_tables(saved.case, [x for x in report.inputs if x in _SETTINGS]),
        warnings=[*saved.summary["warnings"], *drawing_warnings],
        assumed=saved.summary.get("weather", {}).get("assumed", []),
        sources=_sources(saved.summary),
        runs_of=lambda blocks: _runs_of(blocks, saved.folder / PICTURES),
        embedded=lambda picture: _data_uri(saved.folder / PICTURES / picture.file),
    )
    (saved.folder / "report.html").write_text(page, "utf-8", errors="replace")


def _runs_of(blocks: list[Block], folder: Path) -> list[tuple[str, list[Block]]]:
    """Group neighbouring blocks of a kind, so that pictures can stand side by side."""

    def is_shown(block: Block) -> bool:
        if isinstance(block, Picture):
            return (folder / block.file).is_file()
        return not isinstance(block, Table) or bool(block.rows)

    kinds = groupby(filter(is_shown, blocks), lambda block: type(block).__name__)
    return [(kind, list(run)) for kind, run in kinds]


def _data_uri(path: Path) -> str:
    return f"data:image/{path.suffix[1:]};base64,{base64.b64encode(path.read_bytes()).decode()}"


def _sources(summary: Entry) -> list[Entry]:
    """Each source once, with the designs that use it if it is not the whole study's."""
    users: dict[tuple[str, ...], list[str]] = {}
    for name, entry in [("", summary), *summary.get("designs", {}).items()]:
        for source in entry.get("sources", []):
            key = tuple(source[part] for part in ("quantity", "kind", "detail"))
            users.setdefault(key, []).extend([name] if name else [])
    return [
        {"quantity": quantity, "kind": kind, "detail": detail, "designs": names}
        for (quantity, kind, detail), names in users.items()
    ]
