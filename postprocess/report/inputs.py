"""The resolved case as tables, with the units that the case's schema declares."""

from collections.abc import Iterator, Sequence
from typing import Any

from pvtherm.case.schema.case import Case
from pvtherm.case.schema.lookup import field_at, sections_at, unit_of
from pvtherm.case.schema.mounting import unused_keys
from pvtherm.postprocess.quantities import typeset
from pvtherm.postprocess.saved import Entry

Row = tuple[str, str, str]
"""A key, its value and its unit."""

_OF_CUSTOM_LIQUID = ("freezing_point", "boiling_point")


def input_tables(case: Entry, names: Sequence[str]) -> list[tuple[str, list[Row]]]:
    """The title and rows of each of those tables, and of the tables within them."""
    return [table for name in names for table in _tables(case, (name,), case.get(name, {}))]


def _tables(case: Entry, path: tuple[Any, ...], table: Any) -> Iterator[tuple[str, list[Row]]]:
    values = dict(enumerate(table)) if isinstance(table, list) else table
    unused = _unused(path, values, case.get("study"))
    inner = {key: value for key, value in values.items() if _is_table(value)}
    keys = sorted((k for k in values if k not in (*inner, *unused)), key=lambda key: key != "type")
    if keys:
        rows = [_row(case, (*path, key), values[key]) for key in keys]
        yield ".".join(map(str, path)), rows + _left_to_rule(case, path, {*values, *unused})
    for key, value in inner.items():
        yield from _tables(case, (*path, key), value)


def _left_to_rule(case: Entry, path: tuple[Any, ...], skipped: set[Any]) -> list[Row]:
    """The keys that have no value, since their default is a rule. The schema words each one."""
    rows = []
    for section in sections_at(Case, path, case)[:1]:
        for name, field in section.model_fields.items():
            rule = (field.description or "").partition("Default: ")[2].removesuffix(".")
            if rule and name not in skipped:
                plain = rule.replace(".", "").isdigit()
                rows.append(_row(case, (*path, name), float(rule) if plain else rule))
    return rows


def _unused(path: tuple[Any, ...], values: dict[Any, Any], study: str | None) -> Sequence[str]:
    """The keys that would mislead, since the table's model or type ignores them."""
    if path == ("mounting",):
        return unused_keys(values.get("type", "ground"), turning=study == "energy")
    if path[-1] == "liquid" and values.get("name") == "custom":
        return ("fraction",)
    if path[-1] == "liquid":
        is_glycol = "glycol" in values.get("name", "")
        return _OF_CUSTOM_LIQUID if is_glycol else ("fraction", *_OF_CUSTOM_LIQUID)
    if "absorber" in values:
        return "gap", "transmittance", "cover_thickness"
    if path == ("convection",) and values.get("model") != "constant":
        return "h_front", "h_back"
    return ()


def _is_table(value: Any) -> bool:
    return all(map(_is_table, value)) if isinstance(value, list) else isinstance(value, dict)


def _row(case: Entry, path: tuple[Any, ...], value: Any) -> Row:
    unit = typeset(unit_of(field_at(Case, path, case)))
    return str(path[-1]), _text(value), "" if unit == "fraction" or isinstance(value, str) else unit


def _text(value: Any) -> str:
    if isinstance(value, list):
        return ", ".join(
            f"({_text(item)})" if isinstance(item, list) else _text(item) for item in value
        )
    if isinstance(value, bool):
        return str(value).lower()
    return f"{value:.10g}" if isinstance(value, float) else str(value)
