"""Hold the loop solver's buoyancy and friction to nine measured flows of a thermosiphon.

    PVTHERM_DATA=FOLDER python benchmarks/loop_flow.py

FOLDER/measured/ciet_loop holds the parts and tests that docs/cooling.md describes. The liquid is
held at the measured temperatures, and the solver of every thermosiphon finds the flow.
"""

import os
from pathlib import Path

import numpy as np
import pandas as pd

from pvtherm.solvers.constants import ZERO_CELSIUS
from pvtherm.solvers.correlations.pipe import ROUND_FRICTION
from pvtherm.solvers.lumped import ring
from pvtherm.solvers.properties.liquids import (
    DENSITY,
    HEAT_CAPACITY,
    TEMPERATURES,
    VISCOSITY,
    liquid_table,
    lookup,
)

CORNERS = ["heater_in_c", "heater_out_c", "cooler_in_c", "cooler_out_c", "heater_in_c"]
HELD = 1e9  # W/K, by which each cell keeps its measured temperature


def dowtherm_a() -> np.ndarray:
    """The rig's liquid, from the fits that come with the data."""
    t = (TEMPERATURES - ZERO_CELSIUS).clip(20, 180)
    density = 1078 - 0.85 * t
    columns = density, 1518 + 2.82 * t, 0.142 - 0.00016 * t, 0.130 / t**1.072, 0.85 / density
    return liquid_table(np.column_stack(columns), 285.0, 530.0).values


def as_ring(parts: pd.DataFrame) -> tuple[ring.Ring, np.ndarray]:
    """Heater, riser, cooler and downcomer are each of one bore. Also gives each part's place."""
    place = (parts["diameter"].diff() != 0).cumsum().to_numpy() - 1
    rows = [
        [
            own["length"].sum(),
            own["rise"].sum(),
            *own.iloc[0][["diameter", "area"]],
            ROUND_FRICTION,
            0,
        ]
        for _, own in parts.groupby(place)
    ]
    return ring.new_ring(np.array(rows, dtype=float)), place


def minor_loss(parts: pd.DataFrame, loop: ring.Ring, place: np.ndarray, flow: float) -> float:
    """The fittings' loss coefficient, on the riser. One that follows Re includes its own wall."""
    reynolds = np.array([ring.reynolds(loop, part, flow) for part in place])
    wall = ROUND_FRICTION * parts["length"] / parts["diameter"] / reynolds
    k = parts["k"] + (parts["re_coefficient"] * reynolds ** parts["re_power"] - wall).fillna(0)
    heads = np.array([ring.dynamic_pressure(loop, part, flow) for part in place])
    return float(k @ heads / ring.dynamic_pressure(loop, ring.RISER, flow))


def solved_flow(parts: pd.DataFrame, test: pd.Series) -> float:
    """kg/s, for one test."""
    (loop, place), liquid = as_ring(parts), dowtherm_a()
    corners = test[CORNERS].to_numpy(float) + ZERO_CELSIUS
    for part, (first, last) in enumerate(zip(ring.FIRST_CELL, ring.FIRST_CELL[1:], strict=False)):
        # The ring's cells are equal in height, and the temperature is linear along the real pipe.
        own = parts.loc[place == part, ["rise", "length"]].abs()
        risen, run = np.vstack([(0, 0), own.cumsum() / own.sum()]).T
        along = np.interp((np.arange(last - first) + 0.5) / (last - first), risen, run)
        kelvin = np.interp(along, (0, 1), corners[part : part + 2])
        loop.source[first:last], loop.uptake[part] = HELD * (kelvin - corners[0]), HELD
        loop.density[part] = lookup(liquid, DENSITY, corners[part : part + 2].mean())
        loop.viscosity[part] = lookup(liquid, VISCOSITY, corners[part : part + 2].mean())
    flow, heat_capacity = 0.01, lookup(liquid, HEAT_CAPACITY, corners.mean())
    for _ in range(30):
        fittings = minor_loss(parts, loop, place, flow)
        flow = ring.buoyant_flow(loop, liquid, corners[0], heat_capacity, fittings, flow, 0.0, 0.0)
    return flow


def errors(folder: Path) -> pd.Series:
    """Each test's solved flow over the measured one, less 1."""
    parts = pd.read_csv(folder / "dracs_geometry.csv")
    tests = pd.read_csv(folder / "dracs_temperatures_9_tests.csv", index_col="test")
    return tests.apply(lambda test: solved_flow(parts, test) / test["flow_kg_s"] - 1, axis=1)


if __name__ == "__main__":
    found = errors(Path(os.environ["PVTHERM_DATA"]) / "measured" / "ciet_loop")
    print(found.map("{:+.1%}".format).to_string())
