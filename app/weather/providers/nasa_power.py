"""POWER stamps the start of the hour, in UTC or in the zone of the nearest 15th meridian."""

import re

from pvtherm.weather.origin import NUMBER, Origin, locate_site
from pvtherm.weather.sheet import Sheet


def describe(origin: Origin, sheet: Sheet) -> bool:
    """Fill in what this provider implies, if the table is its own."""
    heading = sheet.heading
    if "nasa/power" not in heading.lower() and "allskysfcswdwn" not in sheet.folded:
        return False
    origin.format, origin.stamps = "NASA POWER", "start"
    if altitude := re.search(rf"(?i)= *({NUMBER}) *meters", heading):
        locate_site(origin, altitude=altitude[1])
    if re.search(r"\bUTC\b", heading):
        origin.zone = 0.0
    elif origin.longitude is not None:
        origin.zone = float(round(origin.longitude / 15))
    for position, name in enumerate(sheet.names):
        if unit := re.search(rf"(?im)^{re.escape(name)} .*\((.+?)\) *$", heading):
            sheet.units[position] = unit[1]
    return True
