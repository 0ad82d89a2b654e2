"""pvtherm inside a program that has its own Gmsh, threads, arguments and logging."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from pvtherm.geometry.absorber import SheetAndTube, absorber_mesh
from pvtherm.solvers import compiled

TUBES = SheetAndTube(0.1, 2e-4, 0.008, 0.001, 0.003)
CONDUCTION = """
from pvtherm.geometry.absorber import SheetAndTube
from pvtherm.solvers.absorber import Absorber
from pvtherm.solvers.problems.absorber import solve_absorber
from pvtherm.solvers.properties.solids import LAMINATES

tubes = Absorber(SheetAndTube(0.1, 2e-4, 0.008, 0.001, 0.003), 390, 5e-4, 0.2)
solve_absorber(tubes, LAMINATES["glass-glass"], 300.0, 0.3)
"""


def cells(_=None):
    return len(absorber_mesh(TUBES, [0.001], 0.5).cells)


def script(tmp_path, text, *arguments, **variables):
    (tmp_path / "own.py").write_text(text)
    command = [sys.executable, "-W", "error:This process", tmp_path / "own.py", *arguments]
    done = subprocess.run(command, env=os.environ | variables, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout + done.stderr


def test_a_callers_gmsh_changes_no_mesh_and_is_left_as_it_was(capfd):
    gmsh, alone = pytest.importorskip("gmsh"), cells()
    options = {"Mesh.MeshSizeFactor": 0.3, "Mesh.SubdivisionAlgorithm": 1, "Mesh.ElementOrder": 2}
    gmsh.initialize(interruptible=False)
    try:
        gmsh.model.add("theirs")
        gmsh.model.occ.addBox(0, 0, 0, 1, 1, 1)
        gmsh.model.occ.synchronize()
        for name, value in options.items():
            gmsh.option.setNumber(name, value)
        before = (
            gmsh.model.list(),
            gmsh.model.getEntities(),
            gmsh.option.getNumber("General.Terminal"),
        )
        assert cells() == alone
        assert before == (gmsh.model.list(), gmsh.model.getEntities(), 1)
        assert {name: gmsh.option.getNumber(name) for name in options} == options
    finally:
        gmsh.finalize()
    assert capfd.readouterr().out == ""


def test_threads_mesh_at_once():
    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(cells, range(8))) == {cells()}


@pytest.mark.skipif(sys.platform == "win32", reason="there is no SIGPIPE")
def test_the_callers_arguments_variables_log_and_signals_are_its_own(tmp_path):
    text = f"""
import logging, os, signal, sys, threading
logging.basicConfig(level=logging.DEBUG)
logging.getLogger("numba").setLevel(logging.WARNING)
thread = threading.Thread(target=exec, args=({CONDUCTION!r}, {{}}))
thread.start()
thread.join()
os.kill(os.getpid(), signal.SIGPIPE)
print("left", sys.argv[1:], os.environ["FIPY_SOLVERS"])
"""
    printed = script(tmp_path, text, "--cache-dir=x", FIPY_SOLVERS="petsc", PRIVATE="hunter2")
    assert "left ['--cache-dir=x'] petsc" in printed
    assert "hunter2" not in printed and "Traceback" not in printed


def test_a_threaded_script_without_a_main_guard_is_not_forked_or_run_twice(tmp_path):
    text = """
import os, threading
from pvtherm.runtime.context import Context
print("started")
threading.Thread(target=threading.Event().wait, daemon=True).start()
os.register_at_fork(before=lambda: print("forked"))
print(Context(".", jobs=2).map(abs, [-1, -2], "work"))
"""
    assert script(tmp_path, text).split("\n") == ["started", "[1, 2]", ""]


def test_kernels_compile_where_nothing_can_be_written(monkeypatch):
    def add(x):
        return x + 1

    add.__module__ = compiled.__name__
    add.__code__ = add.__code__.replace(co_filename="<nowhere>")  # numba then finds no folder
    assert compiled.kernel(add)(1) == 2
