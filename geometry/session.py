"""Gmsh has one state for a whole process. This borrows it, and leaves it as it was found."""

import ctypes
import json
import os
import re
import signal
import subprocess
import sys
import tempfile
import threading
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

from pvtherm.geometry.errors import MeshError

SYSTEM_PACKAGES = (
    "libglu1-mesa libgl1 libxrender1 libxcursor1 libxfixes3 libxext6 libxft2 libfontconfig1 "
    "libxinerama1 libx11-6 libgomp1"
)

_OPTION = re.compile(r"(?m)^((?:Mesh|Geometry|General)\.\w+) = [-+\d.e]+;")
_ASK_DEFAULTS = (
    "import gmsh, json, sys; gmsh.initialize(readConfigFiles=False); "
    "print(json.dumps([gmsh.option.getNumber(name) for name in sys.argv[1:]]))"
)
_lock = threading.Lock()


def _new_lock() -> None:
    global _lock
    _lock = threading.Lock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_new_lock)


@contextmanager
def gmsh_model() -> Iterator[Any]:
    """Give the `gmsh` module with an empty, silent model and default options, to one at a time."""
    try:
        import gmsh
    except ImportError as error:
        raise MeshError("Gmsh is not installed. Run: pip install gmsh") from error
    except OSError as error:
        raise MeshError(
            f"Gmsh lacks a system library ({error}). "
            f"On Debian or Ubuntu, run: sudo apt-get install {SYSTEM_PACKAGES}"
        ) from error
    with _lock, (_borrowed if gmsh.isInitialized() else _started)(gmsh):
        gmsh.option.setNumber("General.Terminal", 0)
        gmsh.option.setNumber("General.NumThreads", 1)
        yield gmsh


@contextmanager
def _started(gmsh: Any) -> Iterator[None]:
    with _signals_kept():
        gmsh.initialize(readConfigFiles=False, interruptible=False)
    try:
        yield
    finally:
        gmsh.finalize()


@contextmanager
def _borrowed(gmsh: Any) -> Iterator[None]:
    """A separate model beside the caller's, with their options put aside meanwhile."""
    terminal = gmsh.option.getNumber("General.Terminal")
    current = gmsh.model.getCurrent()
    gmsh.option.setNumber("General.Terminal", 0)
    theirs = _changed_options(gmsh)
    _set(gmsh, _defaults(*theirs) | {"General.Terminal": 0})
    gmsh.model.add(f"pvtherm-{uuid.uuid4().hex}")
    try:
        yield
    finally:
        gmsh.model.remove()
        gmsh.model.setCurrent(current)
        ours = _changed_options(gmsh)
        _set(gmsh, _defaults(*ours) | theirs | {"General.Terminal": terminal})


def _changed_options(gmsh: Any) -> dict[str, float]:
    """The numeric options that are not at their defaults, which are those that Gmsh saves."""
    with tempfile.TemporaryDirectory() as folder:
        gmsh.write(str(path := Path(folder, "changed.opt")))
        text = re.sub(r"(?m)^.*\(read-only\).*$", "", path.read_text("utf-8", "replace"))
    return {name: gmsh.option.getNumber(name) for name in _OPTION.findall(text)}


@cache
def _defaults(*names: str) -> dict[str, float]:
    """Only a fresh Gmsh can say what they are, without losing the caller's other options."""
    asked = subprocess.run([sys.executable, "-c", _ASK_DEFAULTS, *names], capture_output=True)
    if asked.returncode:
        raise MeshError(
            "Gmsh is in use, and its options cannot be put aside: call gmsh.finalize()."
        )
    return dict(zip(names, json.loads(asked.stdout.splitlines()[-1]), strict=True))


def _set(gmsh: Any, options: dict[str, float]) -> None:
    for name, value in options.items():
        gmsh.option.setNumber(name, value)


@contextmanager
def _signals_kept() -> Iterator[None]:
    """Starting Gmsh resets signals, so that a broken pipe would be fatal.

    Python can set them again on its main thread only, and the C library on any.
    """
    if sys.platform == "win32":
        yield
        return
    sigaction, numbers = ctypes.CDLL(None).sigaction, ("PIPE", "TERM", "HUP", "QUIT", "INT")
    saved = {int(getattr(signal, f"SIG{x}")): ctypes.create_string_buffer(512) for x in numbers}
    for number, action in saved.items():
        sigaction(number, None, action)
    try:
        yield
    finally:
        for number, action in saved.items():
            sigaction(number, action, None)
