"""Neither a cached value nor a compiled kernel outlives the code behind it."""

import os
import subprocess
import sys

import pytest

from pvtherm.solvers import fingerprint

LOOP = """
from pvtherm.solvers.compiled import kernel
from toy.deep import term

@kernel
def total(x):
    return term.scaled(x)
"""
TERM = """
from pvtherm.solvers.compiled import inlined
from toy.deep.constants import (
    FACTOR,
)

@inlined
def scaled(x):
    return FACTOR * x
"""


@pytest.fixture
def toy(tmp_path, monkeypatch):
    files = {"__init__": "", "loop": LOOP, "unrelated": "", "deep/__init__": "", "deep/term": TERM}
    files |= {"deep/constants": "FACTOR = 2", "lazy": "def late():\n    import toy.loop\n"}
    (tmp_path / "toy/deep").mkdir(parents=True)
    for name, text in files.items():
        (tmp_path / f"toy/{name}.py").write_text(text)
    monkeypatch.syspath_prepend(tmp_path)
    yield tmp_path / "toy"
    for name in [name for name in sys.modules if name.partition(".")[0] == "toy"]:
        del sys.modules[name]


def afresh(module):
    for remembered in (fingerprint.fingerprint, fingerprint._read, fingerprint._file):
        remembered.cache_clear()
    return fingerprint.fingerprint(module)


def test_the_fingerprint_follows_every_import_and_nothing_else(toy):
    first = afresh("toy.lazy")
    (toy / "unrelated.py").write_text("X = 1")
    assert afresh("toy.lazy") == first
    (toy / "deep/constants.py").write_text("FACTOR = 3")
    assert afresh("toy.lazy") != first


def test_a_kernel_is_reused_until_a_file_that_it_calls_is_edited(toy):
    def run():
        script = "from toy.loop import total; print(total(10), len(total.stats.cache_hits))"
        settings = {k: v for k, v in os.environ.items() if k != "NUMBA_CACHE_DIR"}
        command = [sys.executable, "-B", "-c", script]
        return subprocess.check_output(command, cwd=toy.parent, env=settings, text=True).split()

    assert [run(), run()] == [["20", "0"], ["20", "1"]]
    (toy / "deep/constants.py").write_text("FACTOR = 3")
    assert run() == ["30", "0"]
    assert len(list(toy.glob("__pycache__/*.nbi"))) == 1
