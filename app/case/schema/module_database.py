"""Datasheet values by name, from the CEC module database that pvlib installs.

The file is read directly, because importing pvlib would take most of a second.
"""

import csv
import difflib
import functools
import importlib.util
import math
import re
import string
from pathlib import Path

USUAL_ASPECT = 1.65  # length over width, for entries that give only the area
SUGGESTIONS = 3
PUNCTUATION = f"{string.punctuation} \t".encode()


def datasheet(name: str) -> dict[str, float | str]:
    """Return the [module] keys of the named module, or raise ValueError with near names.

    Letter case and punctuation are ignored, so pvlib's underscored names work too.
    """
    row = _entry(name)
    length, width = _dimensions(row)
    return {
        "length": length,
        "width": width,
        "power": float(row["STC"]),
        "temperature_coefficient": float(row["gamma_r"]),
        "construction": "glass-glass" if is_bifacial(name) else "glass-backsheet",
    }


def is_bifacial(name: str) -> bool:
    """Whether the database marks the module as bifacial. It gives no bifaciality."""
    return _entry(name)["Bifacial"] == "1"


@functools.lru_cache(maxsize=64)
def _entry(name: str) -> dict[str, str]:
    matches = _rows(_letters(name.strip()))
    if not matches:
        raise ValueError(f'name "{name}" is not in the CEC database: {_advice(name)}')
    spelt_alike = [row for row in matches if _words(row["Name"]) == _words(name)]
    return (spelt_alike or matches)[0]


def _dimensions(row: dict[str, str]) -> tuple[float, float]:
    """Length and width. Where they are absent or contradict the area, the area decides."""
    area = float(row["A_c"])
    length, width = float(row["Length"] or 0), float(row["Width"] or 0)
    if math.isclose(length * width, area, rel_tol=0.2):
        return length, width
    length = math.sqrt(area * USUAL_ASPECT)
    return round(length, 4), round(area / length, 4)


@functools.cache
def _database() -> tuple[str, list[str], list[str]]:
    """The header, the entries as unparsed lines, and the `_letters` of each entry's name."""
    package = importlib.util.find_spec("pvlib")
    folder = Path(package.origin if package and package.origin else "").parent / "data"
    files = sorted(folder.glob("*cec-modules*.csv"))
    if not files:
        raise ValueError("pvlib's CEC database was not found: give the datasheet values instead")
    header, _units, _sam_names, *lines = files[-1].read_text(encoding="utf-8").splitlines()
    names = "\n".join(line.partition(",")[0] for line in lines)
    return header, lines, _letters(names).split("\n")


def _rows(letters: str) -> list[dict[str, str]]:
    header, lines, names = _database()
    named = [line for line, name in zip(lines, names, strict=True) if name == letters]
    return list(csv.DictReader([header, *named]))


def _advice(name: str) -> str:
    """Name the entries that share most words with `name`, and of those the most alike."""
    words, entries = _words(name), _database()[2]
    shared = {entry: sum(len(word) for word in words if word in entry) for entry in entries}
    shortlist = sorted(shared, key=shared.__getitem__, reverse=True)[:2000]
    typed = _letters(name)
    holding = [entry for entry in shortlist if typed and typed in entry]
    near = holding or difflib.get_close_matches(typed, shortlist, SUGGESTIONS, cutoff=0.5)
    if not near:
        return "leave the name out and give the datasheet values"
    names = [f'"{_rows(entry)[0]["Name"]}"' for entry in near[:SUGGESTIONS]]
    return f"did you mean {' or '.join(names)}?"


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W_]+|\+", name.casefold())


def _letters(name: str) -> str:
    """Lower-case ASCII, without spaces or punctuation."""
    return name.encode("ascii", "ignore").lower().translate(None, PUNCTUATION).decode()
