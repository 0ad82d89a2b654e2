"""Runs an exported case's Allrun as a user would, and reads what it prints."""

import os
import re
import subprocess
from dataclasses import dataclass
from pathlib import Path

from speed_process import BenchmarkError

from pvtherm.openfoam.allrun import NOT_SETTLED, SCRIPT

_VALUE = re.compile(r"^(\w+) +(\S+) +\((\S+) to (\S+) in", re.MULTILINE)
_VERDICT = re.compile(r"after (\d+) iterations of OpenFOAM (v\d+)")


@dataclass(frozen=True)
class Answer:
    """The means that Allrun prints. `swing` is the fraction by which any h strays from its mean."""

    values: dict[str, float]
    swing: float
    iterations: int
    settled: bool
    version: str

    @property
    def length(self) -> str:
        """The iterations, for a table."""
        if self.settled:
            return str(self.iterations)
        return f"{self.iterations}, not settled"


def run_allrun(folder: Path, programs: Path | None = None) -> Answer:
    """Solve with the OpenFOAM whose programs are in `programs`, or else the one on the PATH."""
    environment = dict(os.environ)
    if programs:
        environment["PATH"] = f"{programs.resolve()}{os.pathsep}{environment['PATH']}"
        environment.pop("WM_PROJECT_DIR", None)
    done = subprocess.run(["sh", folder / SCRIPT], env=environment, capture_output=True, text=True)
    verdict = _VERDICT.search(done.stderr)
    if done.returncode not in (0, NOT_SETTLED) or not verdict or "nan" in done.stdout:
        raise BenchmarkError(f"{SCRIPT} failed: {done.stdout}{done.stderr}")
    values, swing = {}, 0.0
    for name, *numbers in _VALUE.findall(done.stdout):
        mean, low, high = map(float, numbers)
        values[name] = mean
        if name.startswith("h_"):
            swing = max(swing, high / mean - 1, 1 - low / mean)
    return Answer(values, swing, int(verdict[1]), done.returncode == 0, verdict[2])
