"""The convection law beside direct solutions, on the default mesh, at points that it did not use.

    python benchmarks/law.py [--count 20] [--seed 2016]

The points are shared between five mountings. It prints a line for each, and then the errors.
"""

import argparse
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

from pvtherm.balance.convection import choose_law
from pvtherm.case.file import parse_case
from pvtherm.coupling.wind.exposure import exposure_of
from pvtherm.geometry.panel import FACES
from pvtherm.runtime.context import Context
from pvtherm.runtime.workers import core_count
from pvtherm.solvers.convection.flow import Flow
from pvtherm.studies.wind.run import run

FARM = {"tilt": 25, "chord": 2.0, "clearance": 0.8, "pitch": 5.0}
MOUNTINGS = {
    "lone": {"tilt": 30, "chord": 1.675, "clearance": 0.6},
    "low": {"tilt": 10, "chord": 1.7, "clearance": 0.2},
    "deep": FARM,
    "tracker": {"type": "tracker", "chord": 2.28, "pitch": 6.0, "hub_height": 1.5},
    "six rows": FARM | {"rows": 6},
}


def sample(number: int, seed: int) -> tuple[str, dict]:
    """One wind study. Its speed is uniform in the logarithm, from 0.4 to 15 m/s."""
    rng, name = np.random.default_rng([seed, number]), list(MOUNTINGS)[number % len(MOUNTINGS)]
    wind = {"speed": round(float(np.exp(rng.uniform(-1, 2.7))), 2), "onto": str(rng.choice(FACES))}
    wind["yaw"], temp_air = round(rng.uniform(0, 75)), round(rng.uniform(-5, 40))
    return name, {
        "study": "wind",
        "mounting": {"tilt": round(rng.uniform(0, 60))} | MOUNTINGS[name],
        "wind": wind,
        "air": {"temperature": temp_air},
        "surface": {"temperature": temp_air + round(rng.uniform(5, 45))},
    }


def errors_of(point: tuple[str, dict]) -> list[float]:
    """The law's error on the front, the back and both."""
    name, tables = point
    case, year = parse_case(tables), parse_case({"mounting": MOUNTINGS[name]})
    (solved,) = run(case, Context(Path())).summary["points"]
    laws = choose_law(year, Context(Path()))[0].at_each_rotation(year.mount)
    exposure = exposure_of(case, solved["speed"])
    heading = solved["yaw"] if solved["onto"] == "front" else 180 - solved["yaw"]
    wind = [np.array([float(x)]) for x in (heading, solved["speed"], exposure.excess)]
    by_rotation = [[law(face, Flow(*wind, exposure.air))[0] for law in laws] for face in FACES]
    fitted = np.array([np.interp(case.mount.tilt, year.mount.rotations, h) for h in by_rotation])
    direct = np.array([solved[f"h_{face}"] for face in FACES])
    errors = [*(fitted / direct - 1), fitted.sum() / direct.sum() - 1]
    inputs = name, case.mount.tilt, *tables["wind"].values(), round(exposure.excess)
    print(*inputs, solved["regime"], *(f"{error:+.1%}" for error in errors), sep="\t", flush=True)
    return errors


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    for flag, default in {"count": 20, "seed": 2016}.items():
        parser.add_argument(f"--{flag}", type=int, default=default)
    options = parser.parse_args()
    threadpool_limits(1)
    for mounting in MOUNTINGS.values():
        choose_law(parse_case({"mounting": mounting}), Context(Path(), core_count()))
    with ProcessPoolExecutor(core_count()) as pool:
        points = [sample(number, options.seed) for number in range(options.count)]
        errors = np.array(list(pool.map(errors_of, points)))
    for name, values in zip((*FACES, "both"), errors.T, strict=True):
        print(f"{name}: rms {np.sqrt(np.mean(values**2)):.1%}, worst {np.abs(values).max():.1%}")
