"""Campbell loggers stamp a record when its interval ends."""

from pvtherm.weather.origin import Origin
from pvtherm.weather.sheet import Sheet
from pvtherm.weather.units import fold


def describe(origin: Origin, sheet: Sheet) -> bool:
    """Fill in what this provider implies, if the table is its own."""
    if not any(fold(row[0]) == "toa5" for row in sheet.above):
        return False
    averaged = any(
        fold(cell).endswith("avg") for row in (sheet.names, *sheet.below) for cell in row
    )
    origin.format, origin.stamps = "Campbell TOA5", "end" if averaged else "instant"
    origin.meanings["paneltemp.*"] = ""  # the logger's own wiring panel
    return True
