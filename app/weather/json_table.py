"""The time series in a JSON download, as a table with the other values above it."""

from __future__ import annotations

import json
from collections.abc import Iterator
from typing import Any

import pandas as pd

from pvtherm.errors import InputError
from pvtherm.weather.sheet import Sheet

_DEPTH = 6


def json_sheet(text: str) -> Sheet:
    """The largest table in a document: a list of records, or columns as lists or keyed by time."""
    try:
        document = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"the JSON is damaged ({error}). Download it again.") from None
    nodes = list(_walk(document, "", 0))
    tables = [table for _, node in nodes if (table := _table(node)) is not None]
    if not tables:
        raise InputError("the JSON holds no time series.")
    table = max(tables, key=lambda table: table.size)
    table = table.loc[:, [not isinstance(cell, dict | list) for cell in table.iloc[0]]]
    names = [str(name) for name in table.columns]
    cells = table.set_axis(range(len(names)), axis=1).set_axis(range(1, len(table) + 1))
    return Sheet(names, [_unit(nodes, name) for name in names], cells, list(_facts(nodes)))


def _walk(node: Any, key: str, depth: int) -> Iterator[tuple[str, Any]]:
    """Every value with its key, but not the rows of tables nor PVGIS's glossary."""
    yield key, node
    if depth < _DEPTH and isinstance(node, dict):
        for name, child in node.items():
            if name != "meta" and not name[:1].isdigit():
                yield from _walk(child, name, depth + 1)
    elif depth == 0 and isinstance(node, list) and len(node) == 1:
        yield from _walk(node[0], key, 1)


def _table(node: Any) -> pd.DataFrame | None:
    if isinstance(node, list) and node and all(isinstance(row, dict) for row in node):
        return pd.DataFrame(node)
    if not isinstance(node, dict) or not node:
        return None
    columns = list(node.values())
    if all(isinstance(c, list) and c and len(c) == len(columns[0]) for c in columns):
        return pd.DataFrame(node)
    if all(isinstance(c, dict) and next(iter(c), "")[:1].isdigit() for c in columns):
        table = pd.DataFrame(node)
        return table if "time" in table else table.reset_index(names="time")
    return None


def _unit(nodes: list[tuple[str, Any]], name: str) -> str:
    """A unit given as {NAME: "km/h"}, as by Open-Meteo, or {NAME: {"units": "C"}}, as by NASA."""
    stated = (
        node.get("units") if isinstance(node, dict) else node for k, node in nodes if k == name
    )
    return next((unit for unit in stated if isinstance(unit, str)), "")


def _facts(nodes: list[tuple[str, Any]]) -> Iterator[list[str]]:
    for key, node in nodes:
        if key == "coordinates" and isinstance(node, list):  # GeoJSON
            for name, value in zip(("longitude", "latitude", "altitude"), node, strict=False):
                yield [name, str(value)]
        elif isinstance(node, dict):
            yield [key, str(node.get("value", ""))] if "value" in node else [key]
        elif isinstance(node, str | int | float):
            yield [key, str(node)]
