"""Runs simpleFoam on an exported case, and times it until h is within 1 % of its final value."""

import os
import re
import shutil
from dataclasses import dataclass
from pathlib import Path
from statistics import mean

from speed_process import BenchmarkError, measure

BAND = 0.01
USUAL_RELAXATION = 0.9  # quicker than the export's, so the harder peer to time against


@dataclass(frozen=True)
class Settled:
    """One run. `seconds` starts at the first iteration, after the mesh and fields are read.

    `swing` is how far h strays from its final value in the last fifth of the run. Where that is
    over 1 %, h never settles, and the clock stops as soon as it keeps within the swing.
    """

    seconds: float
    iterations: int
    megabytes: float
    h: dict[str, float]
    swing: float


def set_relaxation(folder: Path, factor: float) -> None:
    """Change the relaxation of U, k and omega."""
    path = folder / "system" / "fvSolution"
    text, count = re.subn(r"(?m)^( +(?:U|k|omega) +)\S+;", rf"\g<1>{factor};", path.read_text())
    if count != 3:
        raise BenchmarkError(f"{path} does not relax U, k and omega")
    path.write_text(text)


def run_simple_foam(folder: Path) -> Settled:
    """Run the case to its end, and look back for the iteration at which both faces had settled."""
    if not shutil.which("simpleFoam"):
        raise BenchmarkError("simpleFoam is not installed: sudo apt-get install openfoam")
    set_relaxation(folder, USUAL_RELAXATION)
    project = os.environ.get("WM_PROJECT_DIR", "/usr/share/openfoam")
    environment = {"WM_PROJECT_DIR": project, "PWD": str(folder)}
    run = measure("simpleFoam", folder=folder, environment=environment)
    starts = [when for when, line in run.lines if line.startswith("Time = ")]
    histories = {name: _history(folder, name) for name in ("h_front", "h_back")}
    tails = {name: [h for _, h in rows[-len(rows) // 5 :]] for name, rows in histories.items()}
    final = {name: mean(tail) for name, tail in tails.items()}
    swing = max(abs(h / final[name] - 1) for name, tail in tails.items() for h in tail)
    band = max(BAND, swing)
    count = max(_settled_from(rows, final[name], band) for name, rows in histories.items())
    return Settled(starts[count] - starts[0], count, run.megabytes, final, swing)


def _history(folder: Path, name: str) -> list[tuple[int, float]]:
    text = (folder / "postProcessing" / name / "0" / "surfaceFieldValue.dat").read_text()
    rows = [line.split() for line in text.splitlines() if not line.startswith("#")]
    return [(int(row[0]), float(row[1])) for row in rows]


def _settled_from(history: list[tuple[int, float]], final: float, band: float) -> int:
    """Where h last enters the band, interpolated between reports and rounded down."""
    errors = [(iteration, abs(h / final - 1)) for iteration, h in history]
    last = max((i for i, (_, error) in enumerate(errors) if error > band), default=None)
    if last is None:
        return 0
    (before, outside), (after, inside) = errors[last : last + 2]
    return int(before + (after - before) * (outside - band) / (outside - inside))
