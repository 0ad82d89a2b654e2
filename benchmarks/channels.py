"""Solves a seeded sample of buoyant channels on default settings, and counts how each one ends.

    python benchmarks/channels.py [--count 60] [--seed 2016] [--jobs 2] [--limit 300]

Half are open to still fluid and half are driven, upwards or downwards, in air or water. It exits 1
if any has no answer within `limit` seconds.
"""

import argparse
import sys
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from pvtherm.case.file import parse_case
from pvtherm.errors import InputError
from pvtherm.runtime.context import Context
from pvtherm.solvers import pulse
from pvtherm.solvers.errors import ConvergenceError
from pvtherm.studies.channel.run import run


def sample(count: int, seed: int) -> list[dict[str, Any]]:
    """The [channel] tables. Sizes, speeds and heating are uniform in their logarithms."""
    rng = np.random.default_rng(seed)

    def between(low: float, high: float) -> float:
        return float(f"{np.exp(rng.uniform(np.log(low), np.log(high))):.2g}")

    def plate(water: bool) -> dict[str, float]:
        if rng.random() < 0.5:
            return {"heat_flux": between(100, 1000) if water else between(20, 300)}
        return {
            "temperature": 25 + between(2, 15 if water else 50) * (1 if rng.random() < 0.8 else -1)
        }

    def channel(water: bool, driven: bool) -> dict[str, Any]:
        plates = [plate(water), plate(water) if rng.random() < 0.5 else "insulated"]
        table = {
            "fluid": "water" if water else "air",
            "gap": between(0.003, 0.015) if water else between(0.008, 0.15),
            "length": between(0.3, 2),
            "tilt": int(rng.choice([10, 30, 60, 90])),
            **dict(zip(("lower", "upper"), plates[:: rng.choice([1, -1])], strict=True)),
        }
        if driven:
            speed = between(0.003, 0.05) if water else between(0.1, 2)
            table |= {
                "flow": "mixed",
                "speed": speed,
                "tilt": table["tilt"] * int(rng.choice([1, -1])),
            }
        return table

    return [channel(water=index % 4 == 3, driven=index // 4 % 2 == 1) for index in range(count)]


def attempt(channel: dict[str, Any], limit: float) -> str:
    """Solve one channel, print a line about it, and return how it ended."""
    start = time.process_time()

    def watch(finished: int, detail: str) -> None:
        if time.process_time() - start > limit:
            raise TimeoutError(detail)

    try:
        with pulse.listening(watch):
            case = parse_case({"study": "channel", "channel": channel})
            (point,) = run(case, Context(Path())).summary["points"]
        ending, detail = point["regime"], f"{point['model']}, Nu {point['nusselt_field']:.3g}"
    except InputError as error:
        ending, detail = "refused", str(error)
    except (ConvergenceError, TimeoutError) as error:
        ending, detail = "failed", str(error)
    print(ending, f"{time.process_time() - start:.0f} s", channel, detail, sep="\t", flush=True)
    return str(ending)


def main() -> int:
    """Print a line for each channel, and then the totals."""
    parser = argparse.ArgumentParser(description=__doc__)
    for flag, default in {"count": 60, "seed": 2016, "jobs": 2, "limit": 300}.items():
        parser.add_argument(f"--{flag}", type=int, default=default)
    options = parser.parse_args()
    threadpool_limits(1)
    with ProcessPoolExecutor(options.jobs) as pool:
        work = partial(attempt, limit=options.limit)
        endings = Counter(pool.map(work, sample(options.count, options.seed)))
    print(dict(endings))
    return int("failed" in endings)


if __name__ == "__main__":
    sys.exit(main())
