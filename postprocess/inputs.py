"""The resolved case as tables, with the units that the case's schema declares."""

from collections.abc import Iterator, Sequence
from typing import Any

from pvtherm.postprocess.quantities import typeset
from pvtherm.postprocess.saved import Entry
from pvtherm.schema.case import Case
from pvtherm.schema.lookup import field_at, unit_of

Row = tuple[str, str, str]
"""A key, its value and its unit."""

_NAMED = ("cooling", "correlation")  # tables of tables, under names of the user's choosing
_CONSTANTS = ("h_front", "h_back")  # shown beside another model, they would mislead


def input_tables(case: Entry, names: Sequence[str]) -> list[tuple[str, list[Row]]]:
    """The title and rows of each of those tables that holds anything."""
    paths: list[tuple[str, ...]] = []
    for name in dict.fromkeys(names):
        paths += [(name, own) for own in case.get(name, {})] if name in _NAMED else [(name,)]
    tables = [(".".join(path), list(_rows(case, path, len(path)))) for path in paths]
    return [table for table in tables if table[1]]


def _rows(case: Entry, path: tuple[Any, ...], depth: int) -> Iterator[Row]:
    value: Any = case
    for step in path:
        value = value[step] if isinstance(value, list) else value.get(step, {})
    if isinstance(value, list) and all(isinstance(item, dict) for item in value):
        value = dict(enumerate(value))
    if isinstance(value, dict):
        unused = _CONSTANTS if path == ("convection",) and value.get("model") != "constant" else ()
        for key in sorted((key for key in value if key not in unused), key=lambda k: k != "type"):
            yield from _rows(case, (*path, key), depth)
    else:
        unit = typeset(unit_of(field_at(Case, path, case)))
        shown = unit if unit != "fraction" and not isinstance(value, str) else ""
        yield ".".join(map(str, path[depth:])), _text(value), shown


def _text(value: Any) -> str:
    if isinstance(value, list):
        return ", ".join(map(_text, value))
    if isinstance(value, bool):
        return str(value).lower()
    return f"{value:.10g}" if isinstance(value, float) else str(value)
