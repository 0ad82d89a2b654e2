"""Builds the convection laws of a seeded sample of mountings, and times each one.

    python benchmarks/robustness.py [--count 100] [--seed 2016] [--jobs 2] [--roofs | --ends]

A law is every field run that an energy study needs, buoyant ones included, on default settings.
With --ends it is the runs in 3D that correct such a law, and their endless twins.
It exits 1 if more than one in a hundred fails, one in fifty roofs or one in thirty with ends; or if
any section takes over five times the median.
"""

import argparse
import sys
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

import numpy as np
from threadpoolctl import threadpool_limits

from pvtherm.case.file import parse_case
from pvtherm.case.schema.case import Case
from pvtherm.coupling.wind.ends_law import with_ends
from pvtherm.coupling.wind.law import field_law
from pvtherm.geometry.errors import MeshError
from pvtherm.runtime.context import Context
from pvtherm.solvers.convection.constant import ConstantLaw
from pvtherm.solvers.errors import ConvergenceError
from pvtherm.warmup import compile_fields


class Attempt(NamedTuple):
    """The processor time of one law, and how its runs ended: none, if it failed."""

    seconds: float
    regimes: Counter[str]


def log_uniform(rng: np.random.Generator, low: float, high: float) -> float:
    """A value to two digits, uniform in its logarithm."""
    return float(f"{np.exp(rng.uniform(np.log(low), np.log(high))):.2g}")


def roof_sample(count: int, seed: int) -> list[dict[str, Any]]:
    """Two thirds are pitched, a fifth of those with a rail. Half of the rest have deflectors."""
    rng, cases = np.random.default_rng(seed), []
    between = partial(log_uniform, rng)
    for number in range(count):
        roof = {"height": between(2.5, 15)}
        if number % 3 < 2:
            chord, gap = between(1, 8), between(0.01, 0.3) * (rng.random() > 0.1)
            mounting = {"type": "roof", "tilt": round(rng.uniform(0, 60)), "gap": gap}
            roof["length"] = round(chord + between(0.2, 6), 1)
            if rng.random() < 0.2 and gap > 0.03:
                x, y = chord / 4, round(gap * rng.uniform(0.3, 0.9), 3)
                mounting["obstacle"] = {"points": [[x, 0], [x + 0.04, 0], [x + 0.04, y], [x, y]]}
        else:
            chord, rows = between(1, 2.2), [1, None, 3, 5][rng.integers(4)]
            mounting = {"type": "flat_roof", "tilt": round(rng.uniform(5, 30))}
            mounting |= {"clearance": between(0.03, 0.4), "deflector": bool(rng.random() < 0.5)}
            if rows != 1:
                mounting |= {"pitch": round(chord * rng.uniform(1.4, 2.4), 2), "rows": rows}
        site = {"roughness": between(0.01, 0.5)}
        cases.append({"site": site, "roof": roof, "mounting": mounting | {"chord": chord}})
    return cases


def sample(count: int, seed: int) -> list[dict[str, Any]]:
    """Clearance and roughness are uniform in their logarithms. A tenth are level or upright.

    The first fifth lie deep in an array.
    """
    rng, cases = np.random.default_rng(seed), []
    between = partial(log_uniform, rng)
    for number in range(count):
        tilt, chord = round(float(np.clip(rng.uniform(-5, 95), 0, 90))), round(rng.uniform(1, 5), 1)
        mounting = {"tilt": tilt, "chord": chord, "clearance": between(0.03, 5)}
        if number < count // 5:
            mounting["pitch"] = round(chord / rng.uniform(0.2, 0.9), 2)
        cases.append({"site": {"roughness": between(0.0002, 1)}, "mounting": mounting})
    return cases


def ends_sample(count: int, seed: int) -> list[dict[str, Any]]:
    """Every fourth is a house, and the rest are tables."""
    rng, cases = np.random.default_rng(seed), []
    between = partial(log_uniform, rng)
    for number in range(count):
        mounting = {"tilt": round(rng.uniform(0, 60)), "chord": between(1, 5)}
        mounting["length"], roof = between(1, 20), {}
        if number % 4:
            mounting["clearance"] = between(0.1, 2.5)
        else:
            mounting |= {"type": "roof", "gap": between(0.02, 0.3)}
            roof = {"height": between(2.5, 10), "width": mounting["length"] + between(0.5, 10)}
        tables = {"site": {"roughness": between(0.005, 0.5)}, "solver": {"dimensions": 3}}
        cases.append(tables | {"mounting": mounting, "roof": roof})
    return cases


def runs_of(case: Case) -> list[dict[str, Any]]:
    """The summary's entry for each run behind a law, or behind its ends."""
    context = Context(Path(), use_cache=False)
    if case.solver.dimensions == 3:
        return with_ends(ConstantLaw(10.0, 10.0, False), case, context)[1].summary["points"]
    return field_law(case, context)[1].summary["field_points"]


def attempt(case: dict[str, Any]) -> Attempt:
    """Build one law, and print a line about it."""
    start, regimes = time.process_time(), Counter[str]()
    try:
        points = runs_of(parse_case(case))
        regimes.update(point["regime"] for point in points)
        detail = f"{max(point['cells'] for point in points)}\t{dict(regimes)}"
    except (ConvergenceError, MeshError) as error:
        detail = f"failed: {error}"
    seconds = time.process_time() - start
    print(case, f"{seconds:.0f}", detail, sep="\t", flush=True)
    return Attempt(seconds, regimes)


def main() -> int:
    """Print a line for each law, and then the totals."""
    parser = argparse.ArgumentParser(description=__doc__)
    for flag, default in {"count": 100, "seed": 2016, "jobs": 2}.items():
        parser.add_argument(f"--{flag}", type=int, default=default)
    parser.add_argument("--roofs", action="store_true", help="sample roofs, not rows on the ground")
    parser.add_argument("--ends", action="store_true", help="sample tables and houses, in 3D")
    options = parser.parse_args()
    threadpool_limits(1)
    compile_fields()
    print("case", "s", "cells", "runs", sep="\t", flush=True)
    draw, needed, slowest = sample, 0.99, 5.0
    if options.roofs:
        draw, needed = roof_sample, 0.98
    elif options.ends:
        draw, needed, slowest = ends_sample, 29 / 30, np.inf
    cases = draw(options.count, options.seed)
    with ProcessPoolExecutor(options.jobs) as pool:
        attempts = list(pool.map(attempt, cases))
    laws, times = sum(bool(a.regimes) for a in attempts), [a.seconds for a in attempts]
    ratio = max(times) / median(times)
    print(f"{laws} of {len(attempts)} gave a law.", end=" ")
    print(f"The median took {median(times):.0f} s, and the slowest {ratio:.1f} times that.")
    print("Runs:", dict(sum((a.regimes for a in attempts), Counter[str]())))
    return int(laws / len(attempts) < needed or ratio > slowest)


if __name__ == "__main__":
    sys.exit(main())
