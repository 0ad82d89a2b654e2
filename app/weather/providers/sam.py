"""SAM's rows are the hours that they begin, or instants where they have a minute."""

import re

from pvtherm.weather.origin import Origin
from pvtherm.weather.sheet import Sheet
from pvtherm.weather.units import fold


def describe(origin: Origin, sheet: Sheet) -> bool:
    """Fill in what this provider implies, if the table is its own."""
    keyed = any(len(row) > 3 and re.search(r"(?i)\blat", " ".join(row)) for row in sheet.above)
    if not keyed or origin.zone is None or not {"month", "day", "hour"} <= sheet.folded:
        return False
    nsrdb = "nsrdb" in origin.facts.get("source", "").lower()
    origin.format, origin.wind_height = ("NSRDB", 2.0) if nsrdb else ("SAM CSV", 10.0)
    origin.stamps = "instant" if "minute" in sheet.folded else "start"
    for position, name in enumerate(sheet.names):
        stated = origin.facts.get(f"{fold(name)}units", "")
        sheet.units[position] = sheet.units[position] or stated.replace("N/A", "")
    return True
