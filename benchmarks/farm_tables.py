"""Prints the tables of docs/farms.md.

python benchmarks/farm_tables.py [openfoam] [closure] [depth] [rear]
"""

import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from pvlib.bifacial import infinite_sheds
from threadpoolctl import threadpool_limits

from pvtherm.case.file import parse_case
from pvtherm.runtime.context import Context
from pvtherm.runtime.workers import core_count
from pvtherm.studies.energy import run as energy
from pvtherm.studies.wind.run import run

LAYOUT = {"tilt": 25, "chord": 2.0, "clearance": 0.8}
CONTEXT = Context(Path(), core_count())
Rows = Iterator[list[str]]

# OpenFOAM v1912 (simpleFoam, SST) on separate meshes: tilt 25, chord 2 m, clearance 0.8 m, 5 m/s.
# By side and yaw: h front and back of a lone row, and then of six rows 5 m apart, from upwind.
OPENFOAM_ROWS = {
    ("front", 0): [
        (18.00, 11.55), (17.78, 11.28), (15.25, 8.26), (12.36, 5.74),
        (12.39, 4.27), (13.19, 3.17), (14.16, 3.08),
    ],
    ("front", 45): [
        (16.49, 9.50), (16.20, 9.19), (11.83, 7.57), (10.94, 6.16),
        (10.79, 5.35), (11.17, 4.71), (11.78, 4.28),
    ],
    ("front", 75): [
        (13.44, 7.68), (13.24, 7.56), (9.71, 5.18), (9.61, 4.57),
        (9.99, 4.33), (10.31, 4.52), (10.57, 4.80),
    ],
    ("back", 0): [
        (11.75, 17.37), (11.52, 17.04), (9.66, 16.16), (8.88, 13.88),
        (8.85, 12.05), (9.15, 10.73), (9.43, 10.33),
    ],
}  # fmt: skip


def both_faces(mounting: dict[str, Any], settings: dict[str, Any], **wind: Any) -> list[np.ndarray]:
    """For each wind at 5 m/s, the sum of the two faces' h on each row, from upwind."""
    tables = {"study": "wind", "mounting": LAYOUT | mounting, "wind": {"speed": 5} | wind}
    tables |= {"air": {"temperature": 29, "buoyancy": False}, "surface": {"temperature": 30}}
    points = run(parse_case(tables | settings), CONTEXT).summary["points"]
    return [np.array([row["h_front"] + row["h_back"] for row in p["rows"]]) for p in points]


def openfoam(**solver: float) -> Rows:
    """A lone row and each of six, with the difference from OpenFOAM in %."""
    for onto in ("front", "back"):
        yaws = [yaw for side, yaw in OPENFOAM_ROWS if side == onto]
        layouts = {}, {"pitch": 5, "rows": 6}
        solved = [both_faces(keys, {"solver": solver}, onto=onto, yaw=yaws) for keys in layouts]
        for yaw, *parts in zip(yaws, *solved, strict=True):
            pairs = zip(np.concatenate(parts), np.sum(OPENFOAM_ROWS[onto, yaw], 1), strict=True)
            yield [onto, str(yaw), *(f"{h:.1f} ({100 * (h / ref - 1):+.0f})" for h, ref in pairs)]


def closure() -> Rows:
    """The same, with OpenFOAM's turbulent Prandtl number."""
    return openfoam(turbulent_prandtl=0.85)


def depth() -> Rows:
    """The row three quarters of the way through ever larger arrays, at half the refinement."""
    for rows in (4, 8, 12, 16, 20, None):
        sides = both_faces({"pitch": 5, "rows": rows}, {"mesh": {"refine": 0.5}})
        place = 3 * (rows or 0) // 4
        label = f"{place} of {rows}" if rows else "deep"
        yield [label, *(f"{side[place - 1]:.1f}" for side in sides)]


def rear() -> Rows:
    """A year's light on the back, kWh/m2, beside that of pvlib's infinite sheds."""
    layouts = [LAYOUT | {"pitch": 5}, LAYOUT | {"pitch": 5, "clearance": 3}]
    for mounting in [*layouts, {"type": "tracker", "chord": 2.28, "pitch": 6}]:
        tables = {"weather": {"file": "pvlib:723170TYA.CSV"}, "convection": {"model": "watmuff"}}
        case = parse_case(tables | {"mounting": mounting})
        table, mount = energy.run(case, CONTEXT).tables["timeseries"], case.mount
        sheds = infinite_sheds.get_irradiance(
            table.get("surface_tilt", mount.tilt),
            table.get("surface_azimuth", mount.azimuth),
            *(table[name] for name in ("solar_zenith", "solar_azimuth")),
            *(mount.chord / mount.pitch, mount.mid_height, mount.pitch),
            *(table[name] for name in ("ghi", "dhi", "dni")),
            albedo=0.2,
        )
        yield [str(mounting), *(f"{x['poa_back'].sum() / 1000:.0f}" for x in (table, sheds))]


if __name__ == "__main__":
    threadpool_limits(1)
    tables = {table.__name__: table for table in (openfoam, closure, depth, rear)}
    for name in sys.argv[1:] or tables:
        print(f"\n{name}: {tables[name].__doc__}")
        for row in tables[name]():
            print(f"| {' | '.join(row)} |", flush=True)
