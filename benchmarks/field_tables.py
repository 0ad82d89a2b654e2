"""Prints the tables of docs/fields.md.

python benchmarks/field_tables.py [example] [mesh] [domain] [unsteady] [unsteady_3d]
"""

import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from unittest import mock

from threadpoolctl import threadpool_limits

from pvtherm.case.file import load_case
from pvtherm.coupling.wind.record import COEFFICIENTS
from pvtherm.geometry.section import shape
from pvtherm.runtime.context import Context
from pvtherm.runtime.workers import core_count
from pvtherm.studies.wind.run import run

HERE = Path(__file__).parent
EXAMPLE, REFERENCE = HERE.parent / "cases" / "ground-panel", HERE / "reference-panel.toml"
Rows = Iterator[list[str]]


def points(case: Path, overrides: dict[str, Any]) -> list[dict[str, Any]]:
    """The points of a wind study."""
    return run(load_case(case, overrides)[0], Context(Path(), core_count())).summary["points"]


def roles(point: dict[str, Any]) -> list[str]:
    """The names of the windward and the leeward h."""
    return sorted(COEFFICIENTS[:2], key=lambda name: name != f"h_{point['onto']}")


def example() -> Rows:
    """The example as it is."""
    for point in points(EXAMPLE, {}):
        values = (f"{point[name]:#.3g}" for name in (*COEFFICIENTS, "temp_mean"))
        yield [f"{point['speed']:g}", point["onto"], *values]


def mesh() -> Rows:
    """The default mesh against the extrapolated value, with the grid convergence index."""
    for point in points(EXAMPLE, {"mesh.study": True}):
        study = point["mesh_study"]
        found = [study["quantities"][name] for name in (*roles(point), "normal_force")]
        errors = [
            f"{100 * (q['values'][1] / q['extrapolated'] - 1):+.1f} ({100 * q['gci']:.1f})"
            if q["extrapolated"]
            else f"({100 * q['gci']:.1f})"
            for q in found
        ]
        yield [f"{point['speed']:g}", point["onto"], *errors]
    yield ["cells", *map(str, study["cells"])]


def domain() -> Rows:
    """The 11 m box and the default, each against air five times as large as the default.

    The mesh is a fine one: on the default, a new domain's new triangles move a leeward h by 1 %.
    """
    for sizes in [(25, 2.48, 0.6), (90, 3, 0.3), (5, 2, 0.1), (40, 4, 3)]:
        keys = {
            f"mounting.{k}": v for k, v in zip(("tilt", "chord", "clearance"), sizes, strict=True)
        } | {"mesh.refine": 1.5}
        with mock.patch.object(shape, "OPEN_AIR", tuple(5 * reach for reach in shape.OPEN_AIR)):
            (vast,) = points(REFERENCE, keys)
        others = [points(REFERENCE, keys | {"mesh.domain": size})[0] for size in (1, None)]
        changes = [[f"{100 * (p[n] / vast[n] - 1):+.1f}" for n in COEFFICIENTS] for p in others]
        yield [*map(str, sizes), *map(", ".join, changes)]


def unsteady(example: Path = EXAMPLE) -> Rows:
    """Time averages against steady states, on a mesh of half the refinement."""
    coarse = {"mesh.refine": 0.5}
    runs = (points(example, coarse | {"solver.time": time}) for time in ("auto", "unsteady"))
    for steady, mean in zip(*runs, strict=True):
        changes = [
            f"{100 * (mean[name] / steady[name] - 1):+.1f} ± "
            f"{100 * mean['uncertainty'][name] / mean[name]:.1f}"
            for name in roles(mean)
        ]
        warmer = f"{mean['temp_mean'] - steady['temp_mean']:+.2f}"
        yield [f"{mean['speed']:g}", mean["onto"], *changes, warmer]


def unsteady_3d() -> Rows:
    """The same with the table's ends, for docs/ends.md."""
    return unsteady(EXAMPLE.with_name("finite-table"))


if __name__ == "__main__":
    threadpool_limits(1)
    tables = {table.__name__: table for table in (example, mesh, domain, unsteady, unsteady_3d)}
    for name in sys.argv[1:] or tables:
        print(f"\n{name}: {tables[name].__doc__}")
        for row in tables[name]():
            print(f"| {' | '.join(row)} |", flush=True)
