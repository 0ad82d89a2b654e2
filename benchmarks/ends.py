"""The tables of docs/ends.md: rows and houses with their ends, in 3D.

    python benchmarks/ends.py TABLE...

ratios     finite over endless, beside OpenFOAM on a mesh of its own (10 minutes of one core)
long       the middle of a very long table, beside the section (1 minute)
same-mesh  each face and the time, beside simpleFoam on the exported mesh (20 minutes)
scaling    the time and the memory against the cells (5 minutes)
threads    one wind on one core and on two (1 minute)

All are isothermal and forced, at 5 m/s, with a turbulent Prandtl number of 0.85.
"""

import argparse
import resource
import tempfile
import time
from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from simple_foam import run_simple_foam
from threadpoolctl import threadpool_limits

from pvtherm.case.file import parse_case
from pvtherm.case.schema.case import Case
from pvtherm.coupling.numerics import control_of
from pvtherm.coupling.wind.ends import COARSENING, control_with_ends
from pvtherm.coupling.wind.exposure import exposure_of
from pvtherm.geometry.panel import FACES
from pvtherm.openfoam.export import export
from pvtherm.runtime.workers import core_count
from pvtherm.solvers import threads
from pvtherm.solvers.fields.problem import Wall
from pvtherm.solvers.fields.solution import Solution
from pvtherm.solvers.problems.wind.tunnel import Tunnel

MOUNTINGS: dict[str, dict[str, Any]] = {
    "Table": {"tilt": 25, "chord": 2.48, "clearance": 0.6, "length": 7.2},
    "Module": {"tilt": 20, "chord": 1.64, "clearance": 0.6, "length": 1.0},
    "Four rows": {"tilt": 15, "chord": 1, "clearance": 0.15, "pitch": 1.8, "rows": 4, "length": 5},
    "House": {"type": "roof", "tilt": 30, "chord": 3.35, "gap": 0.1, "length": 5},
    "Long table": {"tilt": 25, "chord": 2.48, "clearance": 0.6, "length": 1000},
}
HOUSE = {"height": 3, "width": 10}
# Finite over endless, for both faces together: OpenFOAM v1912, steady SST, on swept meshes of
# 87,000 to 291,000 cells from a mesher that shares no code with ours.
OPENFOAM_RATIOS = {
    ("House", "back", 45): 1.79,
    ("House", "back", 0): 2.05,
    ("House", "front", 0): 0.98,
    ("Four rows", "front", 0): 1.03,
    ("Table", "front", 45): 1.22,
    ("Table", "front", 0): 1.04,
    ("Table", "back", 0): 1.07,
    ("Module", "front", 0): 1.21,
    ("Module", "back", 0): 1.31,
}
SAME_MESH = 1.25  # mesh.refine
Wind = tuple[str, str, float]  # the mounting, the face met and the yaw


def case_of(wind: Wind, refine: float = 1.0) -> Case:
    """The wind study of one wind."""
    name, onto, yaw = wind
    return parse_case(
        {
            "study": "wind",
            "mounting": MOUNTINGS[name],
            "roof": HOUSE if name == "House" else {},
            "wind": {"speed": 5, "onto": onto, "yaw": yaw},
            "air": {"temperature": 29, "buoyancy": False},
            "surface": {"temperature": 30},
            "mesh": {"refine": refine},
            "solver": {"turbulent_prandtl": 0.85},
        }
    )


def solve(case: Case, finite: bool = True) -> tuple[Solution, float]:
    """The solution, with any roof insulated, and its processor time. Both kinds share a section."""
    (onto,), (yaw,), start = case.wind.onto, case.wind.yaw, time.process_time()
    section = case.mount.finite_section(onto) if finite else case.mount.section(onto)
    exposure = replace(exposure_of(case, 5.0, yaw, onto), roof=Wall())
    control = control_with_ends(control_of(case.solver))
    solution = Tunnel(section, [exposure], control, COARSENING * case.mesh.refine).solve(exposure)
    return solution, time.process_time() - start


def mean_h(solution: Solution) -> np.ndarray:
    """Of the fronts and of the backs."""
    values = solution.values.items()
    return np.array([np.mean([h for name, h in values if f"h_{face}" in name]) for face in FACES])


def pair(h: np.ndarray) -> str:
    """Front and back."""
    return f"{h[0]:.2f}, {h[1]:.2f}"


def ratio_line(wind: Wind) -> list[Any]:
    """Finite over endless."""
    (endless, _), (finite, seconds) = (solve(case_of(wind), ends) for ends in (False, True))
    ratio, theirs = mean_h(finite).sum() / mean_h(endless).sum(), OPENFOAM_RATIOS[wind]
    compared = f"{ratio:.2f}", theirs, f"{100 * (ratio / theirs - 1):+.0f}"
    effort = f"{100 * finite.swing:.0f}", f"{len(finite.fields.volumes):,}", f"{seconds:.0f}"
    return [*wind, pair(mean_h(endless)), pair(mean_h(finite)), *compared, *effort]


