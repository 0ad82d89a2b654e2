"""Each face's h from pvtherm and from OpenFOAM, on one mesh with one closure. It prints a table.

    python benchmarks/same_mesh.py [--roofs] [--iterations N] [--refine X]

It runs the export as it is, with the simpleFoam on the PATH. Without --roofs, it exits 1 if that
does not settle, or if any face differs by more than 4 %.
"""

import argparse
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from foam_allrun import run_allrun
from threadpoolctl import threadpool_limits

from pvtherm.case.file import parse_case
from pvtherm.case.schema.case import Case
from pvtherm.coupling.numerics import control_of
from pvtherm.coupling.wind.exposure import exposure_of
from pvtherm.openfoam.export import export
from pvtherm.runtime.workers import core_count
from pvtherm.solvers.fields.problem import Wall
from pvtherm.solvers.problems.wind.problem import coefficients
from pvtherm.solvers.problems.wind.tunnel import Tunnel

TOLERANCE = 0.04
SPEED = 5.0  # m/s


class Trial(NamedTuple):
    """A mounting, the face that the wind meets, and the mesh and run that OpenFOAM needs."""

    mounting: dict[str, str | float]
    onto: str
    refine: float = 1.0
    iterations: int | None = None  # or else until it settles


GROUND = [
    Trial({"tilt": 25, "chord": 2.48, "clearance": 0.6}, "front"),
    Trial({"tilt": 10, "chord": 1.7, "clearance": 0.4}, "front"),
    Trial({"tilt": 15, "chord": 4.0, "clearance": 1.2}, "back"),
    Trial({"tilt": 35, "chord": 1.675, "clearance": 0.3}, "back"),
    Trial({"tilt": 40, "chord": 3.4, "clearance": 0.8}, "front"),
]
ROOFS = [
    Trial({"type": "roof", "tilt": 30, "chord": 3.35, "gap": 0.1}, "front", 2, 3500),
    Trial({"type": "roof", "tilt": 30, "chord": 3.35, "gap": 0.1}, "back", 1, 6000),
    Trial({"type": "flat_roof", "tilt": 10, "chord": 1.0, "clearance": 0.1}, "front", 1, 2000),
]


def solve(case: Case) -> dict[str, float]:
    """Our coefficients, over a roof that is insulated as the export's is."""
    section = case.mount.section(*case.wind.onto)
    exposure = replace(exposure_of(case, SPEED), roof=Wall())
    tunnel = Tunnel(section, [exposure], control_of(case.solver), case.mesh.refine)
    return coefficients(section, exposure, tunnel.solve(exposure).fields)


def compare(trial: Trial) -> tuple[str, bool]:
    """One line of the table, and whether OpenFOAM settled and both faces agree."""
    mounting, onto, refine, iterations = trial
    case = parse_case(
        {
            "study": "wind",
            "mounting": mounting,
            "wind": {"speed": SPEED, "onto": onto},
            "air": {"temperature": 29, "buoyancy": False},
            "surface": {"temperature": 30},
            "mesh": {"refine": refine},
            "solver": {"time": "steady", "turbulent_prandtl": 0.85},
        }
    )
    ours = solve(case)
    with tempfile.TemporaryDirectory(prefix="pvtherm-foam-") as scratch:
        (folder,) = export(case, Path(scratch), iterations)
        peer = run_allrun(folder)
    faces = ["h_front", "h_back"] if onto == "front" else ["h_back", "h_front"]
    errors = [ours[name] / peer.values[name] - 1 for name in faces]
    cells = [
        f"{ours[name]:.2f}, {peer.values[name]:.2f} | {100 * error:+.1f}"
        for name, error in zip(faces, errors, strict=True)
    ]
    cells += [peer.length, f"{100 * peer.swing:.1f}"]
    line = " | ".join([*map(str, mounting.values()), onto, *cells])
    return f"| {line} |", peer.settled and max(map(abs, errors)) <= TOLERANCE


def main() -> int:
    """Print the table, a line at a time."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--roofs", action="store_true")
    parser.add_argument("--iterations", type=int)
    parser.add_argument("--refine", type=float)
    options = vars(parser.parse_args())
    roofs = options.pop("roofs")
    given = {name: value for name, value in options.items() if value}
    trials, agreed = [trial._replace(**given) for trial in (ROOFS if roofs else GROUND)], True
    threadpool_limits(1)
    heads = "| Type | Tilt | Chord, m | Gap, m" if roofs else "| Tilt | Chord, m | Clearance, m"
    rules = "|---|---:|---:|---:" if roofs else "|---:|---:|---:"
    print(f"{heads} | Onto | Windward h | % | Leeward h | % | Iterations | Swing, % |")
    print(f"{rules}|---|---|---:|---|---:|---|---:|", flush=True)
    with ProcessPoolExecutor(core_count()) as pool:
        for line, agrees in pool.map(compare, trials):
            print(line, flush=True)
            agreed &= agrees
    return int(not (agreed or roofs))


if __name__ == "__main__":
    sys.exit(main())
