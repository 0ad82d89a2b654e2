"""TMY3 and SolarAnywhere begin: station, name, state, zone, latitude, longitude, altitude."""

import re

from pvtherm.case.schema.weather import Stamps
from pvtherm.weather.origin import Origin, locate_site, parse_zone
from pvtherm.weather.sheet import Sheet


def describe(origin: Origin, sheet: Sheet) -> bool:
    """Fill in what this provider implies, if the table is its own."""
    site = next((row for row in sheet.above if len(row) >= 7), None)
    if site is None or not sheet.folded & {"datemmddyyyy", "observationtimelst"}:
        return False
    origin.format = "TMY3" if "datemmddyyyy" in sheet.folded else "SolarAnywhere"
    origin.zone, origin.date_order, origin.wind_height = parse_zone(site[3]), "mdy", 10.0
    locate_site(origin, latitude=site[4], longitude=site[5], altitude=site[6])
    method = re.search(r"(?i)averaging method: (\w+)", sheet.heading)
    methods: dict[str, Stamps] = {"middle": "middle", "beginning": "start", "start": "start"}
    origin.stamps = methods.get(method[1].lower(), "end") if method else "end"
    return True
