"""Open-Meteo averages radiation over the preceding step, and keeps one offset throughout.

Its "direct radiation" is on the horizontal, and its wind is in km/h unless another unit was asked
for. A download holds a table for each time step.
"""

import re

from pvtherm.weather.origin import Origin, number, parse_zone
from pvtherm.weather.sheet import Sheet

_RADIATION = "(shortwave|direct|diffuse)radiation|directnormalirradiance|globaltiltedirradiance"


def describe(origin: Origin, sheet: Sheet) -> bool:
    """Fill in what this provider implies, if the table is its own."""
    seconds = number(origin.facts.get("utcoffsetseconds", ""))
    radiation = [name for name in sheet.folded if re.match(_RADIATION, name)]
    named_so = any(
        name.startswith(("temperature2m", "shortwaveradiation")) for name in sheet.folded
    )
    if seconds is None and not (radiation and named_so):
        return False
    instants = all("instant" in name for name in radiation)
    origin.imply("Open-Meteo", stamps="instant" if instants else "end")
    origin.zone = None if seconds is None else parse_zone(str(seconds / 3600))
    origin.meanings["directradiation.*"] = "bhi"
    if any(re.fullmatch(r"windspeed\d+m", name) for name in sheet.folded):
        origin.likely_units["wind_speed"] = "km/h"
    origin.several_tables = True
    origin.ordered_for_a_tilt(sheet, "globaltilted")
    return True
