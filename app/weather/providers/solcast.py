"""Solcast stamps the end of each period, with its offset."""

from pvtherm.weather.origin import Origin
from pvtherm.weather.sheet import Sheet


def describe(origin: Origin, sheet: Sheet) -> bool:
    """Fill in what this provider implies, if the table is its own."""
    if not {"periodend", "period"} <= sheet.folded:
        return False
    origin.format = "Solcast"
    origin.ordered_for_a_tilt(sheet, "gti")
    return True
