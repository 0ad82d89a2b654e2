"""Ctrl-C while the command is still importing."""

import subprocess
import sys

import pytest

# As the installed script starts, with Ctrl-C pressed when a module is first looked for.
SCRIPT = """
import os, signal, sys

class Presser:
    def find_spec(self, name, *_):
        if name == {module!r}:
            os.kill(os.getpid(), signal.SIGINT)

signal.signal(signal.SIGINT, signal.default_int_handler)
sys.meta_path.insert(0, Presser())
from pvtherm.cli import main
sys.exit(main())
"""


@pytest.mark.parametrize("module", ["pvtherm.runtime", "typer", "pvtherm.errors", "pydantic"])
def test_ctrl_c_during_an_import_exits_quietly(module, small_case):
    command = [sys.executable, "-c", SCRIPT.format(module=module), "check", small_case]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.returncode, done.stderr.strip()) == (130, "")


def test_the_entry_point_imports_nothing_before_it_can_handle_ctrl_c():
    script = "import sys; a = set(sys.modules); import pvtherm.cli; print(*set(sys.modules) - a)"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    ours = {name for name in done.stdout.split() if name.startswith("pvtherm")}
    assert ours == {"pvtherm", "pvtherm.version", "pvtherm.cli"}
    assert not {"typer", "numpy", "typing"} & set(done.stdout.split())
