"""The rows of the speed benchmark. Each takes a scratch folder, and yields lines of the table."""

import json
import math
import shutil
import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

from simple_foam import BAND, Settled, run_simple_foam
from speed_process import Measured, measure

HERE = Path(__file__).resolve().parent
PANEL, YEAR = HERE / "reference-panel.toml", HERE / "typical-year.toml"
CASES = HERE.parent / "cases"
HOT_DAY = CASES / "hot-day"
PVTHERM = (sys.executable, "-m", "pvtherm")
WARMUP = (sys.executable, "-m", "pvtherm.warmup")
CLOSURE, ITERATIONS = "solver.turbulent_prandtl=0.85", 1000
SIX = ("wind.speed=[1, 5, 10]", 'wind.onto=["front", "back"]')


class Line(NamedTuple):
    """One line of the table. `met` is None where there is no target."""

    work: str
    ours: str
    peer: str = ""
    result: str = ""
    target: str = ""
    met: bool | None = None


class Piece(NamedTuple):
    """A piece of speed_work.py: its own timing, its whole process, and all that it printed."""

    seconds: float
    process: Measured
    data: dict[str, Any]

    def __str__(self) -> str:
        return _cost(self.seconds, self.process.megabytes)


def six(scratch: Path) -> Iterator[Line]:
    """Three speeds onto two faces, as a whole command, against OpenFOAM as it is usually set up."""
    settings = [f"--set={setting}" for setting in SIX]
    command = (*PVTHERM, "run", PANEL, *settings, "--no-plots", "--out", scratch / "six")
    one, two = (_median_of_three(*command, cores=cores) for cores in (1, 2))
    measure(sys.executable, HERE / "usual_openfoam.py", scratch / "usual")
    peers = _solve_all(scratch / "usual")
    yield _faster("Six points, the whole command", one.seconds, one.megabytes, peers, 5)
    gain = f"{one.seconds / two.seconds:.2f} times as fast as on one"
    yield Line("The same on two cores", _cost(two.seconds, two.megabytes), result=gain)
    yield _two_cores()


def same_mesh(scratch: Path) -> Iterator[Line]:
    """One wind point from cold, against simpleFoam on the same mesh with the same closure."""
    ours, folder = _wind(CLOSURE), scratch / "point"
    measure(*PVTHERM, "export", "openfoam", PANEL, folder, f"--iterations={ITERATIONS}")
    (solved,), peers = ours.data["points"], _solve_all(folder)
    work = f"One point on one mesh, {solved['cells']:,} cells"
    yield _faster(work, ours.seconds, ours.process.megabytes, peers, 1.5)
    start_up = f"{ours.process.seconds - ours.seconds:.2g} s"
    with_it = f"{peers[0].seconds / ours.process.seconds:.2f} times as fast, counting it"
    yield Line("Its start-up", start_up, result=with_it)


def cells(scratch: Path) -> Iterator[Line]:
    """Ten times the cells. The mesh is never exactly that, so the limits follow its true size."""
    runs = _wind(), _wind(f"mesh.refine={math.sqrt(10)}")
    counts = [run.data["points"][0]["cells"] for run in runs]
    peaks = [run.process.megabytes for run in runs]
    more, slower = counts[1] / counts[0], runs[1].seconds / runs[0].seconds
    work, limit = f"{more:.1f} times the cells", 2 * more
    result = f"{slower:.1f} times the time"
    yield Line(work, str(runs[1]), "", result, f"at most {limit:.1f}", slower <= limit)
    larger, limit = peaks[1] / peaks[0], 1.5 * more
    own = [peak - run.data["loaded_megabytes"] for peak, run in zip(peaks, runs, strict=True)]
    detail = f"{own[1]:.0f} MB above start-up, against {own[0]:.0f}"
    result = f"{larger:.1f} times the peak"
    yield Line("Its memory", detail, "", result, f"at most {limit:.1f}", larger <= limit)


def make_run(scratch: Path) -> Iterator[Line]:
    """`make run` on two cores, with an empty cache and then a full one."""
    case = shutil.copytree(HOT_DAY, scratch / "hot-day", ignore=shutil.ignore_patterns("results*"))
    shutil.rmtree(scratch / "cache", ignore_errors=True)
    command = ("make", "--old-file=.venv/.installed", "run", f"CASE={case}")
    for state, limit in (("empty", 30), ("full", 10)):
        run = measure(*command, cores=2, folder=HERE.parent)
        yield _within(f"`make run`, {state} cache, two cores", run.seconds, run.megabytes, limit)


def farms(scratch: Path) -> Iterator[Line]:
    """A year deep in an array, on a tracker and in six rows: whole commands, on two cores."""
    works = {
        "Deep in an array": ((CASES / "solar-farm", "--set=mounting.rows=default"), 90),
        "`tracker`": ((CASES / "tracker",), 240),
        "`solar-farm`, six rows": ((CASES / "solar-farm",), None),
    }
    return _years(scratch, works)


