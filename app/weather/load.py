"""From a case to its weather."""

from __future__ import annotations

import io
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from pvtherm.text import read_text
from pvtherm.weather.data import WeatherData

if TYPE_CHECKING:
    from pvtherm.schema.case import Case


def load_weather(case: Case, folder: Path) -> WeatherData:
    """The case's weather, in the plane of its panel."""
    table = pd.read_csv(io.StringIO(read_text(folder / str(case.weather.file))), index_col="time")
    table.index = pd.to_datetime(table.index)
    step = table.index.to_series().diff().median().total_seconds()
    return WeatherData(table.astype(float), step=step, wind_height=case.weather.wind_height or 10)


def check_weather(case: Case, folder: Path) -> list[str]:
    """Validate the case's weather quickly, and return the warnings."""
    return load_weather(case, folder).warnings
