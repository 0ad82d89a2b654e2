"""Meteonorm's tables have hours that end at their stamp, and wind at 10 m."""

from pvtherm.weather.origin import Origin
from pvtherm.weather.sheet import Sheet


def describe(origin: Origin, sheet: Sheet) -> bool:
    """Fill in what this provider implies, if the table is its own."""
    if not sheet.folded & {"ggh", "ggk"}:
        return False
    origin.imply("Meteonorm", stamps="end", wind_height=10.0)
    origin.ordered_for_a_tilt(sheet, "ggk")
    return True
