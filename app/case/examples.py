"""The example cases that ship with the package."""

import shutil
from difflib import get_close_matches
from pathlib import Path

from pvtherm import cases
from pvtherm.errors import InputError

_FOLDER = Path(cases.__file__).parent


def example_names() -> list[str]:
    """Return the names that `pvtherm new --from` takes."""
    return sorted(path.parent.name for path in _FOLDER.glob("*/case.toml"))


def copy_example(name: str, target: Path) -> list[Path]:
    """Copy an example's input files into a folder, overwriting nothing, and return the copies."""
    names = example_names()
    if name not in names:
        hint = "".join(f" Did you mean {close}?" for close in get_close_matches(name, names, n=1))
        raise InputError(f"There is no example {name}.{hint} Choose from {', '.join(names)}.")
    sources = sorted(path for path in (_FOLDER / name).iterdir() if path.is_file())
    copies = [target / source.name for source in sources]
    for copy in copies:
        if copy.exists() or copy.is_symlink():
            raise InputError(f"{copy} already exists, and was left alone. Choose another folder.")
    target.mkdir(parents=True, exist_ok=True)
    for source, copy in zip(sources, copies, strict=True):
        shutil.copyfile(source, copy)
    return copies
