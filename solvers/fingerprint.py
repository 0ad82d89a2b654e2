"""A hash of the code that a module can run, so that nothing stored outlives an edit."""

import hashlib
import re
from functools import cache
from importlib.util import find_spec
from pathlib import Path

_IMPORT = re.compile(r"^ *(?:from ([\w.]+) import (\([^)]*\)|.*)|import ([\w.]+))", re.MULTILINE)
_REFERENCE = re.compile(r'"([\w.]+):\w+"')  # "module:function", as pkgutil.resolve_name takes it


@cache
def fingerprint(module: str) -> str:
    """Hash a module's source, and that of all it imports from its package."""
    return hashlib.sha256(repr(sorted(sources(module).items())).encode()).hexdigest()


def sources(module: str) -> dict[str, str]:
    """The source of a module, and of all that it imports from its package, however indirectly.

    Imports inside functions count, and so does a module that is named as "module:function". They
    must be absolute, as the linter demands.
    """
    found: dict[str, str] = {}
    waiting = [module]
    while waiting:
        name = waiting.pop()
        if name not in found:
            found[name], imported = _read(name)
            waiting += imported
    return found


@cache
def _read(module: str) -> tuple[str, list[str]]:
    """A module's source, and the modules of its own package that it imports."""
    source = (_file(module) or Path(module)).read_text("utf-8")
    package, names = module.partition(".")[0], []
    for parent, members, whole in _IMPORT.findall(source):
        if (parent or whole).partition(".")[0] == package:
            names += [parent or whole, *(f"{parent}.{m}" for m in re.findall(r"\w+", members))]
    names += [name for name in _REFERENCE.findall(source) if name.startswith(f"{package}.")]
    return source, [name for name in names if _file(name)]


@cache
def _file(name: str) -> Path | None:
    """Where a module's source is; None if the name is not a module's. Only packages are loaded."""
    parent = name.rpartition(".")[0]
    if parent and (_file(parent) or Path()).name != "__init__.py":
        return None
    spec = find_spec(name)
    return Path(spec.origin) if spec and spec.origin else None
