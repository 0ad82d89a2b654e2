"""OpenFOAM's text format: dictionaries, lists and fields."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

Entries = Mapping[str, Any]


def foam_file(path: str, body: Entries | str, kind: str = "dictionary") -> dict[str, str]:
    """The text of one file of class `kind`, under its path in the case."""
    header = {"version": "2.0", "format": "ascii", "class": kind, "object": path.split("/")[-1]}
    text = body if isinstance(body, str) else dictionary(body)
    return {path: f"{dictionary({'FoamFile': header})}\n{text}"}


def dictionary(entries: Entries, indent: str = "") -> str:
    """Keywords and their values. A mapping is a sub-dictionary, and a tuple a list or vector."""
    lines = []
    for keyword, value in entries.items():
        if isinstance(value, Mapping):
            inside = dictionary(value, indent + "    ")
            lines.append(f"{indent}{keyword}\n{indent}{{\n{inside}{indent}}}\n")
        else:
            lines.append(f"{indent}{keyword:<15} {token(value)};\n")
    return "".join(lines)


def token(value: Any) -> str:
    """A word, a number, or a sequence of them in brackets."""
    if isinstance(value, tuple | list):
        return f"({' '.join(map(token, value))})"
    return f"{value:.12g}" if isinstance(value, float) else str(value)


def listing(items: Iterable[Any]) -> str:
    """A counted list, with one item on each line."""
    lines = [token(item) + "\n" for item in items]
    return f"{len(lines)}\n(\n{''.join(lines)})\n"


def nonuniform(values: ArrayLike) -> str:
    """A field of one scalar, or one row of three components, for each cell or face."""
    array = np.asarray(values)
    return f"nonuniform List<{'scalar' if array.ndim == 1 else 'vector'}> {listing(array.tolist())}"
