"""Runs a program on a given number of cores, and measures its wall time and peak memory.

Linux counts a parent's memory in its child's peak, so this imports the standard library alone.
"""

import os
import subprocess
import time
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


class BenchmarkError(Exception):
    """A row cannot be measured."""


@dataclass(frozen=True)
class Measured:
    """A finished program. `megabytes` is the peak resident size of its largest process."""

    seconds: float
    megabytes: float
    lines: list[tuple[float, str]]  # each line of output, after the time at which it came


def measure(
    *command: str | Path,
    cores: int = 1,
    folder: Path | None = None,
    environment: Mapping[str, str] | None = None,
) -> Measured:
    """Run a command to its end. Raises BenchmarkError if it fails."""
    allowed = sorted(os.sched_getaffinity(0))
    if len(allowed) < cores:
        raise BenchmarkError(f"needs {cores} cores")
    start = time.perf_counter()
    with subprocess.Popen(
        command,
        cwd=folder,
        env={**os.environ, **_ONE_THREAD, **(environment or {})},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        preexec_fn=lambda: os.sched_setaffinity(0, allowed[-cores:]),
    ) as process:
        lines = [(time.perf_counter() - start, line.rstrip()) for line in process.stdout or ()]
        _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    if status:
        ending = " ".join(line for _, line in lines[-3:])
        raise BenchmarkError(f"{Path(command[0]).name} failed: {ending}")
    return Measured(seconds, usage.ru_maxrss / 1024, lines)
