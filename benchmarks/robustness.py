"""Solves a seeded sample of panels on default settings, and counts how each one ends.

python benchmarks/robustness.py [--count 60] [--seed 2016] [--jobs 2]
"""

import argparse
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np

from pvtherm.case.file import parse_case
from pvtherm.runtime.context import Context
from pvtherm.solvers.errors import ConvergenceError
from pvtherm.studies.wind import run as wind


def sample(count: int, seed: int) -> list[dict[str, Any]]:
    """Wind cases, uniform in every range but the wind's, which is uniform in its logarithm."""
    rng = np.random.default_rng(seed)
    return [
        {
            "study": "wind",
            "mounting": {
                "tilt": round(rng.uniform(5, 80), 1),
                "chord": round(rng.uniform(1, 5), 2),
                "clearance": round(rng.uniform(0.2, 2), 2),
            },
            "wind": {
                "speed": round(float(np.exp(rng.uniform(np.log(0.3), np.log(25)))), 2),
                "onto": str(rng.choice(["front", "back"])),
            },
            "air": {"temperature": 25},
            "surface": {"temperature": round(25 + rng.uniform(-10, 50), 1)},
        }
        for _ in range(count)
    ]


def attempt(case: dict[str, Any]) -> str:
    """Solve one case, print a line about it, and return how it ended."""
    start = time.process_time()
    try:
        point = wind.run(parse_case(case), Context(Path())).summary["points"][0]
        ending = point["regime"]
        detail = f"h {point['h_front']:.2f} {point['h_back']:.2f}, y+ {point['y_plus_max']:.2f}"
    except ConvergenceError as error:
        ending, detail = "failed", str(error)
    inputs = [*case["mounting"].values(), *case["wind"].values(), case["surface"]["temperature"]]
    print(*inputs, ending, f"{time.process_time() - start:.0f} s", detail, sep="\t", flush=True)
    return str(ending)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    for flag, default in {"count": 60, "seed": 2016, "jobs": 2}.items():
        parser.add_argument(f"--{flag}", type=int, default=default)
    options = parser.parse_args()
    print("tilt", "chord", "clear", "wind", "onto", "temp", sep="\t")
    with ProcessPoolExecutor(options.jobs) as pool:
        print(dict(Counter(pool.map(attempt, sample(options.count, options.seed)))))
