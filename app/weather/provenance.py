"""Which of a file's columns reached the table, and which look like weather but did not."""

from __future__ import annotations

import pandas as pd

from pvtherm.case.schema.weather import Weather
from pvtherm.weather.columns import TIME_PARTS, distinct, meaning_in_format, without_number
from pvtherm.weather.origin import Origin
from pvtherm.weather.quantities import Written
from pvtherm.weather.sensors import Column
from pvtherm.weather.sheet import Sheet
from pvtherm.weather.units import Unit

# These have a column for every quantity, whether or not it is filled.
_FIXED_FORMATS = ("EPW", "PVGIS EPW", "TMY2", "TMY3", "SolarAnywhere")


def used(written: Written, table: pd.DataFrame) -> dict[str, Unit]:
    """The units of the columns that reached the table, as they are or as another quantity."""
    filled = {key: unit for key, unit in written.units.items() if key not in written.empty}
    reached = {*table, "wind_u", "wind_v"}
    if "temp_dew" in table and "temp_dew" not in map(without_number, filled):
        reached.add("relative_humidity")
    return {key: unit for key, unit in filled.items() if without_number(key) in reached}


def in_words(units: dict[str, Unit], columns: dict[str, Column]) -> dict[str, str]:
    """The column and unit of each quantity, given the `units` of those used."""
    sensors: dict[str, list[str]] = {}
    for key, unit in units.items():
        sensors.setdefault(without_number(key), []).append(f"{columns[key].name} [{unit.symbol}]")
    return {
        quantity: names[0] if len(names) == 1 else f"mean of {', '.join(names)}"
        for quantity, names in sensors.items()
    }


def left_out(
    sheet: Sheet,
    origin: Origin,
    options: Weather,
    columns: dict[str, Column],
    units: dict[str, Unit],
) -> list[str]:
    """The columns that look like weather, but for those used or set aside on purpose."""
    accounted = {
        column.position
        for key, column in columns.items()
        if key in units or key in TIME_PARTS or origin.format in _FIXED_FORMATS
    }
    needless = {quantity for quantity, names in options.named_columns.items() if not names}
    needless |= {x for x in ("wind_speed", "albedo") if getattr(options, x) is not None}
    if "temp_dew" in units:
        needless.add("relative_humidity")
    found = []
    for position, (name, unit) in enumerate(zip(distinct(sheet.names), sheet.units, strict=True)):
        meaning = meaning_in_format(position, name, unit, origin.meanings, {})
        if meaning.like_weather and position not in accounted and meaning.quantity not in needless:
            found.append(name)
    return found
