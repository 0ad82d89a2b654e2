"""What a report is made of. All text here is plain: the page escapes it."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from pvtherm.postprocess.quantities import Quantity, in_scale, quantity

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class Column:
    """A table's heading. A column of numbers is set to the right."""

    label: str
    unit: str = ""
    numeric: bool = False


@dataclass(frozen=True)
class Table:
    """Rows of text. `marks` gives some rows, by number, a look: "best", "bad" or "muted"."""

    title: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[str]]
    note: str = ""
    marks: Mapping[int, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Picture:
    """A file in pictures/, and the function that draws it unless it is a view of a field."""

    file: str
    caption: str
    draw: Callable[[Figure], object] | None = None


Block = Table | Picture | str


@dataclass(frozen=True)
class Part:
    """Blocks under a heading."""

    title: str
    blocks: Sequence[Block]


@dataclass
class Report:
    """One study's report, in the order of the page.

    `highlights` are the few figures set large, as (label, value with unit). `inputs` names the
    tables of the case that the study used.
    """

    kind: str
    answer: list[str]
    highlights: list[tuple[str, str]] = field(default_factory=list)
    results: list[Block] = field(default_factory=list)
    inputs: list[str] = field(default_factory=list)
    parts: list[Part] = field(default_factory=list)
    convergence: list[Block] = field(default_factory=list)
    limits: str = ""
    sketch: Picture | None = None

    def pictures(self) -> Iterator[Picture]:
        """Every picture, in the order of the page."""
        inner = [block for part in self.parts for block in part.blocks]
        blocks = [self.sketch, *self.results, *inner, *self.convergence]
        return (b for b in blocks if isinstance(b, Picture))


def tabulate(
    title: str,
    entries: Sequence[Mapping[str, Any]],
    keys: Collection[str],
    note: str = "",
    marks: Mapping[int, str] | None = None,
    named: Mapping[str, Quantity] | None = None,
) -> Table:
    """A row for each entry, and a column for each of the keys that any entry has.

    `named` describes keys that the glossary lacks, or that mean something else here.
    """
    given = {key: [e[key] for e in entries if e.get(key) is not None] for key in keys}
    shown = {key: (named or {}).get(key) or quantity(key) for key in keys if given[key]}
    energies = [abs(v) for key, q in shown.items() if q.unit.startswith("Wh") for v in given[key]]
    columns, cells = [], []
    for key, plain in shown.items():
        scaled, factor = in_scale(plain, max(energies, default=0))
        columns.append(Column(scaled.label, scaled.unit, not isinstance(given[key][0], str | bool)))
        values = [entry.get(key) for entry in entries]
        cells.append([scaled.text(v * factor if v and factor != 1 else v) for v in values])
    return Table(title, columns, list(zip(*cells, strict=True)), note, marks or {})


def listing(
    title: str,
    entry: Mapping[str, Any],
    keys: Collection[str],
    note: str = "",
    named: Mapping[str, Quantity] | None = None,
) -> Table:
    """One entry's values, a row for each."""
    wide = tabulate(title, [entry], keys, named=named)
    rows = [
        (column.label, text, column.unit)
        for row in wide.rows
        for column, text in zip(wide.columns, row, strict=True)
    ]
    return Table(title, [Column("Quantity"), Column("Value", "", True), Column("Unit")], rows, note)
