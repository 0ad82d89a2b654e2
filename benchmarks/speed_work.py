"""The work that speed.py times from inside. Each piece gets a fresh process, and prints JSON.

python benchmarks/speed_work.py wind CASE JOBS [KEY=VALUE...]
python benchmarks/speed_work.py minutes CASE YEARS
python benchmarks/speed_work.py fuentes CASE
"""

import json
import resource
import sys
import time
from collections.abc import Callable
from statistics import median
from typing import Any

import numpy as np
import pandas as pd

from pvtherm.case.file import load_case, parse_overrides
from pvtherm.runtime.context import Context


def wind(path: str, jobs: str, *settings: str) -> dict[str, Any]:
    """Mesh and solve a wind case from nothing, once the libraries and kernels are loaded."""
    import fipy  # noqa: F401 (the solver would load it late)

    from pvtherm.studies.wind.run import run
    from pvtherm.warmup import compile_fields

    case, folder = load_case(path, parse_overrides(settings))
    compile_fields()
    loaded = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    seconds, outcome = _timed(lambda: run(case, Context(folder, int(jobs), use_cache=False)))
    keys = ("speed", "onto", "cells", "h_front", "h_back")
    points = [{key: point[key] for key in keys} for point in outcome.summary["points"]]
    return {"seconds": seconds, "loaded_megabytes": loaded, "points": points}


def minutes(path: str, years: str) -> dict[str, Any]:
    """From a table of weather in memory to the uncooled panel's temperatures: median of three."""
    from pvtherm.balance.setting import prepare
    from pvtherm.studies.energy.run import uncooled
    from pvtherm.weather.data import WeatherData

    case, folder = load_case(path, {"cooling": None})
    table = _minute_weather(path, int(years))

    def simulate(rows: pd.DataFrame) -> None:
        uncooled(prepare(case, Context(folder), WeatherData(rows, step=60.0)))

    simulate(table[:1440])  # loads the kernel
    return {"seconds": median(_timed(lambda: simulate(table))[0] for _ in range(3))}


def fuentes(path: str) -> dict[str, Any]:
    """pvlib's transient model on the same year."""
    from pvlib.temperature import fuentes

    table = _minute_weather(path, 1)
    columns = table["poa_global"], table["temp_air"], table["wind_speed"]
    return {"seconds": _timed(lambda: fuentes(*columns, noct_installed=45))[0]}


def _minute_weather(path: str, years: int) -> pd.DataFrame:
    """The case's hourly year, interpolated to one minute and repeated."""
    from pvtherm.weather.load import load_weather

    hourly = load_weather(*load_case(path)).table[["poa_global", "temp_air", "wind_speed"]]
    hours = np.arange(60 * len(hourly)) / 60
    columns = {
        name: np.tile(np.interp(hours, np.arange(len(hourly)), hourly[name]), years)
        for name in hourly
    }
    return pd.DataFrame(columns, pd.date_range("2001", periods=years * len(hours), freq="min"))


def _timed(work: Callable[[], Any]) -> tuple[float, Any]:
    start = time.perf_counter()
    result = work()
    return time.perf_counter() - start, result


if __name__ == "__main__":
    pieces: dict[str, Callable[..., Any]] = {"wind": wind, "minutes": minutes, "fuentes": fuentes}
    print(json.dumps(pieces[sys.argv[1]](*sys.argv[2:])))
