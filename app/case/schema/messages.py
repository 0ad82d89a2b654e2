"""Saying what is wrong with a case in the user's terms, with the likely remedy."""

import json
from collections.abc import Callable, Sequence
from difflib import get_close_matches
from typing import Any

from pydantic import ValidationError
from pydantic.fields import FieldInfo
from pydantic_core import ErrorDetails

from pvtherm.case.schema.base import bounds_of, within_bounds
from pvtherm.case.schema.lookup import field_at, sections_at, type_names, unit_of

KeyPath = Sequence[str | int]

_BOUNDS = {"ge": "at least", "gt": "above", "le": "at most", "lt": "below"}
_OUT_OF_BOUNDS = {"greater_than", "greater_than_equal", "less_than", "less_than_equal"}
_EXPECTED = {
    "float": "a number, without a unit",
    "int": "a whole number",
    "finite": "a finite number",
    "bool": "true or false",
    "string": "text in quotes",
    "list": "a list in [brackets]",
    "dict": "a table",
    "model": "a table",
}
_SLIPS: dict[str, list[tuple[str, Callable[[float], float]]]] = {
    "m": [("millimetres", lambda x: x / 1000), ("centimetres", lambda x: x / 100)],
    "C": [("kelvin", lambda x: x - 273.15), ("Fahrenheit", lambda x: (x - 32) / 1.8)],
    "W": [("kW", lambda x: x * 1000)],
    "W/m2": [("kW/m2", lambda x: x * 1000)],
    "Pa": [("hPa", lambda x: x * 100), ("kPa", lambda x: x * 1000)],
    "m/s": [("km/h", lambda x: x / 3.6)],
    "fraction": [("per cent", lambda x: x / 100)],
    "%/K": [("a fraction", lambda x: -100 * abs(x)), ("missing its sign", lambda x: -x)],
}


def explain(error: ValidationError, root: Any, data: dict[str, Any]) -> list[str]:
    """Return one line for each key at fault."""
    lines: dict[KeyPath, str] = {}
    # Each member of a union objects in turn. The most specific objection is the useful one.
    for detail in sorted(error.errors(), key=_is_wrong_type):
        path = _path_in(data, detail)
        if not (_is_wrong_type(detail) and any(seen[: len(path)] == path for seen in lines)):
            lines.setdefault(path, _line(detail, root, path, data))
    return list(lines.values())


def unknown_key(root: Any, path: KeyPath, data: Any = None) -> str:
    """Say that a key does not exist, and name the one most likely meant."""
    name = str(path[-1]).lower()
    known = [key for kind in sections_at(root, path[:-1], data) for key in kind.model_fields]
    homes = [f"[{table}]" for table in root.model_fields if field_at(root, [table, name])]
    close = get_close_matches(name, known, n=1, cutoff=0.8 if homes else 0.6)
    close = close or [key for key in known if name in key.split("_") or key in name.split("_")]
    if name in known:
        remedy = f"It repeats {name}."
    elif len(path) > 1 and name == "study":
        remedy = "It belongs at the top of the file, before any [table]."
    elif close:
        remedy = f"Did you mean {_dotted([*path[:-1], close[0]])}?"
    else:
        remedy = f"Did you mean it under {' or '.join(homes)}? " if homes else ""
        remedy += f"The keys here are {', '.join(dict.fromkeys(known))}."
    return f"{_dotted(path)} is not a known key. {remedy}"


def _line(detail: ErrorDetails, root: Any, path: KeyPath, data: dict[str, Any]) -> str:
    kind, value, name = detail["type"], detail["input"], _dotted(path)
    context = detail.get("ctx", {})
    if kind == "extra_forbidden":
        return unknown_key(root, path, data)
    if kind == "missing":
        return f"{name} is missing."
    if kind in ("union_tag_invalid", "union_tag_not_found"):
        options = [option for each in sections_at(root, path) for option in type_names(each)]
        if options and isinstance(value, dict):
            return f"{name}.type {_one_of(value.get('type'), options)}"
        return f"{name} must be a table, under its own [heading]."
    if kind == "literal_error":
        options = context["expected"].replace(" or ", ", ").replace("'", "").split(", ")
        return f"{name} = {_shown(value)} {_one_of(value, options)}"
    field = field_at(root, path, data)
    if kind in _OUT_OF_BOUNDS:
        return f"{name} = {_shown(value)} {_out_of_bounds(value, context, field)}"
    if _is_wrong_type(detail):
        unit = f" (it is read in {unit_of(field)})" if unit_of(field) else ""
        return f"{name} = {_shown(value)} must be {_EXPECTED[kind.split('_')[0]]}{unit}."
    reason = detail["msg"].removeprefix("Value error, ").rstrip(".")
    reason += "" if reason.endswith("?") else "."
    if isinstance(value, dict):
        return f"{name}: {reason}" if name else reason
    return f"{name} = {_shown(value)}: {reason}"


def _is_wrong_type(detail: ErrorDetails) -> bool:
    return detail["type"].split("_")[0] in _EXPECTED and "too_" not in detail["type"]


def _path_in(data: Any, detail: ErrorDetails) -> tuple[str | int, ...]:
    """Keep the steps of pydantic's location that are keys in the file, not members of unions."""
    path: list[str | int] = []
    for step in detail["loc"]:
        if isinstance(data, dict):
            spelled = [name for name in data if name == step or str(name).lower() == step]
            if spelled:
                data = data[spelled[0]]
            elif "." in str(step) or (step == detail["loc"][-1] and detail["type"] == "missing"):
                data = detail["input"]
            else:
                continue
        elif isinstance(data, list) and isinstance(step, int):
            data = data[step]
        else:
            continue
        path.append(step)
    if detail["type"] == "key_refused":
        path.append(detail["ctx"]["key"])
    return tuple(path)


def _out_of_bounds(value: Any, broken: dict[str, Any], field: FieldInfo | None) -> str:
    bounds = (bounds_of(field) if field else {}) | broken
    limits = " and ".join(f"{_BOUNDS[n]} {bounds[n]:,.10g}" for n in _BOUNDS if n in bounds)
    text = f"must be {limits} {unit_of(field).removesuffix('fraction')}".strip() + "."
    if field is None or not isinstance(value, int | float) or not 0 < abs(value) < 1e300:
        return text
    for slip, convert in _SLIPS.get(unit_of(field), []):
        meant = convert(value)
        fits = within_bounds(meant, field) and all(
            (meant <= limit) if name[0] == "l" else (meant >= limit)
            for name, limit in bounds.items()
        )
        if fits:
            return f"{text} If it is {slip}, write {meant:.6g}."
    return text


def _one_of(value: Any, options: list[str]) -> str:
    close = get_close_matches(str(value).lower(), options, n=1)
    return f"must be one of {', '.join(options)}." + (
        f' Did you mean "{close[0]}"?' if close else ""
    )


def _dotted(path: KeyPath) -> str:
    steps = (f"[{step}]" if isinstance(step, int) else f".{step}" for step in path)
    return "".join(steps).removeprefix(".")


def _shown(value: Any) -> str:
    text = json.dumps(value, default=str, ensure_ascii=False)
    return text if len(text) <= 60 else text[:57] + "..."
