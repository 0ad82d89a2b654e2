"""TMY2: fixed columns, hours that end at 1 to 24, and tenths of a degree and of a m/s."""

import re

import pandas as pd

from pvtherm.case.schema.weather import Weather
from pvtherm.weather.origin import Origin, locate_site, parse_zone
from pvtherm.weather.sheet import Sheet, head_lines

_START = re.compile(r" ?\d{5} .*? (-?\d+) +([NS]) +(\d+) +(\d+) +([EW]) +(\d+) +(\d+) +(-?\d+)\s*")
_FIELDS = {  # first and last character, counted from 0, and unit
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


def read(text: str, options: Weather) -> tuple[Sheet, Origin] | None:
    """The table, if the file is in this layout."""
    site = _START.fullmatch(next((line for line in head_lines(text) if line.strip()), "")[:200])
    if site is None:
        return None
    origin = Origin("TMY2", "end", zone=parse_zone(site[1]), wind_height=10.0)
    latitude, longitude = f"{site[3]}°{site[4]}' {site[2]}", f"{site[6]}°{site[7]}' {site[5]}"
    locate_site(origin, latitude=latitude, longitude=longitude, altitude=site[8])
    lines = pd.Series(text.split("\n"), dtype=object)
    lines.index += 1
    lines = " " + lines[lines.str.match(r" ?\d{8}")].str.lstrip()
    cells = pd.DataFrame(
        {
            position: pd.to_numeric(lines.str[start:end], errors="coerce")
            for position, (start, end, _) in enumerate(_FIELDS.values())
        }
    )
    cells[0] += 1900
    return Sheet(list(_FIELDS), [unit for *_, unit in _FIELDS.values()], cells), origin
