"""PVWatts numbers each hour by its start, in a local standard time that it does not name.

Its weather is the NSRDB's, with wind at 2 m, unless it names a station's typical year.
"""

import re

from pvtherm.weather.origin import Origin
from pvtherm.weather.sheet import Sheet


def describe(origin: Origin, sheet: Sheet) -> bool:
    """Fill in what this provider implies, if the table is its own."""
    outputs = any(name.startswith(("dcarrayoutput", "acsystemoutput")) for name in sheet.folded)
    if "pvwatts" not in sheet.heading.lower() and not outputs:
        return False
    origin.imply("PVWatts", stamps="start")
    if not re.search(r"(?i)\b(tmy[23]|intl)\b", origin.fact("weatherdatasource")):
        origin.likely_wind_height = 2.0
    origin.meanings["celltemperature.*"] = ""  # it is simulated
    origin.meanings["beamirradiance.*"] = "dni"
    if origin.longitude is not None:
        origin.likely_zone = float(round(origin.longitude / 15))
    if re.search("(?i)axis", origin.fact("arraytype")):
        origin.plane = None
        origin.plane_warning = (
            "The plane-of-array irradiance is that on a tracker. To follow the mounting instead, "
            'set weather.columns.poa_global = "".'
        )
    return True
