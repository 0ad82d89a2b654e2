"""Finding the declaration of a dotted key."""

from collections.abc import Iterator, Sequence
from typing import Any, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from pvtherm.case.schema.base import alternatives, choices


def is_section(kind: Any) -> bool:
    """Tell whether a type is a table with declared keys."""
    return get_origin(kind) is None and isinstance(kind, type) and issubclass(kind, BaseModel)


def field_at(root: Any, path: Sequence[str | int], data: Any = None) -> FieldInfo | None:
    """Return the key at `path` below the type `root`. An item of a list gives the list's key.

    Where a table may be of several kinds, the `type` in `data` picks one.
    """
    while path and isinstance(path[-1], int):
        path = path[:-1]
    if not path:
        return None
    fields = (kind.model_fields.get(str(path[-1])) for kind in sections_at(root, path[:-1], data))
    return next((field for field in fields if field is not None), None)


def sections_at(root: Any, path: Sequence[str | int], data: Any = None) -> list[type[BaseModel]]:
    """Return the kinds of table that may stand at `path`."""
    kinds = list(alternatives(root))
    for step in path:
        kinds = [inner for kind in kinds for inner in _step_into(kind, step)]
        data = data.get(step) if isinstance(data, dict) else None
        wanted = data.get("type") if isinstance(data, dict) else None
        kinds = [kind for kind in kinds if wanted in type_names(kind)] or kinds
    return [kind for kind in kinds if is_section(kind)]


def type_names(kind: Any) -> list[Any]:
    """Return the values of `type` that select a kind of table."""
    field = kind.model_fields.get("type") if is_section(kind) else None
    return choices(field.annotation) if field else []


def unit_of(field: FieldInfo | None) -> str:
    """Return the unit that a key was declared with, or nothing."""
    extra = field.json_schema_extra if field else None
    return str(extra.get("unit", "")) if isinstance(extra, dict) else ""


def _step_into(kind: Any, step: str | int) -> Iterator[Any]:
    if is_section(kind) and step in kind.model_fields:
        yield from alternatives(kind.model_fields[step].annotation)
    elif get_origin(kind) is dict:
        yield from alternatives(get_args(kind)[1])
    elif get_origin(kind) in (list, tuple) and str(step).isdigit():
        yield from alternatives(get_args(kind)[0])