def roofs(scratch: Path) -> Iterator[Line]:
    """The same on a pitched roof and on a flat one."""
    works = {
        "`rooftop`, with its ends": ((CASES / "rooftop",), 300),
        "`flat-roof`": ((CASES / "flat-roof",), 90),
    }
    return _years(scratch, works)


def _years(scratch: Path, works: dict[str, tuple[tuple[Any, ...], int | None]]) -> Iterator[Line]:
    for work, (words, limit) in works.items():
        command = (*PVTHERM, "run", *words, "--out", scratch / "farm")
        for state, most in (("empty", limit), ("full", limit and 10)):
            run, label = measure(*command, cores=2), f"{work}, {state} cache"
            cost = run.seconds, run.megabytes
            yield _within(label, *cost, most) if most else Line(label, _cost(*cost))


def year(scratch: Path) -> Iterator[Line]:
    """A year at one minute against pvlib's Fuentes model, and then ten years."""
    _fill_cache(scratch)
    one, ten = (_piece("minutes", YEAR, years) for years in ("1", "10"))
    peer = _piece("fuentes", YEAR)
    gain, growth = peer.seconds / one.seconds, ten.seconds / one.seconds
    result = f"{gain:.0f} times as fast"
    yield Line("A year at 1 minute", str(one), f"Fuentes {peer}", result, "at least 50", gain >= 50)
    result = f"{growth:.1f} times one year"
    yield Line("Ten years at 1 minute", str(ten), "", result, "linear: at most 12", growth <= 12)


def thermosiphon(scratch: Path) -> Iterator[Line]:
    """An hourly year with a thermosiphon: the whole command, without pictures."""
    _fill_cache(scratch)
    run = _run_year(scratch, cores=1)
    yield _within("An hourly year with a thermosiphon", run.seconds, run.megabytes, 5)


def commands(scratch: Path) -> Iterator[Line]:
    """The quick commands: the median of five."""
    for words, limit in ((["--help"], 0.5), (["check", str(HOT_DAY)], 1)):
        runs = [measure(*PVTHERM, *words) for _ in range(5)]
        seconds = median(run.seconds for run in runs)
        yield _within(f"`pvtherm {words[0]}`", seconds, runs[0].megabytes, limit)


def compilation(scratch: Path) -> Iterator[Line]:
    """Compiling every kernel, as the installation does."""
    run = measure(*WARMUP, cores=2, environment={"NUMBA_CACHE_DIR": str(scratch / "numba")})
    yield Line("First-time compilation, two cores", _cost(run.seconds, run.megabytes))


def _piece(*arguments: str | Path, cores: int = 1) -> Piece:
    process = measure(sys.executable, HERE / "speed_work.py", *arguments, cores=cores)
    data = json.loads(next(line for _, line in process.lines if line.startswith('{"seconds"')))
    return Piece(data["seconds"], process, data)


@cache
def _wind(*settings: str, cores: int = 1) -> Piece:
    return _piece("wind", PANEL, str(cores), *settings, cores=cores)


def _two_cores() -> Line:
    one, two = _wind(*SIX), _wind(*SIX, cores=2)
    gain = one.seconds / two.seconds
    result = f"{gain:.2f} times as fast as on one"
    return Line("Its solving alone", str(two), "", result, "at least 1.7", gain >= 1.7)


def _median_of_three(*command: str | Path, cores: int) -> Measured:
    runs = [measure(*command, cores=cores) for _ in range(3)]
    return sorted(runs, key=lambda run: run.seconds)[1]


def _solve_all(folder: Path) -> list[Settled]:
    return [run_simple_foam(path.parent) for path in sorted(folder.rglob("Allrun"))]


@cache
def _fill_cache(scratch: Path) -> None:
    _run_year(scratch, cores=2)


def _run_year(scratch: Path, cores: int) -> Measured:
    return measure(*PVTHERM, "run", YEAR, "--no-plots", "--out", scratch / "year", cores=cores)


def _faster(work: str, own: float, megabytes: float, peers: list[Settled], target: float) -> Line:
    seconds = sum(peer.seconds for peer in peers)
    counts = sorted({peer.iterations for peer in peers})
    span = str(counts[0]) if len(counts) == 1 else f"{counts[0]} to {counts[-1]}"
    peer = f"OpenFOAM {_cost(seconds, max(peer.megabytes for peer in peers))}, {span} iterations"
    if swings := [run.swing for run in peers if run.swing > BAND]:
        peer += f"; in {len(swings)} of {len(peers)}, h swings by up to {100 * max(swings):.1f} %"
    gain = seconds / own
    result = f"{gain:.2f} times as fast"
    return Line(work, _cost(own, megabytes), peer, result, f"at least {target:g}", gain >= target)


def _within(work: str, seconds: float, megabytes: float, limit: float) -> Line:
    return Line(work, _cost(seconds, megabytes), target=f"under {limit:g} s", met=seconds < limit)


def _cost(seconds: float, megabytes: float) -> str:
    return f"{seconds:.{2 if seconds < 10 else 1}f} s, {megabytes:.0f} MB"
