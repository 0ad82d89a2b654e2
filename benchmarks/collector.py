"""Compare the pumped channel with four measured days of a PV/T collector at HTW Saar.

    PVTHERM_DATA=FOLDER python benchmarks/collector.py [--plot docs/images/collector.png]

FOLDER/measured/pvt_htw_saar holds the days that docs/collector.md describes.
"""

import argparse
import os
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from pvlib.atmosphere import tdew_from_rh

from pvtherm.balance.coolers.materials import gather_materials
from pvtherm.balance.coolers.rig import build_rig
from pvtherm.balance.setting import prepare
from pvtherm.case.file import parse_case
from pvtherm.runtime.context import Context
from pvtherm.runtime.workers import core_count
from pvtherm.solvers.constants import ZERO_CELSIUS
from pvtherm.solvers.lumped.cooled_history import simulate_cooled
from pvtherm.solvers.lumped.rig import Supply
from pvtherm.weather.data import WeatherData

Tables = dict[str, dict[str, Any]]

DAYS = {1: "clear, cool water", 2: "cloudy, cool water", 3: "warm water", 4: "hot water"}
STEP = 120.0  # s
COLUMNS = {  # counted from 1
    "poa_global": 2,
    "aoi": 5,
    "solar_zenith": 6,
    "humidity": 8,
    "wind_speed": 10,
    "temp_air": 12,
    "temp_inlet": 13,
    "temp_outlet": 15,
    "mass_flow": 17,
    "heat": 19,
    "power": 21,
}

# The absorber was fixed before it was scored. What is not stated here has its default value.
ASSUMED: Tables = {
    "module": {"length": 1.66, "width": 1.0, "power": 280, "temperature_coefficient": -0.41},
    "mounting": {"tilt": 45},
    "channel": {
        "type": "channel",
        "liquid": "water",
        "absorber": "sheet_and_tube",
        "insulation": 1.0,
    },
}

# Each puts one assumption in doubt.
VARIANTS: dict[str, Tables] = {
    "as assumed": {},
    "tubes 70 mm apart": {"channel": {"absorber": {"pitch": 0.07}}},
    "tubes 130 mm apart": {"channel": {"absorber": {"pitch": 0.13}}},
    "adhesive twice as thick": {"channel": {"absorber": {"adhesive_thickness": 0.001}}},
    "roll-bond": {"channel": {"absorber": "roll_bond"}},
    "water on the whole back": {"channel": {"absorber": None, "gap": 0.003}},
    "correlations only": {
        "convection": {"model": "flat_plate"},
        "channel": {"coefficients": "correlation"},
    },
}


def read_day(folder: Path, day: int) -> pd.DataFrame:
    """One day's rows, without the copies of its first row that pad the start of the file."""
    raw = np.loadtxt(folder / f"PVT_UI_Typ{day}_measurements.txt", skiprows=2)
    raw = raw[np.append(np.diff(raw[:, 1:], axis=0).any(axis=1), True)]
    columns = {name: raw[:, column - 1] for name, column in COLUMNS.items()}
    table = pd.DataFrame(columns, index=pd.to_datetime(raw[:, 0], unit="s"))
    table["poa_global"] = table["poa_global"].clip(lower=0)
    return table.assign(temp_dew=tdew_from_rh(table["temp_air"], table["humidity"]))


def predict(measured: pd.DataFrame, changes: Tables, context: Context) -> pd.DataFrame:
    """Run the channel with the measured weather, flow and inlet temperature."""
    tables = {name: ASSUMED.get(name, {}) | changes.get(name, {}) for name in ASSUMED | changes}
    channel = tables.pop("channel")
    case = parse_case(tables | {"cooling": {"collector": channel}})
    design = case.cooling["collector"]
    weather = WeatherData(measured, stamps="middle", step=STEP, wind_height=case.mount.mid_height)
    setting = prepare(case, context, weather)
    rig = build_rig(design, case, setting, gather_materials(design, case, context, setting))
    supply = Supply(measured["mass_flow"], measured["temp_inlet"] + ZERO_CELSIUS, 0.0)
    rig = rig._replace(thermostat=False)
    rows = simulate_cooled(rig, setting.panel, setting.h_table, setting.forcing, supply).series
    outlet = rows["temp_outlet"] - ZERO_CELSIUS
    columns = {"heat": rows["removed"], "power": rows["power"], "temp_outlet": outlet}
    return pd.DataFrame(columns, index=measured.index)


def print_row(label: str, measured: pd.DataFrame, predicted: pd.DataFrame) -> None:
    """A row of the Markdown table: totals in Wh, and root-mean-square errors."""
    cells = [label]
    rmse = ((predicted - measured[predicted.columns]) ** 2).mean() ** 0.5
    for name in ("heat", "power"):
        real, ours = (table[name].sum() * STEP / 3600 for table in (measured, predicted))
        cells += [f"{real:.0f}", f"{ours:.0f}", f"{rmse[name]:.0f}"]
    print("| " + " | ".join([*cells, f"{rmse['temp_outlet']:.2f}"]) + " |")


def plot(path: Path, measured: list[pd.DataFrame], predicted: list[pd.DataFrame]) -> None:
    """Heat and electrical power through each day."""
    from matplotlib.figure import Figure

    figure = Figure(figsize=(11, 5), layout="constrained")
    axes = figure.subplots(2, len(DAYS), sharex=True, sharey="row")
    for column, (day, real, ours) in enumerate(zip(DAYS, measured, predicted, strict=True)):
        hours = (real.index - real.index[0]).total_seconds() / 3600
        for axis, name in zip(axes[:, column], ("heat", "power"), strict=True):
            axis.plot(hours, real[name], color="black", linewidth=1, label="measured")
            axis.plot(hours, ours[name], color="#D55E00", linewidth=1, label="pvtherm")
            axis.grid(alpha=0.3)
        axes[0, column].set_title(f"Day {day}: {DAYS[day]}", fontsize=10)
        axes[1, column].set_xlabel("Time from the first row (h)")
    axes[0, 0].set_ylabel("Heat to the water (W)")
    axes[1, 0].set_ylabel("Electrical power (W)")
    axes[0, 0].legend(loc="lower left")
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, dpi=110)


def main() -> None:
    """Print each day's scores, then those of all four days under each variant."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--plot", type=Path, help="where to save the picture")
    arguments = parser.parse_args()
    folder = Path(os.environ.get("PVTHERM_DATA", "")) / "measured" / "pvt_htw_saar"
    if not folder.is_dir():
        parser.error(f"{folder} is not a folder: set PVTHERM_DATA")
    context = Context(folder, jobs=core_count())
    measured = [read_day(folder, day) for day in DAYS]
    runs = {
        label: [predict(day, changes, context) for day in measured]
        for label, changes in VARIANTS.items()
    }
    measures = ("measured, Wh", "model, Wh", "RMSE, W")
    headers = [f"{name} {measure}" for name in ("Heat", "Power") for measure in measures]
    print("| | " + " | ".join(headers) + " | Outlet RMSE, K |\n" + "|---" * 8 + "|")
    for day, real, ours in zip(DAYS, measured, runs["as assumed"], strict=True):
        print_row(f"Day {day}: {DAYS[day]}", real, ours)
    for label, predicted in runs.items():
        joined = (pd.concat(days, ignore_index=True) for days in (measured, predicted))
        print_row(f"All days, {label}", *joined)
    if arguments.plot:
        plot(arguments.plot, measured, runs["as assumed"])


if __name__ == "__main__":
    main()
