"""ERA5 is in UTC, kelvin and joules, and its radiation is summed over the hour before each stamp.

ERA5-Land's sums run on through the day instead, which the values themselves show.
"""

from pvtherm.weather.numbers import to_numbers
from pvtherm.weather.origin import Origin
from pvtherm.weather.sheet import Sheet
from pvtherm.weather.units import fold

_UNITS = {  # where the values reach so high that they cannot have been converted
    "t2m": ("K", 150),
    "d2m": ("K", 150),
    **dict.fromkeys(["ssrd", "strd", "fdir"], ("J/m2", 5000)),
}


def describe(origin: Origin, sheet: Sheet) -> bool:
    """Fill in what this provider implies, if the table is its own."""
    if not any(name.startswith("ssrd") for name in sheet.folded):
        return False
    origin.imply("ERA5", stamps="end", zone=0.0, wind_height=10.0, interval=3600.0)
    origin.meanings |= {"fdir.*": "bhi", "ssrdc.*|strdc.*": ""}
    for position, name in enumerate(sheet.names):
        unit, least = _UNITS.get(fold(name), ("", 0))
        if unit and to_numbers(sheet.cells[position], sheet.decimal)[0].max() > least:
            sheet.units[position] = sheet.units[position] or unit
    return True
