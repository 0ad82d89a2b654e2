"""Each face's h from pvtherm and from OpenFOAM, on one mesh with one closure. It prints a table.

    python benchmarks/same_mesh.py [--iterations 2000] [--refine 1]

It needs simpleFoam, and exits 1 if any face differs by more than 4 %.
"""

import argparse
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from simple_foam import run_simple_foam
from threadpoolctl import threadpool_limits

from pvtherm.case.file import parse_case
from pvtherm.openfoam.export import export
from pvtherm.runtime.context import Context
from pvtherm.runtime.workers import core_count
from pvtherm.studies.wind.run import run

TOLERANCE = 0.04
RELAXATION = 0.7  # at the export's 0.9, some of OpenFOAM's wakes never stop flapping
GEOMETRIES = [  # tilt, chord, clearance, and the face that the wind meets
    (25, 2.48, 0.6, "front"),
    (10, 1.7, 0.4, "front"),
    (15, 4.0, 1.2, "back"),
    (35, 1.675, 0.3, "back"),
    (40, 3.4, 0.8, "front"),
]


def compare(geometry: tuple, iterations: int, refine: float) -> tuple[str, bool]:
    """One line of the table, and whether both faces agree."""
    *sizes, onto = geometry
    case = parse_case(
        {
            "study": "wind",
            "mounting": dict(zip(("tilt", "chord", "clearance"), sizes, strict=True)),
            "wind": {"speed": 5, "onto": onto},
            "air": {"temperature": 29, "buoyancy": False},
            "surface": {"temperature": 30},
            "mesh": {"refine": refine},
            "solver": {"time": "steady", "turbulent_prandtl": 0.85},
        }
    )
    (ours,) = run(case, Context(Path())).summary["points"]
    with tempfile.TemporaryDirectory(prefix="pvtherm-foam-") as scratch:
        (folder,) = export(case, Path(scratch), iterations)
        settings = folder / "system" / "fvSolution"
        settings.write_text(settings.read_text().replace(" 0.9;", f" {RELAXATION};"))
        peer = run_simple_foam(folder, cores=core_count())
    faces = sorted(peer.h, key=lambda name: name != f"h_{onto}")
    errors = [ours[name] / peer.h[name] - 1 for name in faces]
    cells = [
        f"{ours[name]:.2f}, {peer.h[name]:.2f} | {100 * error:+.1f}"
        for name, error in zip(faces, errors, strict=True)
    ]
    line = " | ".join([*map(str, geometry), *cells, f"{100 * peer.swing:.1f}"])
    return f"| {line} |", max(map(abs, errors)) <= TOLERANCE


def main() -> int:
    """Print the table, a line at a time."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--iterations", type=int, default=2000)
    parser.add_argument("--refine", type=float, default=1.0)
    work, agreed = partial(compare, **vars(parser.parse_args())), True
    threadpool_limits(1)
    print("| Tilt | Chord, m | Clearance, m | Onto | Windward h | % | Leeward h | % | Swing, % |")
    print("|---:|---:|---:|---|---|---:|---|---:|---:|", flush=True)
    with ProcessPoolExecutor(core_count()) as pool:
        for line, agrees in pool.map(work, GEOMETRIES):
            print(line, flush=True)
            agreed &= agrees
    return int(not agreed)


if __name__ == "__main__":
    sys.exit(main())
