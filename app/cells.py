"""The energy balance as a temperature model of the kind that pvlib has."""

import warnings

import numpy as np
import pandas as pd

from pvtherm.balance.setting import prepare
from pvtherm.balance.warnings import model_warnings
from pvtherm.case.file import AnyCase, load_case
from pvtherm.case.schema.case import Case
from pvtherm.errors import require
from pvtherm.runtime.context import Context
from pvtherm.runtime.interrupt import interruptible
from pvtherm.runtime.workers import core_count
from pvtherm.solvers.constants import ZERO_CELSIUS
from pvtherm.weather.data import REQUIRED, WeatherData
from pvtherm.weather.load import frame_weather

_DAY = pd.Timedelta(days=1)


def cell_temperature(weather: pd.DataFrame, case: AnyCase | None = None) -> pd.Series:
    """Return the uncooled cells' temperature in C, on the frame's own index.

    `weather` has poa_global, temp_air and wind_speed, and any other columns that a weather file may
    have. `case` is a case folder or file, or its tables as a dict. Rows that have no times, or are
    days apart, are each in a steady state. No results are saved.
    """
    require("weather", weather, "a pandas DataFrame", pd.DataFrame)
    loaded, folder = load_case({} if case is None else case)
    frame = weather
    if not follows_time(weather.index):
        loaded = untimed(loaded)
        frame = weather.set_axis(pd.date_range("2001-01-01", periods=len(weather), freq="1h"))
    if not len(weather) or weather.filter(REQUIRED).isna().any(axis=1).all():
        return pd.Series(np.nan, weather.index, float, "temp_cell")
    data, moments = frame_weather(loaded, frame)
    found = cells_in(loaded, Context(folder, core_count()), data)
    return found.reindex(moments).set_axis(weather.index)


def follows_time(index: pd.Index) -> bool:
    """Whether the rows have times, and lie near enough for stored heat to join them."""
    if not isinstance(index, pd.DatetimeIndex) or index.hasnans:
        return False
    return len(index) < 2 or bool(pd.Series(index.sort_values()).diff().min() < _DAY)


def untimed(case: Case) -> Case:
    """The case for rows that stand alone: steady, and with no sun to place or days to choose."""
    return case.model_copy(
        update={
            "balance": case.balance.model_copy(update={"mode": "steady"}),
            "site": case.site.model_copy(update={"timezone": None}),
            "weather": case.weather.model_copy(update={"start": None, "end": None}),
        }
    )


def cells_in(case: Case, context: Context, weather: WeatherData) -> pd.Series:
    """Run the uncooled module. What the model warns of arrives as Python's warnings."""
    if weather.missing.all():
        return pd.Series(np.nan, weather.table.index, float, "temp_cell")
    with interruptible():
        setting = prepare(case, context, weather)
        history = setting.simulate()
    for warning in setting.warnings + model_warnings(setting, history):
        warnings.warn(f"pvtherm: {warning}", stacklevel=3)
    cells = setting.on_all_records(history.series["temp_cell"] - ZERO_CELSIUS)
    return pd.Series(cells, weather.table.index, name="temp_cell")
