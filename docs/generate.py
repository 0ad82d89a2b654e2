"""Write the case reference and the JSON Schema from the schema. `make docs` runs this."""

import inspect
import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from pvtherm.case.schema.base import alternatives, choices
from pvtherm.case.schema.case import Case
from pvtherm.case.schema.lookup import is_section, type_names, unit_of
from pvtherm.storage.files import plain

INTRODUCTION = """\
# Case reference

<!-- Generated from app/schema by `make docs`. Edit the schema, not this page. -->

Every key of `case.toml`. Tables and keys may be left out, unless a key is marked *required*;
an energy study also needs `weather.file`. An unknown key is an error. Paths start from the case
folder. [The command line](cli.md#case-files-as-people-type-them) lists the spellings accepted.

For completion in an editor that reads JSON Schema, copy [case.schema.json](case.schema.json) beside
the case and make `#:schema ./case.schema.json` the case's first line.
"""
TYPE_WORDS = {float: "number", int: "integer", str: "text", bool: "true, false"}
BOUND_SIGNS = {"ge": "≥", "gt": ">", "le": "≤", "lt": "<"}

Table = tuple[str, type[BaseModel]]


def pages() -> dict[str, str]:
    """Return the text of each generated file."""
    schema = {"$schema": "https://json-schema.org/draft/2020-12/schema"} | Case.model_json_schema()
    return {
        "case-reference.md": reference(),
        "case.schema.json": json.dumps(schema, indent=1) + "\n",
    }


def reference() -> str:
    """Return a section for each table. A kind of table that recurs is listed once."""
    headings: dict[type[BaseModel], list[str]] = {}
    for heading, section in tables(Case, "", "Top level"):
        headings.setdefault(section, []).append(heading)
    parts = [INTRODUCTION]
    for section, (first, *others) in headings.items():
        parts += [f"## {first}\n", f"{inspect.getdoc(section)}\n"]
        if others:
            parts.append(f"The same keys serve {'; '.join(others)}.\n")
        rows = [row(name, field) for name, field in section.model_fields.items() if is_key(field)]
        header = ["| Key | Default | Unit | Values | Meaning |", "|---|---|---|---|---|"]
        parts.append("\n".join([*header, *rows, ""]))
    return "\n".join(parts)


def tables(section: type[BaseModel], path: str, heading: str, kind: str = "") -> Iterator[Table]:
    """Yield a table and those inside it, each with its heading."""
    yield heading, section
    for name, field in section.model_fields.items():
        for inner_path, inner, many in inner_tables(field.annotation, f"{path}.{name}".lstrip(".")):
            types = type_names(inner)
            inner_kind = f', type `"{types[0]}"`' if len(types) == 1 else kind
            title = f"`[[{inner_path}]]`" if many else f"`[{inner_path}]`"
            yield from tables(inner, inner_path, title + inner_kind, inner_kind)


def inner_tables(annotation: Any, path: str) -> Iterator[tuple[str, type[BaseModel], bool]]:
    """Yield the tables that a key may hold: their path, their kind, and whether they repeat."""
    for kind in alternatives(annotation):
        if is_section(kind):
            yield path, kind, False
        elif get_origin(kind) is dict:
            yield from inner_tables(get_args(kind)[1], f"{path}.NAME")
        elif get_origin(kind) in (list, tuple):
            yield from ((p, inner, True) for p, inner, _ in inner_tables(get_args(kind)[0], path))


def is_key(field: FieldInfo) -> bool:
    """Tell a key from a table, which has its own section."""
    return bool(field.description) or not any(inner_tables(field.annotation, ""))


def row(name: str, field: FieldInfo) -> str:
    """Describe one key."""
    bounds = [
        f"{sign} {getattr(bound, kind):g}"
        for kind, sign in BOUND_SIGNS.items()
        for bound in field.metadata
        if getattr(bound, kind, None) is not None
    ]
    values = " ".join([allowed(field.annotation), ", ".join(bounds)]).strip()
    cells = [f"`{name}`", default(field), unit_of(field), values, field.description or ""]
    return "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |"


def default(field: FieldInfo) -> str:
    """Show a key's default as TOML."""
    if field.is_required():
        return "*required*"
    value = field.get_default(call_default_factory=True)
    if value is None or isinstance(value, BaseModel) or value in ([], {}):
        return ""
    return f"`{value:g}`" if isinstance(value, float) else f"`{json.dumps(plain(value))}`"


def allowed(annotation: Any) -> str:
    """Name the kinds of value that a key takes."""
    words = []
    for kind in alternatives(annotation):
        if choices(kind):
            words += [f"`{choice}`" for choice in choices(kind)]
        elif get_origin(kind) in (list, tuple):
            words.append(f"list ({allowed(get_args(kind)[0])})")
        elif get_origin(kind) is dict and choices(get_args(kind)[0]):
            words.append(f"table with keys {allowed(get_args(kind)[0])}")
        elif kind is not type(None):
            words.append(TYPE_WORDS.get(kind, "table"))
    return ", ".join(dict.fromkeys(words))


if __name__ == "__main__":
    for file_name, text in pages().items():
        (Path(__file__).parent / file_name).write_text(text, encoding="utf-8")
