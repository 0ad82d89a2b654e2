"""The convection law beside direct solutions, on the default mesh, at points that it did not use.

    python benchmarks/law.py [--count 20] [--seed 2016]

The points are shared between four mountings. It prints a line for each, and then the errors.
"""

import argparse
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

from pvtherm.case.file import parse_case
from pvtherm.coupling.wind.exposure import exposure_of
from pvtherm.coupling.wind.law import field_law
from pvtherm.geometry.panel import FACES
from pvtherm.runtime.context import Context
from pvtherm.runtime.workers import core_count
from pvtherm.studies.wind.run import run

MOUNTINGS = [(30, 1.675, 0.6), (10, 1.7, 0.2), (25, 4.0, 0.8), (60, 2.2, 1.2)]


def errors_of(number: int, count: int, seed: int) -> list[list[float]]:
    """For each point of one mounting, the law's error on the front, the back and both."""
    rng, errors = np.random.default_rng([seed, number]), []
    tables = {"mounting": dict(zip(("tilt", "chord", "clearance"), MOUNTINGS[number], strict=True))}
    law = field_law(parse_case(tables), Context(Path()))
    for _ in range(count // len(MOUNTINGS)):
        speed, onto = round(float(np.exp(rng.uniform(-1, 2.7))), 2), str(rng.choice(FACES))
        temp_air, excess = round(rng.uniform(-5, 40)), round(rng.uniform(5, 45))
        point = {"study": "wind", "wind": {"speed": speed, "onto": onto}}
        point |= {"air": {"temperature": temp_air}, "surface": {"temperature": temp_air + excess}}
        case = parse_case(tables | point)
        (solved,) = run(case, Context(Path())).summary["points"]
        rayleigh = exposure_of(case, speed).air.rayleigh(excess, case.mount.chord)
        fitted = np.array([law.nusselt(onto, face, solved["reynolds"], rayleigh) for face in FACES])
        direct = np.array([solved[f"nusselt_{face}"] for face in FACES])
        errors.append([*(fitted / direct - 1), fitted.sum() / direct.sum() - 1])
        shown = (f"{error:+.1%}" for error in errors[-1])
        print(
            MOUNTINGS[number], speed, onto, excess, solved["regime"], *shown, sep="\t", flush=True
        )
    return errors


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    for flag, default in {"count": 20, "seed": 2016}.items():
        parser.add_argument(f"--{flag}", type=int, default=default)
    work = partial(errors_of, **vars(parser.parse_args()))
    threadpool_limits(1)
    with ProcessPoolExecutor(core_count()) as pool:
        errors = np.vstack(list(pool.map(work, range(len(MOUNTINGS)))))
    for name, own in zip((*FACES, "both"), errors.T, strict=True):
        print(f"{name}: rms {np.sqrt(np.mean(own**2)):.1%}, worst {np.abs(own).max():.1%}")
