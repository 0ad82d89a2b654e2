"""Score the energy balance against two modules on roofs, beside pvlib's roof models.

    PVTHERM_DATA=FOLDER python benchmarks/measured_roofs.py

It prints the tables of docs/measurements.md. Neither set states its gap, so each is also run at
other gaps. It takes about ten minutes with an empty cache.
"""

import os
import sys
from pathlib import Path

import numpy as np
import pandas as pd
from measured import NIST, PEERS, Tables, scores, solve

from pvtherm.outcome import Outcome


def flashed(clearance: float, chord: float = 1.64) -> Tables:
    """NIST's level module, with a sheet under each end that leaves a slit of 5 mm."""
    top = clearance - 0.005
    sheets = [
        {"points": [[x, 0], [x + 0.01, 0], [x + 0.01, top], [x, top]]} for x in (0, chord - 0.01)
    ]
    return {"mounting": {"clearance": clearance, "obstacle": sheets}}


# Fixed before either set was scored. Both anemometers stand on the roof.
FLAT, BERLIN = "nist_ref_flat0_2015_1min", "berlin_2023_aug_5min"
ASSUMPTIONS: dict[str, list[Tables]] = {
    FLAT: [
        NIST,
        {"mounting": {"type": "flat_roof", "tilt": 0, "length": 0.994}, "roof": {"height": 0}},
        flashed(0.05),
    ],
    BERLIN: [
        {
            "site": {"latitude": 52.51, "longitude": 13.33, "altitude": 50},
            "module": {"length": 1.19, "width": 0.79, "power": 115, "construction": "glass-glass"},
            "mounting": {"type": "flat_roof", "tilt": 2, "azimuth": 207.5, "clearance": 0.1},
            "roof": {"height": 0},
            "weather": {"wind_height": 3},
        },
        {"module": {"temperature_coefficient": -0.37}},
    ],
}
DOUBTS: dict[str, dict[str, Tables]] = {
    FLAT: {
        "gap 0.02 m": flashed(0.02),
        "gap 0.15 m": flashed(0.15),
        "no flashing": {"mounting": {"obstacle": []}},
        "no flashing, gap 0.15 m": {"mounting": {"obstacle": [], "clearance": 0.15}},
        "endless": {"mounting": {"length": None}},
        "white roof": {"roof": {"absorptance": 0.3}},
        "roof of concrete pavers": {"roof": {"heat_capacity": 100_000}},
    },
    BERLIN: {
        "gap 0.03 m": {"mounting": {"clearance": 0.03}},
        "gap 0.3 m": {"mounting": {"clearance": 0.3}},
        "wind at 10 m": {"weather": {"wind_height": 10}},
        "white roof": {"roof": {"absorptance": 0.3}},
    },
}


def against_mean_of_four(outcome: Outcome, folder: Path, model: str) -> tuple[float, float]:
    """RMSE and bias against the mean of NIST's four sensors, K."""
    table = outcome.tables["measured"].set_index("time")
    four = pd.read_csv(folder / f"{FLAT}.csv", index_col="time", parse_dates=True)
    error = (table[model] - four["temp_module_mean4"])[table["poa_global"] > 50].dropna()
    return float(np.sqrt((error**2).mean())), float(error.mean())


def cells(name: str, outcome: Outcome, folder: Path, model: str = "pvtherm") -> list[str]:
    """RMSE (bias) for one set: NIST's against its centre, and then against its mean."""
    found = [scores(outcome, model)]
    if name == FLAT:
        found.append(against_mean_of_four(outcome, folder, model))
    return [f"{rmse:.2f} ({bias:+.1f})" for rmse, bias in found]


def main() -> None:
    """Print the scores, and then what each doubtful assumption is worth."""
    if "PVTHERM_DATA" not in os.environ:
        sys.exit("Set PVTHERM_DATA to the folder that holds measured/.")
    folder = Path(os.environ["PVTHERM_DATA"]) / "measured"
    outcomes = {name: solve(name, folder, *layers) for name, layers in ASSUMPTIONS.items()}
    print("| Model | NIST, centre | NIST, mean of four | Berlin |")
    for model in ("pvtherm", *PEERS):
        row = [cell for name, own in outcomes.items() for cell in cells(name, own, folder, model)]
        print(f"| {model} | {' | '.join(row)} |", flush=True)
    for name, doubts in DOUBTS.items():
        for label, change in doubts.items():
            row = cells(name, solve(name, folder, *ASSUMPTIONS[name], change), folder)
            print(f"| {name}: {label} | {' | '.join(row)} |", flush=True)


if __name__ == "__main__":
    main()
