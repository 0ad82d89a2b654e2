"""What every table of a case file shares: closed keys, units, and values as people type them."""

import operator
import re
from collections.abc import Callable, Iterator
from types import UnionType
from typing import Annotated, Any, Literal, TypeVar, Union, get_args, get_origin

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, model_validator
from pydantic.fields import FieldInfo
from pydantic_core import PydanticCustomError

T = TypeVar("T")

_COMMA_NUMBER = re.compile(r"[+-]?\d+,\d+([eE][+-]?\d+)?")
_TESTS = {"ge": operator.ge, "gt": operator.gt, "le": operator.le, "lt": operator.lt}
_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")


def key(default: Any, description: str, unit: str = "", **bounds: Any) -> Any:
    """Declare a key, with pydantic's bounds (ge, gt, le, lt, min_length...).

    The unit appears in the case reference, and lets the message about a value that is out of
    bounds name the likely slip, such as millimetres for "m" or kelvin for "C".
    """
    extra: dict[str, Any] | None = {"unit": unit} if unit else None
    return Field(default, description=description, json_schema_extra=extra, **bounds)


def _as_list(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else [value]


Listed = Annotated[list[T], BeforeValidator(_as_list)]
"""A list that may be given as its only item: `speed = 5` for `speed = [5]`."""


def typed(default: str | None) -> Callable[[Any], Any]:
    """Return a validator that lets `type` be written in any letter case, or left to a default.

    The type's name may stand for the whole table.
    """

    def tidy(table: Any) -> Any:
        table = {"type": table} if isinstance(table, str) and default else table
        if not isinstance(table, dict):
            return table
        kinds = [value for name, value in table.items() if str(name).lower() == "type"]
        kind = kinds[0] if kinds else default
        rest = {name: value for name, value in table.items() if str(name).lower() != "type"}
        return rest if kind is None else {**rest, "type": str(kind).strip().lower()}

    return tidy


class Section(BaseModel):
    """A table of a case file. It is immutable, and a key that it does not declare is an error."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _as_typed(cls, data: Any) -> Any:
        """Accept any letter case in keys and choices, and decimal commas in numbers."""
        if not isinstance(data, dict):
            return data
        tidy = {}
        for name, value in data.items():
            folded = str(name).strip().lower().replace("-", "_").replace(" ", "_")
            if folded in cls.model_fields and folded not in data and folded not in tidy:
                name = folded
            field = cls.model_fields.get(name)
            tidy[name] = value if field is None else _tidy(name, value, field)
        return tidy


def alternatives(annotation: Any) -> Iterator[Any]:
    """Yield the plain types that an annotation allows, through unions and `Annotated`."""
    origin = get_origin(annotation)
    if origin is Annotated:
        yield from alternatives(get_args(annotation)[0])
    elif origin in (Union, UnionType):
        for member in get_args(annotation):
            yield from alternatives(member)
    else:
        yield annotation


def choices(annotation: Any) -> list[Any]:
    """Return the literal values that an annotation allows."""
    literals = [kind for kind in alternatives(annotation) if get_origin(kind) is Literal]
    return [value for kind in literals for value in get_args(kind)]


def bounds_of(field: FieldInfo) -> dict[str, float]:
    """Return the bounds declared on a key, under pydantic's names: ge, gt, le and lt."""
    return {name: getattr(x, name) for x in field.metadata for name in _TESTS if hasattr(x, name)}


def within_bounds(value: float, field: FieldInfo) -> bool:
    """Tell whether a number meets the bounds declared on a key."""
    return all(_TESTS[name](value, limit) for name, limit in bounds_of(field).items())


def _tidy(name: str, value: Any, field: FieldInfo) -> Any:
    kinds = list(alternatives(field.annotation))
    items = [get_args(kind)[0] for kind in kinds if get_origin(kind) in (list, tuple)]
    if items and isinstance(value, str) and _COMMA_NUMBER.fullmatch(value.strip()):
        listed, number = value.replace(",", ", "), value.replace(",", ".")
        raise _refusal(name, f"{value} is ambiguous: write [{listed}] for a list, or {number}")
    kinds += [kind for item in items for kind in alternatives(item)]
    if items and isinstance(value, list):
        return [_tidy_scalar(name, item, field, kinds) for item in value]
    return _tidy_scalar(name, value, field, kinds)


def _tidy_scalar(name: str, value: Any, field: FieldInfo, kinds: list[Any]) -> Any:
    numeric = float in kinds or int in kinds
    if isinstance(value, bool) and numeric and bool not in kinds:
        raise _refusal(name, f"needs a number, not {str(value).lower()}")
    if not isinstance(value, str):
        return value
    if numeric and _COMMA_NUMBER.fullmatch(value.strip()):
        return _comma_number(name, value.strip(), field)
    spellings = {str(choice).lower(): choice for kind in kinds for choice in choices(kind)}
    return spellings.get(value.strip().lower(), value)


def _comma_number(name: str, text: str, field: FieldInfo) -> float:
    """Read 0,6 as 0.6. For 1,675 the key's bounds must rule out either 1.675 or 1675."""
    decimal = float(text.replace(",", "."))
    if not _THOUSANDS.fullmatch(text):
        return decimal
    whole = float(text.replace(",", ""))
    if within_bounds(decimal, field) and within_bounds(whole, field):
        raise _refusal(name, f"{text} is ambiguous: write {decimal:g} or {whole:g}")
    return whole if within_bounds(whole, field) else decimal


def _refusal(name: str, reason: str) -> PydanticCustomError:
    return PydanticCustomError("key_refused", "{reason}", {"key": name, "reason": reason})
