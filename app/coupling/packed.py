"""An outcome in JSON's types, so that the cache can hold its fields and tables too."""

import base64
from typing import Any

import meshio
import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from pvtherm.outcome import Outcome


def pack(outcome: Outcome) -> dict[str, Any]:
    """The summary, tables and fields. The fields keep single precision, enough for pictures."""
    fields = {
        name: {
            "points": _encode(mesh.points, "<f8"),
            "cells": [(block.type, _encode(block.data, "<i4")) for block in mesh.cells],
            "data": {key: [_encode(x, "<f4") for x in xs] for key, xs in mesh.cell_data.items()},
            "at_points": {key: _encode(x, "<f8") for key, x in mesh.point_data.items()},
        }
        for name, mesh in outcome.fields.items()
    }
    tables = {name: list(table.to_dict("list").items()) for name, table in outcome.tables.items()}
    return {"summary": outcome.summary, "fields": fields, "tables": tables}


def unpack(packed: Any) -> Outcome:
    """The outcome that `pack` was given."""
    fields = {
        name: meshio.Mesh(
            _decode(*mesh["points"]),
            [(kind, _decode(*cells)) for kind, cells in mesh["cells"]],
            point_data={key: _decode(*x) for key, x in mesh["at_points"].items()},
            cell_data={key: [_decode(*x) for x in xs] for key, xs in mesh["data"].items()},
        )
        for name, mesh in packed["fields"].items()
    }
    tables = {name: pd.DataFrame(dict(columns)) for name, columns in packed["tables"].items()}
    return Outcome(packed["summary"], tables, fields)


def _encode(values: ArrayLike, kind: str) -> tuple[str, tuple[int, ...], str]:
    array = np.asarray(values, kind)
    return kind, array.shape, base64.b64encode(array.tobytes()).decode()


def _decode(kind: str, shape: list[int], text: str) -> NDArray[Any]:
    return np.frombuffer(base64.b64decode(text), kind).reshape(shape).copy()