def long_line(onto: str) -> list[Any]:
    """The layer at mid-length of a table that is 400 chords long."""
    case = case_of(("Long table", onto, 0))
    section, fields = mean_h(solve(case, finite=False)[0]), solve(case)[0].fields
    middle = []
    for surface in map(fields.surface, FACES):
        layer = surface.part(np.flatnonzero(surface.centres[:, 2] == surface.centres[:, 2].min()))
        middle.append(layer.mean(layer.heat_flux))  # at an excess of 1 K
    return [onto, pair(section), pair(np.array(middle)), pair(100 * (middle / section - 1))]


def same_mesh_line(point: tuple[Wind, float]) -> list[Any]:
    """Our time is the whole solve. simpleFoam's ends when h is within 1 % of its last value."""
    wind, refine = point
    case = case_of(wind, refine)
    solve(case_of(("Module", "front", 0), 0.3))  # loads the kernels
    solution, seconds = solve(case)
    with tempfile.TemporaryDirectory(prefix="pvtherm-foam-") as scratch:
        peer = run_simple_foam(*export(case, Path(scratch), iterations=300))
    ours, theirs = mean_h(solution), np.array([peer.h[f"h_{face}"] for face in FACES])
    h = pair(ours), pair(theirs), pair(100 * (ours / theirs - 1)), f"{100 * peer.swing:.1f}"
    times = f"{seconds:.0f}", f"{peer.seconds:.0f}", f"{peer.seconds / seconds:.1f}"
    return [*wind, f"{len(solution.fields.volumes):,}", *h, *times]


def scaling_line(refine: float) -> list[Any]:
    """The table on one mesh, in a process of its own."""
    solve(case_of(("Module", "front", 0), 0.3))  # loads the kernels
    solution, seconds = solve(case_of(("Table", "front", 0), refine))
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    cells = f"{len(solution.fields.volumes):,}"
    return [refine, cells, pair(mean_h(solution)), f"{seconds:.0f}", f"{megabytes:.0f}"]


def threads_line(wind: Wind) -> list[Any]:
    """One wind on one core and on two, by the clock."""
    solve(case_of(("Module", "front", 0), 0.3))  # loads the kernels
    seconds = []
    for cores in (1, 2):
        with threads.using(cores):
            start = time.perf_counter()
            solve(case_of(wind, SAME_MESH))
            seconds.append(time.perf_counter() - start)
    return [*wind, *(f"{x:.1f}" for x in seconds), f"{seconds[0] / seconds[1]:.2f}"]


WINDS = "Mounting | Onto | Yaw"
TABLES: dict[str, tuple[str, Callable[[Any], list[Any]], Iterable[Any]]] = {
    "ratios": (
        f"{WINDS} | Endless h | Finite h | Ratio | OpenFOAM | % | Swing, % | Cells | Seconds",
        ratio_line,
        reversed(OPENFOAM_RATIOS),
    ),
    "long": ("Onto | Section | Middle of the table | %", long_line, FACES),
    "same-mesh": (
        f"{WINDS} | Cells | h | simpleFoam | % | Its swing, % | Seconds | simpleFoam | Ratio",
        same_mesh_line,
        [
            (("Table", "front", 0), SAME_MESH),
            (("Table", "front", 45), SAME_MESH),
            (("Module", "front", 0), SAME_MESH),
            (("Module", "front", 0), 1.9),
        ],
    ),
    "scaling": ("mesh.refine | Cells | h | Seconds | MB", scaling_line, (0.75, 2.1)),
    "threads": (f"{WINDS} | One core | Two | Ratio", threads_line, [("Table", "front", 0)]),
}


def main() -> None:
    """Print each table, a line at a time."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", nargs="+", choices=TABLES)
    parser.add_argument("--jobs", type=int, default=core_count())
    options = parser.parse_args()
    for name in options.tables:
        heads, line_of, items = TABLES[name]
        print(f"| {heads} |\n{'|---' * (heads.count('|') + 1)}|", flush=True)
        jobs = 1 if name == "same-mesh" else options.jobs  # simpleFoam is always pinned to one core
        with ProcessPoolExecutor(
            jobs, None, threadpool_limits, (1,), max_tasks_per_child=1
        ) as pool:
            for line in pool.map(line_of, items):
                print(f"| {' | '.join(map(str, line))} |", flush=True)


if __name__ == "__main__":
    main()
