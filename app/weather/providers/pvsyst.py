"""PVsyst's hourly output and its standard weather file stamp the start of each hour.

Other programs write that standard file with every minute at 30, the middle of the hour.
"""

import re

from pvtherm.weather.numbers import to_numbers
from pvtherm.weather.origin import Origin
from pvtherm.weather.sheet import Sheet


def describe(origin: Origin, sheet: Sheet) -> bool:
    """Fill in what this provider implies, if the table is its own."""
    if (
        not re.search("(?i)pvsyst|meteo hourly data", sheet.heading)
        and "globhor" not in sheet.folded
    ):
        return False
    minutes = [sheet.cells[at] for at, name in enumerate(sheet.names) if name.lower() == "minute"]
    halfway = any((to_numbers(cells, sheet.decimal)[0] == 30).all() for cells in minutes)
    origin.imply("PVsyst", stamps="middle" if halfway else "start", wind_height=10.0)
    origin.meanings["globeff|globshd|globiam|tarray"] = ""  # these are simulated
    origin.ordered_for_a_tilt(sheet, "globinc")
    tilt, west = origin.plane or (0.0, None)
    if west is not None:  # its azimuth is 0 towards the equator
        origin.plane = tilt, (-west if (origin.latitude or 0) < 0 else 180 + west) % 360
    return True
