"""Score the energy balance against measured module temperatures, beside pvlib's models.

    PVTHERM_DATA=FOLDER python benchmarks/measured.py [--plot docs/images/measured.png]

FOLDER/measured holds the sets that docs/measurements.md describes. The exit status is 1 unless
pvtherm's mean RMSE meets the aim, which is 30 % under Fuentes's.
"""

import argparse
import os
from pathlib import Path
from typing import Any

import numpy as np

from pvtherm.case.file import parse_case
from pvtherm.outcome import Outcome
from pvtherm.runtime.context import Context
from pvtherm.runtime.workers import core_count
from pvtherm.studies.energy import run as energy

Tables = dict[str, dict[str, Any]]

# Fixed before any set was scored. What is not stated here has its default value.
ALBUQUERQUE = {"latitude": 35.05, "longitude": -106.54}
NIST: Tables = {
    "site": {"latitude": 39.1374, "longitude": -77.2187, "altitude": 158},
    "module": {"length": 1.64, "width": 0.994, "power": 235},
    "weather": {"wind_height": 5.72, "stamps": "end"},
    "balance": {"reflection": False},  # the irradiance is a reference cell's, under its own glass
}
ASSUMPTIONS: dict[str, Tables] = {
    "abq_driesse_2020_1min": {"site": ALBUQUERQUE | {"altitude": 1600}, "mounting": {"tilt": 35}},
    "tempe_gantner_2016_10min": {
        "site": {"latitude": 33.42, "longitude": -111.91, "altitude": 360},
        "mounting": {"tilt": 35},
    },
    "nist_ref_open20_2015_1min": NIST | {"mounting": {"tilt": 20, "length": 0.994}},
    "nist_ref_open5west_2015_1min": NIST
    | {"mounting": {"tilt": 5, "azimuth": 270, "length": 0.994}},
    "abq_rtc_2015_1min": {
        "site": ALBUQUERQUE | {"altitude": 1663},
        "mounting": {"tilt": 35, "pitch": 4.2},  # an array: rows at a ground cover ratio of 0.4
    },
    "pvpmc_abq_s1_2020_1h": {
        "site": ALBUQUERQUE | {"altitude": 1600},
        "module": {"length": 1.053, "width": 1.59, "power": 325, "temperature_coefficient": -0.297},
        "mounting": {"tilt": 35, "chord": 2.106, "pitch": 4.88},
        "weather": {"stamps": "end", "albedo": 0.19},
    },
}
TITLES = ("Albuquerque week", "Tempe", "NIST, tilt 20", "NIST, tilt 5", "Windy day", "Sandia year")
PEERS = ("faiman", "sapm", "pvsyst", "fuentes")
AIM = 0.3

# Each takes one piece of physics out, or puts one assumption in doubt.
VARIANTS: dict[str, Tables] = {
    "lone row": {"mounting": {"pitch": None}},
    "canopy formula": {"convection": {"shelter": "canopy"}},
    "endless rows": {"mounting": {"length": None}},
    "no wind direction": {"weather": {"columns": {"wind_direction": ""}}},
    "sea level": {"site": {"altitude": 0}},
    "Swinbank's clear sky": {"balance": {"sky": "swinbank"}},
    "dark ground at air temperature": {"balance": {"ground": "air"}},
    "no gusts from thermals": {"balance": {"thermals": False}},
    "no reflection at an angle": {"balance": {"reflection": False}},
    "one temperature through the laminate": {"balance": {"laminate": "isothermal"}},
    "no stored heat": {"balance": {"mode": "steady"}},
    "wind measured at 3 m": {"weather": {"wind_height": 3}},
}


def solve(name: str, folder: Path, *layers: Tables) -> Outcome:
    """Run one set; each of `layers` overrides the keys of those before it."""
    tables: Tables = {"weather": {"file": f"{name}.csv"}}
    for layer in layers:
        for table, keys in layer.items():
            tables[table] = tables.get(table, {}) | keys
    return energy.run(parse_case(tables), Context(folder, jobs=core_count()))


