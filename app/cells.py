"""The energy balance as a temperature model of the kind that pvlib has."""

import warnings
from pathlib import Path

import numpy as np
import pandas as pd

from pvtherm.balance.setting import Array, prepare
from pvtherm.balance.warnings import model_warnings
from pvtherm.case.file import AnyCase, load_case
from pvtherm.case.schema.case import Case
from pvtherm.errors import require
from pvtherm.runtime.context import Context
from pvtherm.runtime.interrupt import interruptible
from pvtherm.runtime.workers import core_count
from pvtherm.solvers.constants import ZERO_CELSIUS
from pvtherm.weather.frame import FrameRows, frame_rows, in_plane


def cell_temperature(weather: pd.DataFrame, case: AnyCase | None = None) -> pd.Series:
    """Return the uncooled cells' temperature in C, on the frame's index.

    `weather` is read as `run` reads it: poa_global, temp_air and wind_speed, or any other columns
    that a weather file may have, with the times in its index or in a column. `case` is a case
    folder or file, or its tables as a dict. Rows that have no times, or are days apart, are each
    in a steady state. No results are saved.
    """
    require("weather", weather, "a pandas DataFrame", pd.DataFrame)
    loaded, folder = load_case({} if case is None else case)
    rows = frame_rows(loaded, weather)
    if rows is None:
        return pd.Series(np.nan, weather.index, float, "temp_cell")
    cells, notes = simulate_cells(loaded, folder, in_plane(rows, loaded))
    warn_caller(notes)
    return pd.Series(cells, weather.index, name="temp_cell")


def simulate_cells(case: Case, folder: Path, rows: FrameRows) -> tuple[Array, list[str]]:
    """The uncooled cells' temperature in C at each row of a frame, and the model's warnings."""
    weather = rows.weather
    if weather.missing.all():
        return np.full(len(rows.stamps), np.nan), weather.warnings
    if rows.steady:
        steady = case.balance.model_copy(update={"mode": "steady"})
        case = case.model_copy(update={"balance": steady})
    with interruptible():
        setting = prepare(case, Context(folder, core_count()), weather)
        history = setting.simulate()
    cells = setting.on_all_records(history.series["temp_cell"] - ZERO_CELSIUS)
    by_row = pd.Series(cells, weather.table.index).reindex(rows.stamps).to_numpy()
    return by_row, setting.warnings + model_warnings(setting, history)


def warn_caller(notes: list[str]) -> None:
    """Give each note once, as a Python warning about the line that called the caller."""
    for note in dict.fromkeys(notes):
        warnings.warn(f"pvtherm: {note}", stacklevel=3)
