"""KNMI's hourly station files: hours 1 to 24 that end in UT, tenths of a unit, and J/cm2."""

import re

from pvtherm.weather.origin import NUMBER, Origin, locate_site
from pvtherm.weather.sheet import Sheet

_COLUMNS = {  # quantity and unit
    "Q": ("ghi", "J/cm2"),
    "T": ("temp_air", "0.1 C"),
    "TD": ("temp_dew", "0.1 C"),
    "FH": ("wind_speed", "0.1 m/s"),  # the hour's mean
    "FF": ("wind_speed", "0.1 m/s"),  # that of its last ten minutes
    "DD": ("wind_direction", "degrees"),
    "U": ("relative_humidity", "%"),
    "RH": ("", ""),  # rain
}
_STATION = rf"(?m)^[# ]*\d{{3}}:? +({NUMBER}) +({NUMBER}) +({NUMBER}) +\w"


def describe(origin: Origin, sheet: Sheet) -> bool:
    """Fill in what this provider implies, if the table is its own."""
    if not {"stn", "yyyymmdd"} <= sheet.folded or not sheet.folded & {"hh", "h"}:
        return False
    origin.imply("KNMI", stamps="end", zone=0.0, wind_height=10.0)
    for name, (quantity, unit) in _COLUMNS.items():
        origin.meanings[name.lower()] = "" if name == "FF" and "fh" in sheet.folded else quantity
        origin.legend.setdefault(name, f"({unit})")
    origin.no_data["DD"] = [0.0, 990.0]  # calm, and variable
    if station := re.search(_STATION, sheet.heading):
        locate_site(origin, longitude=station[1], latitude=station[2], altitude=station[3])
    return True
