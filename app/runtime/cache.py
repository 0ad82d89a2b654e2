"""A store of expensive results, keyed by everything that shaped them."""

import hashlib
import json
import os
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar, cast

from pvtherm.storage.files import locked, plain, write_atomically

T = TypeVar("T")


def user_cache_folder() -> Path:
    """Return PVTHERM_CACHE if it is set, else the platform's cache folder for this user."""
    from platformdirs import user_cache_path

    return Path(os.environ.get("PVTHERM_CACHE") or user_cache_path("pvtherm")).expanduser()


def digest(value: Any) -> str:
    """Hash a JSON-able value, whatever the order of its keys."""
    return hashlib.sha256(json.dumps(plain(value), sort_keys=True).encode()).hexdigest()


@dataclass(frozen=True)
class Cache:
    """JSON entries in a folder, which any number of processes may share.

    An entry carries a checksum; one that fails it counts as absent. A folder that cannot be
    written costs time and nothing else. Without a folder, nothing is kept.
    """

    folder: Path | None
    version: str

    def lookup(self, kind: str, inputs: Any) -> Any | None:
        """Return the stored value, or None."""
        if (path := self._path(kind, inputs)) is None:
            return None
        try:
            entry = json.loads(path.read_bytes())
            return entry["value"] if entry["check"] == digest([path.stem, entry["value"]]) else None
        except (OSError, ValueError, KeyError, TypeError):
            return None

    def store(self, kind: str, inputs: Any, value: Any) -> None:
        """Keep a value, if the disk allows."""
        if (path := self._path(kind, inputs)) is None:
            return
        entry = {"inputs": inputs, "value": value, "check": digest([path.stem, value])}
        with suppress(OSError):
            path.parent.mkdir(parents=True, exist_ok=True)
            write_atomically(path, json.dumps(plain(entry)))

    def discard(self, kind: str, inputs: Any) -> None:
        """Remove a value, if it is there."""
        if path := self._path(kind, inputs):
            with suppress(OSError):
                path.unlink()

    def cached(self, kind: str, inputs: Any, compute: Callable[[], T]) -> T:
        """Return the stored value, or compute and store it while others who want it wait.

        It comes back in JSON's types. An exception is never kept, nor is a value whose
        "converged" is false.
        """
        value = self.lookup(kind, inputs)
        if value is None:
            with self.exclusive(kind, inputs):
                value = self.lookup(kind, inputs)
                if value is None:
                    value = plain(compute())
                    if not (isinstance(value, dict) and value.get("converged") is False):
                        self.store(kind, inputs, value)
        return cast(T, value)

    @contextmanager
    def exclusive(self, kind: str, inputs: Any) -> Iterator[None]:
        """Wait until no other process is at work on these inputs, and keep the others waiting."""
        with ExitStack() as stack:
            if path := self._path(kind, inputs):
                with suppress(OSError):
                    lock = path.with_suffix(".lock")
                    lock.parent.mkdir(parents=True, exist_ok=True)
                    lock.touch()
                    stack.enter_context(locked(lock))
            yield

    def _path(self, kind: str, inputs: Any) -> Path | None:
        return self.folder and self.folder / kind / f"{digest([kind, self.version, inputs])}.json"
