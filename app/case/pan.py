"""A module's keys from a PVsyst .PAN file, which pvlib reads."""

import tempfile
from pathlib import Path
from typing import Any

from pvtherm.errors import InputError
from pvtherm.storage.text import read_text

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
    title = next((name for name in tables if str(name).lower() == "module"), None)
    module = tables.get(title or "")
    given = {str(key).lower(): x for key, x in module.items()} if isinstance(module, dict) else {}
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
    return tables | {title or "": found | given}


def _read(path: Path) -> dict[str, Any]:
    from pvlib.iotools import read_panond

    old = "Files from before PVsyst 6.40 are binary: save it again from a later version."
    try:
        text = read_text(path, max_bytes=_MOST_BYTES)
    except InputError as error:
        raise InputError(f"module.file: {error} {old * path.is_file()}".strip()) from None
    with tempfile.TemporaryDirectory() as folder:  # pvlib wants a file in one known encoding
        copy = Path(folder, "module.pan")
        copy.write_text(text.strip() + "\n", "utf-8")
        try:
            module = read_panond(copy, encoding="utf-8")["PVObject_"]
            values = module | module.get("PVObject_Commercial", {})
        except (KeyError, IndexError, TypeError, ValueError, AttributeError):
            raise InputError(f"module.file: {path.name} is not a .PAN file. {old}") from None
    found = {key: values[name] for key, name in (_NEEDED | _OPTIONAL).items() if name in values}
    return found | ({"construction": "glass-glass"} if found.get("bifaciality") else {})
