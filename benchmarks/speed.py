"""Measures wall time and peak memory against the targets, and prints a Markdown table.

It needs Linux, two idle cores and OpenFOAM's simpleFoam. It exits 1 if a target is missed, or a
row cannot be measured.
"""

import argparse
import os
import platform
import re
import sys
import tempfile
import time
from collections.abc import Iterator
from importlib.metadata import version
from pathlib import Path

import speed_rows
from speed_process import BenchmarkError, measure
from speed_rows import Line

ROWS = {
    "six": speed_rows.six,
    "point": speed_rows.same_mesh,
    "cells": speed_rows.cells,
    "run": speed_rows.make_run,
    "farms": speed_rows.farms,
    "roofs": speed_rows.roofs,
    "year": speed_rows.year,
    "thermosiphon": speed_rows.thermosiphon,
    "commands": speed_rows.commands,
    "compilation": speed_rows.compilation,
}
_VERDICTS = {True: "met", False: "**missed**", None: ""}


def hardware() -> str:
    """The processor, memory and versions, and how busy the machine is."""
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    versions = ", ".join(f"{name} {version(name)}" for name in ("numba", "scipy", "pvlib"))
    return (
        f"{model[1] if model else platform.machine()}, {len(os.sched_getaffinity(0))} cores, "
        f"{memory:.0f} GB. Python {platform.python_version()}, {versions}.\n"
        f"Load average at the start: {os.getloadavg()[0]:.1f}."
    )


def lines_of(name: str, scratch: Path) -> Iterator[Line]:
    """One row's lines. A row that fails says why, and does not stop the others."""
    try:
        yield from ROWS[name](scratch)
    except BenchmarkError as error:
        yield Line(name, f"not measured: {error}", met=False)


def main() -> int:
    """Run the chosen rows, printing each line as it is measured."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rows", nargs="*", metavar="ROW", help=f"{', '.join(ROWS)}. Default: all.")
    names = list(dict.fromkeys(parser.parse_args().rows or ROWS))
    if unknown := [name for name in names if name not in ROWS]:
        parser.error(f"no row is named {unknown[0]}; choose from {', '.join(ROWS)}")
    if sys.platform != "linux":
        parser.error("pinning processes to cores needs Linux")

    start, missed = time.perf_counter(), False
    print(f"{hardware()}\n\n| Work | pvtherm | Peer | Result | Target | Verdict |")
    print("|---|---|---|---|---|---|", flush=True)
    with tempfile.TemporaryDirectory(prefix="pvtherm-speed-") as scratch:
        os.environ["PVTHERM_CACHE"] = str(Path(scratch, "cache"))
        measure(*speed_rows.WARMUP, cores=min(2, len(os.sched_getaffinity(0))))
        for name in names:
            for line in lines_of(name, Path(scratch)):
                print(f"| {' | '.join([*line[:-1], _VERDICTS[line.met]])} |", flush=True)
                missed |= line.met is False
    print(f"\nThe run took {time.perf_counter() - start:.0f} s.")
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
