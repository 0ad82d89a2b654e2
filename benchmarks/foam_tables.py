"""The tables of docs/openfoam.md that compare OpenFOAM with itself.

    python benchmarks/foam_tables.py relaxation
    python benchmarks/foam_tables.py versions BIN BIN

Each BIN is a folder that holds a simpleFoam. `versions` exits 1 if they differ by more than 0.5 %.
"""

import argparse
import sys
import tempfile
from collections.abc import Mapping
from pathlib import Path

from foam_allrun import Answer, run_allrun
from simple_foam import set_relaxation

from pvtherm.case.file import load_case
from pvtherm.openfoam.export import export

PANEL = Path(__file__).with_name("reference-panel.toml")
LONG_PANEL = {"mounting.tilt": 40, "mounting.chord": 3.4, "mounting.clearance": 0.8}
RELAXATIONS = {0.9: 2000, 0.8: 2000, 0.7: 2000, 0.5: 4000}  # and the iterations at each

TOLERANCE = 0.005
ITERATIONS = 1000  # on each version, which need not settle to be compared
COARSE = {"mesh.refine": 0.5}
ROWS = {"mounting.rows": 2, "mounting.pitch": 6, "wind.yaw": 50}
FLAT_ROOF = {"type": "flat_roof", "tilt": 10, "chord": 1.0, "clearance": 0.1}
PITCHED_ROOF = {"type": "roof", "tilt": 30, "chord": 3.35, "gap": 0.1}
CASES: dict[str, Mapping[str, object]] = {
    "A panel at 25 degrees": {},
    "The same from behind, at 1 m/s, on rough ground": {
        **COARSE,
        "wind.onto": "back",
        "wind.speed": 1,
        "site.roughness": 0.3,
    },
    "Two rows in an oblique wind": {**COARSE, **ROWS},
    "A flat roof": {**COARSE, "mounting": FLAT_ROOF},
    "A pitched roof": {**COARSE, "mounting": PITCHED_ROOF},
}


def solve(
    settings: Mapping[str, object],
    iterations: int,
    relaxation: float | None = None,
    programs: Path | None = None,
) -> Answer:
    """Export the reference panel with these settings, and run it."""
    case, _ = load_case(PANEL, settings)
    with tempfile.TemporaryDirectory(prefix="pvtherm-foam-") as scratch:
        (folder,) = export(case, Path(scratch), iterations)
        if relaxation:
            set_relaxation(folder, relaxation)
        return run_allrun(folder, programs)


def relaxation_table() -> None:
    """A long panel, at several relaxations."""
    print("| Relaxation | Iterations | Windward h | Leeward h | Swing, % |")
    print("|---:|---|---:|---:|---:|")
    for relaxation, iterations in RELAXATIONS.items():
        answer = solve(LONG_PANEL, iterations, relaxation)
        faces = f"{answer.values['h_front']:.2f} | {answer.values['h_back']:.2f}"
        swing = f"{100 * answer.swing:.1f}"
        print(f"| {relaxation} | {answer.length} | {faces} | {swing} |", flush=True)


def versions_table(programs: list[Path]) -> bool:
    """The last row's values on two versions, and whether every row's agree."""
    print("| Case | Versions | `h_front` | `h_back` | `normal_force` | Largest difference, % |")
    print("|---|---|---|---|---|---:|")
    agreed = True
    for title, settings in CASES.items():
        first, second = (solve(settings, ITERATIONS, programs=folder) for folder in programs)
        pairs = [(value, second.values[name]) for name, value in first.values.items()]
        difference = max(abs(other / one - 1) for one, other in pairs)
        cells = [title, f"{first.version}, {second.version}"]
        cells += [f"{one:#.4g}, {other:#.4g}" for one, other in pairs[-3:]]
        print(f"| {' | '.join(cells)} | {100 * difference:.2f} |", flush=True)
        agreed = agreed and difference <= TOLERANCE
    return agreed


def main() -> int:
    """Print the table that is asked for, a line at a time."""
    parser = argparse.ArgumentParser(description=__doc__)
    tables = parser.add_subparsers(dest="table", required=True)
    tables.add_parser("relaxation")
    tables.add_parser("versions").add_argument("programs", metavar="BIN", type=Path, nargs=2)
    options = parser.parse_args()
    if options.table == "relaxation":
        relaxation_table()
        return 0
    for folder in options.programs:
        if not (folder / "simpleFoam").is_file():
            parser.error(f"{folder} holds no simpleFoam")
    return 0 if versions_table(options.programs) else 1


if __name__ == "__main__":
    sys.exit(main())
