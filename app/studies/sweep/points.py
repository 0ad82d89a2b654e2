"""The points of a sweep: for each, the value of every varied key."""

import itertools
import random
from pathlib import Path
from typing import Any

from pvtherm.case.file import parse_case, split_key, with_overrides
from pvtherm.case.schema.base import alternatives
from pvtherm.case.schema.case import Case
from pvtherm.case.schema.lookup import field_at, sections_at, unit_of
from pvtherm.case.schema.messages import unknown_key
from pvtherm.case.schema.sweep import Span
from pvtherm.errors import InputError
from pvtherm.studies.table import reads
from pvtherm.weather.source import locate


def points_of(case: Case) -> list[dict[str, Any]]:
    """Return the overrides of each point. In a grid, the last key changes fastest."""
    sweep = case.sweep
    if not sweep.vary:
        raise InputError(
            "The case has nothing to sweep. Add a [sweep.vary] table, with lines such as "
            '"mounting.tilt" = [10, 25, 40].'
        )
    tables = case.model_dump()
    generator = random.Random(sweep.seed)
    columns = []
    for name, values in sweep.vary.items():
        _check_key(name, tables)
        if sweep.method == "sample":
            column = [_pick(values, at) for at in _strata(sweep.samples, generator)]
        elif isinstance(values, Span):
            column = [values.at(step / (values.steps - 1)) for step in range(values.steps)]
        else:
            column = values
        if isinstance(values, Span) and _is_count(name, tables):
            column = [round(value) for value in column]
        columns.append(column)
    rows = itertools.product(*columns) if sweep.method == "grid" else zip(*columns, strict=True)
    return [dict(zip(sweep.vary, row, strict=True)) for row in rows]


def cases_at(
    tables: dict[str, Any], points: list[dict[str, Any]], folder: Path
) -> tuple[dict[int, Case], dict[int, InputError]]:
    """Return the case at each valid point, and the objection to each of the others.

    `tables` is the case as the user wrote it, so that a default which follows a varied key, as
    the chord follows the module's length, does so at each point.
    """
    base = {name: table for name, table in tables.items() if name.lower() != "sweep"}
    cases, refusals = {}, {}
    for index, overrides in enumerate(points):
        try:
            case = parse_case(with_overrides(base, overrides), "", folder)
            if reads(case, "weather"):
                locate(case.weather.file, folder)
            cases[index] = case
        except InputError as error:
            refusals[index] = error
    if not cases:
        raise InputError(f"No point of the sweep is valid. The first: {refusals[0]}")
    return cases, refusals


def key_unit(case: Case, name: str) -> str:
    """Return the unit of a varied key."""
    return unit_of(field_at(Case, split_key(name), case.model_dump()))


def _strata(count: int, generator: random.Random) -> list[float]:
    """One column of a Latin hypercube: a draw from each of `count` equal slices of 0 to 1.

    It uses `random()` alone, whose sequence Python keeps the same from version to version.
    """
    draws = [(index + generator.random()) / count for index in range(count)]
    return sorted(draws, key=lambda _: generator.random())


def _pick(values: list[Any] | Span, fraction: float) -> Any:
    return values.at(fraction) if isinstance(values, Span) else values[int(fraction * len(values))]


def _is_count(name: str, tables: dict[str, Any]) -> bool:
    field = field_at(Case, split_key(name), tables)
    kinds = list(alternatives(field.annotation)) if field else []
    return int in kinds and float not in kinds


def _check_key(name: str, tables: dict[str, Any]) -> None:
    path = split_key(name)
    if path[0] in ("sweep", "study", "format_version"):
        raise InputError(f"sweep.vary: {name} cannot be varied.")
    for depth, step in enumerate(path):
        sections = sections_at(Case, path[:depth], tables)
        if sections and not any(step in section.model_fields for section in sections):
            raise InputError(f"sweep.vary: {unknown_key(Case, path[: depth + 1], tables)}")
