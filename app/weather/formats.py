"""Detect a file's format from its content. What it states outranks what its provider implies."""

from __future__ import annotations

import re

from pvtherm.case.schema.weather import Weather
from pvtherm.errors import InputError
from pvtherm.weather.heading import stated
from pvtherm.weather.json_table import json_sheet
from pvtherm.weather.origin import Origin
from pvtherm.weather.providers import (
    epw,
    era5,
    huawei,
    inmet,
    knmi,
    meteocontrol,
    meteonorm,
    nasa_power,
    open_meteo,
    pangaea,
    pvgis,
    pvsol,
    pvsyst,
    pvwatts,
    sam,
    solargis,
    solcast,
    surfrad,
    tmy2,
    tmy3,
    toa5,
)
from pvtherm.weather.sheet import Sheet, head_lines, read_sheet

# Those with a fixed layout, and no row of names.
LAYOUTS = (epw.read, tmy2.read, surfrad.read, pvsol.read)
# Those that write an ordinary table. The first to know it describes it.
PROVIDERS = tuple(
    provider.describe
    for provider in (
        toa5, pangaea, tmy3, nasa_power, pvgis, open_meteo, pvwatts, pvsyst, solargis, era5, knmi,
        inmet, sam, solcast, meteonorm, meteocontrol, huawei,
    )
)  # fmt: skip


def read_format(text: str, options: Weather, container: str) -> tuple[Sheet, Origin]:
    """A file's table, and what is known of it. `container` names its kind, CSV or xlsx."""
    first = next((line for line in head_lines(text) if line.strip()), "")
    if re.match(r"\s*(\{|\[\s*(\{|$))", first):
        return described(json_sheet(text), "JSON")
    if re.match(r"(?i)\s*<(!doctype|html|\?xml)", first):
        raise InputError("this is a web page or XML, not a table. Download the data as CSV.")
    fixed = next(filter(None, (read(text, options) for read in LAYOUTS)), None)
    return fixed or described(read_sheet(text, options, workbook=container == "xlsx"), container)


def described(sheet: Sheet, container: str) -> tuple[Sheet, Origin]:
    """An ordinary table, with what it states and what its provider implies."""
    origin = stated(sheet, container)
    any(describe(origin, sheet) for describe in PROVIDERS)
    return sheet, origin
