"""PVGIS gives instants in UTC. Its hourly series are in a plane, with south at azimuth 0."""

import re

from pvtherm.weather.origin import Origin, number
from pvtherm.weather.sheet import Sheet


def describe(origin: Origin, sheet: Sheet) -> bool:
    """Fill in what this provider implies, if the table is its own."""
    names = sheet.folded
    if "t2m" not in names or not names & {"gh", "gi", "gbi"}:
        return False
    origin.format, origin.stamps, origin.zone = f"PVGIS {origin.format}", "instant", 0.0
    origin.offset = 3600 * (number(origin.fact("irradiancetimeoffset")) or 0)
    tilt, azimuth = number(origin.fact("slope")), number(origin.fact("azimuth"))
    tracking = re.search(r"(?i)(two|vertical|inclined).axis", sheet.heading)
    if "gh" in names:
        return True
    if tracking or ("slope" in origin.facts and (tilt is None or azimuth is None)):
        origin.warnings.append("The irradiance is that on a tracker, but the panel is fixed.")
    elif tilt == 0:
        origin.meanings.update({"gi.*": "ghi", "gbi.*": "bhi", "gdi.*": "dhi", "gri.*": ""})
    elif tilt is not None and azimuth is not None:
        origin.plane = tilt, (azimuth + 180) % 360
    return True