def scores(outcome: Outcome, model: str = "pvtherm") -> tuple[float, float]:
    """RMSE and bias, K."""
    score = outcome.summary["measured"]["models"][model]
    return score["rmse"], score["bias"]


def print_row(label: str, row: list[tuple[float, float]]) -> None:
    """One line of a Markdown table: RMSE (bias) for each set, and the mean RMSE."""
    cells = [f"{rmse:.2f} ({bias:+.1f})" for rmse, bias in row]
    print(f"| {label} | {' | '.join(cells)} | {np.mean([rmse for rmse, _ in row]):.2f} |")


def plot(outcomes: dict[str, Outcome], path: Path) -> None:
    """For each set, its sunniest day, and the error against wind speed over all its days."""
    from matplotlib.figure import Figure

    figure = Figure(figsize=(13, 6.5), layout="constrained")
    styles = {"measured": "black", "pvtherm": "#d55e00", "fuentes": "#0072b2"}
    columns = figure.subplots(2, len(outcomes), sharey="row").T
    for (day_axes, wind_axes), name, outcome in zip(
        columns, TITLES, outcomes.values(), strict=True
    ):
        table = outcome.tables["measured"].set_index("time")
        table["wind"] = outcome.tables["timeseries"].set_index("time")["wind_speed"]
        dates = table.index.date
        day = table[dates == table["poa_global"].groupby(dates).sum().idxmax()]
        sunlit = table[table["poa_global"] > outcome.summary["measured"]["threshold"]]
        for model, colour in styles.items():
            hours = day.index.hour + day.index.minute / 60
            day_axes.plot(hours, day[model], color=colour, linewidth=1, label=model)
            if model != "measured":
                error = (sunlit[model] - sunlit["measured"]).groupby(sunlit["wind"].round())
                error.mean()[error.size() >= 10].plot(ax=wind_axes, color=colour, marker="o")
        day_axes.set(title=f"{name}\n{day.index[0]:%Y-%m-%d}", xlabel="Hour", xlim=(4, 21))
        wind_axes.axhline(0, color="black", linewidth=1)
        wind_axes.set(xlabel="Wind speed (m/s)")
    columns[0][0].set(ylabel="Back of the module (°C)")
    columns[0][1].set(ylabel="Mean of predicted less measured (K)")
    figure.legend(handles=columns[0][0].lines, loc="outside upper center", ncols=3, frameon=False)
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, dpi=100)


def main() -> int:
    """Print the tables of docs/measurements.md."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--plot", type=Path, help="where to save the figure")
    arguments = parser.parse_args()
    if "PVTHERM_DATA" not in os.environ:
        parser.error("set PVTHERM_DATA to the folder that holds measured/")
    folder = Path(os.environ["PVTHERM_DATA"]) / "measured"

    outcomes = {name: solve(name, folder, tables) for name, tables in ASSUMPTIONS.items()}
    print(f"| RMSE (bias), K | {' | '.join(TITLES)} | Mean |")
    for model in ("pvtherm", *PEERS):
        print_row(model, [scores(outcome, model) for outcome in outcomes.values()])
    bare = [
        scores(solve(name, folder, {"site": {"altitude": tables["site"]["altitude"]}}))
        for name, tables in ASSUMPTIONS.items()
    ]
    print_row("pvtherm, told only the altitude", bare)
    for label, change in VARIANTS.items():
        print_row(label, [scores(solve(n, folder, t, change)) for n, t in ASSUMPTIONS.items()])
    if arguments.plot:
        plot(outcomes, arguments.plot)

    ours, peer = (
        np.mean([scores(o, m)[0] for o in outcomes.values()]) for m in ("pvtherm", "fuentes")
    )
    print(f"The mean RMSE is {1 - ours / peer:.0%} under Fuentes's; the aim is {AIM:.0%}.")
    return int(ours > (1 - AIM) * peer)


if __name__ == "__main__":
    raise SystemExit(main())
