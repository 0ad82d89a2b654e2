"""A store of expensive results, keyed by everything that shaped them."""

import hashlib
import json
import os
from collections.abc import Callable
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any, TypeVar, cast

from pvtherm import __version__
from pvtherm.files import locked, plain, write_atomically

T = TypeVar("T")

# The code behind the values that `Context.cached` keeps: the solver, and what poses its problems.
FIELD_SOLVER = (
    "pvtherm.coupling",
    "pvtherm.coupling_plan",
    "pvtherm.duct_laws",
    "pvtherm.field_results",
    "pvtherm.geometry",
    "pvtherm.liquid",
    "pvtherm.packed",
    "pvtherm.panel_runs",
    "pvtherm.solvers.constants",
    "pvtherm.solvers.correlations.wind",
    "pvtherm.solvers.fields",
    "pvtherm.solvers.properties",
)


def user_cache_folder() -> Path:
    """Return PVTHERM_CACHE if it is set, else the platform's cache folder for this user."""
    from platformdirs import user_cache_path

    return Path(os.environ.get("PVTHERM_CACHE") or user_cache_path("pvtherm")).expanduser()


def digest(value: Any) -> str:
    """Hash a JSON-able value, whatever the order of its keys."""
    return hashlib.sha256(json.dumps(plain(value), sort_keys=True).encode()).hexdigest()


@cache
def source_version(*modules: str) -> str:
    """Hash the release number and the source of modules, so that no edit meets a stale entry."""
    paths: list[Path] = []
    for spec in filter(None, map(find_spec, modules)):
        source = Path(str(spec.origin))
        paths += source.parent.rglob("*.py") if source.name == "__init__.py" else [source]
    return digest([__version__, sorted({path.read_text("utf-8") for path in paths})])


@dataclass(frozen=True)
class Cache:
    """JSON entries in a folder, which any number of processes may share.

    An entry carries a checksum; one that fails it counts as absent. A folder that cannot be
    written costs time and nothing else.
    """

    folder: Path
    version: str

    def lookup(self, kind: str, inputs: Any) -> Any | None:
        """Return the stored value, or None."""
        path = self._path(kind, inputs)
        try:
            entry = json.loads(path.read_bytes())
            return entry["value"] if entry["check"] == digest([path.stem, entry["value"]]) else None
        except (OSError, ValueError, KeyError, TypeError):
            return None

    def store(self, kind: str, inputs: Any, value: Any) -> None:
        """Keep a value, if the disk allows."""
        path = self._path(kind, inputs)
        entry = {"inputs": inputs, "value": value, "check": digest([path.stem, value])}
        with suppress(OSError):
            path.parent.mkdir(parents=True, exist_ok=True)
            write_atomically(path, json.dumps(plain(entry)))

    def cached(self, kind: str, inputs: Any, compute: Callable[[], T]) -> T:
        """Return the stored value, or compute and store it while others who want it wait."""
        value = self.lookup(kind, inputs)
        if value is not None:
            return cast(T, value)
        with ExitStack() as stack:
            with suppress(OSError):
                lock = self._path(kind, inputs).with_suffix(".lock")
                lock.parent.mkdir(parents=True, exist_ok=True)
                lock.touch()
                stack.enter_context(locked(lock))
            value = self.lookup(kind, inputs)
            if value is None:
                value = plain(compute())
                if not (isinstance(value, dict) and value.get("converged") is False):
                    self.store(kind, inputs, value)
        return cast(T, value)

    def _path(self, kind: str, inputs: Any) -> Path:
        return self.folder / kind / f"{digest([kind, self.version, inputs])}.json"
