"""EnergyPlus weather: hour 1 is the hour that ends at 01:00."""

import re

import pandas as pd

from pvtherm.case.schema.weather import Weather
from pvtherm.errors import InputError
from pvtherm.weather.numbers import to_numbers
from pvtherm.weather.origin import NUMBER, Origin, locate_site, number, parse_zone
from pvtherm.weather.sheet import Sheet, head_lines, read_cells, split

_START = re.compile(r'(?i)\s*"?LOCATION"?([,;\t])')
_FIELDS = {
    **{0: "year", 1: "month", 2: "day", 3: "hour", 4: "minute", 6: "temp_air", 7: "temp_dew"},
    **{12: "ir_down", 13: "ghi", 14: "dni", 15: "dhi", 20: "wind_direction", 21: "wind_speed"},
    32: "albedo",
}
_WIDTH = 35


def read(text: str, options: Weather) -> tuple[Sheet, Origin] | None:
    """The table, if the file is in this layout."""
    lines = head_lines(text)
    location = next(filter(None, map(_START.match, lines[:5])), None)
    if not location or not any(re.match(r'(?i)"?DATA PERIODS', line) for line in lines):
        return None
    separator, site = location[1], split(location.string, location[1])
    start = next((i for i, line in enumerate(lines) if re.match(r'[\s"]*\d+"?[,;\t]', line)), None)
    if start is None or len(site) < 10:
        raise InputError("the EPW file lacks its rows, or part of its LOCATION line.")
    origin = _located(site)
    cells, decimal = read_cells(text, start, separator, options, _WIDTH)
    cells[4] = _minutes(to_numbers(cells[4], decimal)[0])
    heading = "\n".join(lines[:start])
    offset = re.search(r"(?i)irradiance time offset.*?:(.*)", heading)
    if offset or "ECMWF/ERA" in site:
        # PVGIS names the local zone, but writes its UTC rows, with 00:00 as hour 1.
        origin.format, origin.stamps, origin.zone = "PVGIS EPW", "instant", 0.0
        origin.offset = 3600 * (1 + (number(offset[1]) or 0)) if offset else 0.0
        cells[4] -= 60
    elif re.search(r"NSRDB \d", heading) and options.wind_height is None:
        origin.warnings.append(
            "The wind is taken at 10 m, as EPW defines it, but the NSRDB gives it at 2 m. "
            "Set weather.wind_height = 2 if it was copied unchanged."
        )
    names = [_FIELDS.get(position, "") for position in range(_WIDTH)]
    return Sheet(names, [""] * _WIDTH, cells, decimal=decimal), origin


def _located(site: list[str]) -> Origin:
    """Latitude, longitude, zone and altitude follow six fields; a comma in a name adds another."""
    for first in range(6, len(site) - 3):
        latitude, longitude, zone, altitude = site[first : first + 4]
        origin = Origin("EPW", "end", zone=parse_zone(zone), wind_height=10.0)
        locate_site(origin, latitude=latitude, longitude=longitude, altitude=altitude)
        numeric = re.fullmatch(NUMBER, latitude) and not re.fullmatch(r"\d{5,}", latitude)
        if numeric and None not in (origin.latitude, origin.longitude, origin.zone):
            return origin
    return Origin("EPW", "end", wind_height=10.0)


def _minutes(minutes: pd.Series) -> pd.Series:
    """Minutes from the end of the hour to the end of each record.

    An hourly file has any one number there. Finer ones count 30, 60 or, against the rule, 0, 30.
    """
    distinct = minutes.dropna().unique()
    if len(distinct) <= 1 or set(distinct) == {0, 60}:
        return minutes * 0
    return minutes - 60 + (60 / len(distinct) if distinct.min() == 0 else 0)
