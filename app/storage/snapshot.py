"""A file's contents at one moment, still readable once the file is replaced or deleted.

Nothing is held in memory. A large file is kept open, which costs no time and no space until it is
replaced. Other files are copied into an unnamed temporary file that many snapshots share, so that
thousands of them need only a few descriptors. The system frees both when the process ends.
"""

from __future__ import annotations

import io
import os
import shutil
import sys
import tempfile
import threading
import weakref
from contextlib import suppress
from pathlib import Path
from typing import IO, NamedTuple

LARGEST_COPIED = 16 << 20  # bytes
LARGEST_PICKLED = 256 << 20  # bytes
_SPOOL_SIZE = 256 << 20  # bytes, after which a new temporary file is started
_MOST_KEPT_OPEN = 64  # a quarter of the lowest usual limit on open files
_BLOCK = 1 << 20  # bytes


class Version(NamedTuple):
    """What tells a file from one that has taken its place."""

    size: int
    modified: int

    @classmethod
    def of(cls, file: IO[bytes]) -> Version:
        """The version of an open file."""
        status = os.fstat(file.fileno())
        return cls(status.st_size, status.st_mtime_ns)


class _OpenFile:
    """A file that is closed when the last snapshot in it has gone."""

    def __init__(self, file: IO[bytes]) -> None:
        self.file, self.lock = file, threading.Lock()
        weakref.finalize(self, _close, file).atexit = False

    def read(self, start: int, size: int) -> bytes:
        if sys.platform != "win32":  # forked processes share the position, so it is not used
            return os.pread(self.file.fileno(), size, start)
        with self.lock:
            self.file.seek(start)
            return self.file.read(size)

    def append(self, source: IO[bytes]) -> tuple[int, int]:
        """Copy `source` to the end, and return where it starts and ends."""
        with self.lock:
            start = self.file.seek(0, os.SEEK_END)
            shutil.copyfileobj(source, self.file, _BLOCK)
            self.file.flush()
            return start, self.file.tell()


def _close(file: IO[bytes]) -> None:
    with suppress(OSError):  # a copy that found no room is still waiting to be written
        file.close()


_kept_open: weakref.WeakSet[_OpenFile] = weakref.WeakSet()
_spools: weakref.WeakValueDictionary[int, _OpenFile] = weakref.WeakValueDictionary()  # by process


class Snapshot:
    """The contents of the file at `path`, which is where to look for it after pickling."""

    def __init__(self, path: Path, version: Version) -> None:
        self.path, self._version = path, version
        self._source: _OpenFile | None = None
        self._start = 0

    @classmethod
    def take(cls, file: Path, destination: Path | None = None) -> Snapshot:
        """Keep what a file holds now. It may be on its way to a `destination`."""
        stream = file.open("rb")
        snapshot = cls(destination or file, Version.of(stream))
        snapshot._keep(stream)
        return snapshot

    def open(self) -> IO[bytes] | None:
        """The contents, or None if they are lost, as when a large file is edited in place."""
        source = self._source
        if source is None or (source in _kept_open and Version.of(source.file) != self._version):
            return None
        return io.BufferedReader(_Reader(source, self._start, self._version.size), _BLOCK)

    def __deepcopy__(self, memo: object) -> Snapshot:
        return self

    def __reduce__(self) -> tuple[object, ...]:
        stream = self.open() if self._version.size <= LARGEST_PICKLED else None
        contents = None if stream is None else stream.read(self._version.size)
        return _unpickled, (self.path, self._version, contents)

    def _keep(self, stream: IO[bytes]) -> None:
        """Copy or hold an open file, and see that it is closed."""
        # Windows cannot replace a file that is open.
        may_stay_open = sys.platform != "win32" and len(_kept_open) < _MOST_KEPT_OPEN
        if self._version.size <= LARGEST_COPIED or not may_stay_open:
            with suppress(OSError):  # with no room for a copy, the file stays open after all
                self._copy(stream)
                stream.close()
                return
        self._source = _OpenFile(stream)
        _kept_open.add(self._source)

    def _copy(self, stream: IO[bytes]) -> None:
        spool = _spools.pop(os.getpid(), None)  # one that fails is not used again
        if spool is None:
            spool = _OpenFile(tempfile.TemporaryFile(prefix="pvtherm-"))  # noqa: SIM115
        self._start, end = spool.append(stream)
        self._source = spool
        if end < _SPOOL_SIZE:
            _spools[os.getpid()] = spool


def _unpickled(path: Path, version: Version, contents: bytes | None) -> Snapshot:
    """Contents that were too large to pickle come from their file, if that is still the same."""
    snapshot = Snapshot(path, version)
    if contents is not None:
        with suppress(OSError):
            snapshot._copy(io.BytesIO(contents))
            return snapshot
    with suppress(OSError):
        stream = path.open("rb")
        if Version.of(stream) == version:
            snapshot._keep(stream)
        else:
            stream.close()
    return snapshot


class _Reader(io.RawIOBase):
    """So many bytes of an open file, from `start`."""

    def __init__(self, source: _OpenFile, start: int, size: int) -> None:
        self._source, self._position, self._end = source, start, start + size

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: memoryview) -> int:  # type: ignore[override]
        data = self._source.read(self._position, min(len(buffer), self._end - self._position))
        buffer[: len(data)] = data
        self._position += len(data)
        return len(data)
