"""Detect a file's format from its content, and read those that have no row of column names."""

from __future__ import annotations

import re

import pandas as pd

from pvtherm.case.schema.weather import Weather
from pvtherm.errors import InputError
from pvtherm.weather.json_table import json_sheet
from pvtherm.weather.numbers import to_numbers
from pvtherm.weather.origin import Origin, describe, locate_site, number, parse_zone
from pvtherm.weather.sheet import Sheet, head_lines, read_cells, read_sheet, split

_EPW_START = re.compile(r'(?i)\s*"?LOCATION"?([,;\t])')
_EPW_FIELDS = {
    **{0: "year", 1: "month", 2: "day", 3: "hour", 4: "minute", 6: "temp_air", 7: "temp_dew"},
    **{12: "ir_down", 13: "ghi", 14: "dni", 15: "dhi", 20: "wind_direction", 21: "wind_speed"},
    32: "albedo",
}
_EPW_WIDTH = 35

_TMY2_START = re.compile(
    r" ?\d{5} .*? (-?\d+) +([NS]) +(\d+) +(\d+) +([EW]) +(\d+) +(\d+) +(-?\d+)\s*"
)
_TMY2_FIELDS = {  # first and last character, counted from 0, and unit
    "year": (1, 3, ""),
    "month": (3, 5, ""),
    "day": (5, 7, ""),
    "hour": (7, 9, ""),
    "ghi": (17, 21, ""),
    "dni": (23, 27, ""),
    "dhi": (29, 33, ""),
    "temp_air": (67, 71, "0.1 C"),
    "temp_dew": (73, 77, "0.1 C"),
    "wind_direction": (90, 93, ""),
    "wind_speed": (95, 98, "0.1 m/s"),
}


def read_format(text: str, options: Weather, container: str) -> tuple[Sheet, Origin]:
    """A file's table, and what its format says about it."""
    lines = head_lines(text)
    first = next((line for line in lines if line.strip()), "")
    if re.match(r"\s*(\{|\[\s*(\{|$))", first):
        sheet = json_sheet(text)
        return sheet, describe(sheet, "JSON")
    if re.match(r"(?i)\s*<(!doctype|html|\?xml)", first):
        raise InputError("this is a web page or XML, not a table. Download the data as CSV.")
    epw = next(filter(None, map(_EPW_START.match, lines[:5])), None)
    if epw and any(re.match(r'(?i)"?DATA PERIODS', line) for line in lines):
        return _epw(text, split(epw.string, epw[1]), epw[1], options)
    if tmy2 := _TMY2_START.fullmatch(first[:200]):
        return _tmy2(text, tmy2)
    sheet = read_sheet(text, options)
    return sheet, describe(sheet, container)


def _epw(text: str, site: list[str], separator: str, options: Weather) -> tuple[Sheet, Origin]:
    """EnergyPlus weather: hour 1 is the hour that ends at 01:00."""
    lines = head_lines(text)
    start = next((i for i, line in enumerate(lines) if re.match(r'[\s"]*\d+"?[,;\t]', line)), None)
    if start is None or len(site) < 10:
        raise InputError("the EPW file lacks its rows, or part of its LOCATION line.")
    origin = Origin("EPW", "end", zone=parse_zone(site[-2]), wind_height=10.0)
    locate_site(origin, latitude=site[-4], longitude=site[-3], altitude=site[-1])
    cells, decimal = read_cells(text, start, separator, options, _EPW_WIDTH)
    cells[4] = _epw_minutes(to_numbers(cells[4], decimal)[0])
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
    names = [_EPW_FIELDS.get(position, "") for position in range(_EPW_WIDTH)]
    return Sheet(names, [""] * _EPW_WIDTH, cells, decimal=decimal), origin


def _epw_minutes(minutes: pd.Series) -> pd.Series:
    """Minutes from the end of the hour to the end of each record.

    An hourly file has any one number there. Finer ones count 30, 60 or, against the rule, 0, 30.
    """
    distinct = minutes.dropna().unique()
    if len(distinct) <= 1 or set(distinct) == {0, 60}:
        return minutes * 0
    return minutes - 60 + (60 / len(distinct) if distinct.min() == 0 else 0)


def _tmy2(text: str, site: re.Match[str]) -> tuple[Sheet, Origin]:
    """TMY2: fixed columns, hours that end at 1 to 24, and tenths of a degree and of a m/s."""
    origin = Origin("TMY2", "end", zone=parse_zone(site[1]), wind_height=10.0)
    latitude, longitude = f"{site[3]}°{site[4]}' {site[2]}", f"{site[6]}°{site[7]}' {site[5]}"
    locate_site(origin, latitude=latitude, longitude=longitude, altitude=site[8])
    lines = pd.Series(text.split("\n"), dtype=object)
    lines.index += 1
    lines = " " + lines[lines.str.match(r" ?\d{8}")].str.lstrip()
    cells = pd.DataFrame(
        {
            position: pd.to_numeric(lines.str[start:end], errors="coerce")
            for position, (start, end, _) in enumerate(_TMY2_FIELDS.values())
        }
    )
    cells[0] += 1900
    return Sheet(list(_TMY2_FIELDS), [unit for *_, unit in _TMY2_FIELDS.values()], cells), origin
