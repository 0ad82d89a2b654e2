"""Solargis stamps the middle of each interval. Its heading states the rest."""

from pvtherm.weather.origin import Origin
from pvtherm.weather.sheet import Sheet


def describe(origin: Origin, sheet: Sheet) -> bool:
    """Fill in what this provider implies, if the table is its own."""
    if "solargis" not in sheet.heading.lower():
        return False
    origin.imply("Solargis", stamps="middle", wind_height=10.0)
    origin.meanings["tmod|tmodul|se|sa|flag.*"] = ""
    if origin.plane is None:
        origin.ordered_for_a_tilt(sheet, "gti")
    return True
