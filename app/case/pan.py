"""A module's keys from a PVsyst .PAN file."""

import math
from pathlib import Path
from typing import Any

from pvtherm.errors import InputError
from pvtherm.storage.text import decode, read_bytes

_NEEDED = {
    "length": "Height",
    "width": "Width",
    "power": "PNom",
    "temperature_coefficient": "muPmpReq",
}
_OPTIONAL = {"bifaciality": "BifacialityFactor", "absorptance": "Absorb"}
_MOST_BYTES = 1_000_000


def with_pan_values(tables: dict[str, Any], folder: Path) -> dict[str, Any]:
    """A case's tables, with what module.file says of each key that they leave out.

    A resolved case leaves out none, and so does not need the file.
    """
    title, given = _module_table(tables)
    if not isinstance(given.get("file"), str) or given.keys() >= {*_NEEDED, *_OPTIONAL}:
        return tables
    if given.get("name"):
        raise InputError("Give module.name or module.file, and not both.")
    path = folder / Path(given["file"].replace("\\", "/")).expanduser()
    found = {key: value for key, value in _read(path).items() if key not in given}
    if lacking := [key for key in _NEEDED if key not in {*given, *found}]:
        raise InputError(
            f"module.file: {path.name} has no {_NEEDED[lacking[0]]}. Give module.{lacking[0]}."
        )
    return tables | {title: found | given}


def pan_note(tables: dict[str, Any]) -> str:
    """Where the module's keys came from, for a message that finds fault with one."""
    given = _module_table(tables)[1]
    read = ", ".join(
        f"{key} is {name}" for key, name in (_NEEDED | _OPTIONAL).items() if key not in given
    )
    return (
        f"The module comes from {given['file']}, where {read}. Correct it there, or under [module]."
    )


def _module_table(tables: dict[str, Any]) -> tuple[str, dict[str, Any]]:
    """The title of [module] as the case spells it, and its keys in lower case."""
    title = next((name for name in tables if str(name).lower() == "module"), "module")
    module = tables.get(title)
    keys = module.items() if isinstance(module, dict) else ()
    return title, {str(key).lower(): value for key, value in keys}


def _read(path: Path) -> dict[str, float | str]:
    """The module's keys. Each is named once in the file, so its indentation does not matter."""
    entries = _entries(path)
    kind = entries.get("pvobject_", (0, ""))[1]
    if kind.lower() != "pvmodule":
        raise InputError(
            f"module.file: {path.name} is not a module's .PAN file, which begins with "
            "PVObject_=pvModule. Export the module from PVsyst."
        )
    found: dict[str, float | str] = {}
    for key, name in (_NEEDED | _OPTIONAL).items():
        line, text = entries.get(name.lower(), (0, ""))
        if not text:
            continue
        try:
            value = float(text.replace(",", ".").replace("\u2212", "-"))
        except ValueError:
            value = math.nan
        if not math.isfinite(value):
            raise InputError(
                f'module.file: {path.name}, line {line}: {name} is "{text[:40]}". Write a number '
                "alone."
            )
        found[key] = value
    if found.get("bifaciality"):
        found["construction"] = "glass-glass"
    return found


def _entries(path: Path) -> dict[str, tuple[int, str]]:
    """The line and text of each NAME=VALUE, by its name in lower case."""
    try:
        data = read_bytes(path, max_bytes=_MOST_BYTES)
    except InputError as error:
        raise InputError(f"module.file: {error}") from None
    try:
        lines = decode(data, path.name).split("\n")
    except InputError:
        raise InputError(
            f"module.file: {path.name} is not text. Files from before PVsyst 6.40 are binary: save "
            "it again from a later version."
        ) from None
    entries: dict[str, tuple[int, str]] = {}
    for number, line in enumerate(lines, 1):
        name, _, text = (part.strip() for part in line.partition("="))
        first_line, first = entries.setdefault(name.lower(), (number, text))
        if first != text and name in (*_NEEDED.values(), *_OPTIONAL.values()):
            raise InputError(
                f"module.file: {path.name} gives {name} on lines {first_line} and {number}. Keep "
                "one module in the file."
            )
    return entries
