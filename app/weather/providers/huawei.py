"""In Huawei's FusionSolar, a radiant "line" is an irradiance, and a "total" the day's sum."""

from pvtherm.weather.origin import Origin
from pvtherm.weather.sheet import Sheet

_MEANINGS = {
    "radiantline.*": "poa_global",
    "horizradiantline.*": "ghi",
    "(horiz)?radianttotal.*": "",
}


def describe(origin: Origin, sheet: Sheet) -> bool:
    """Fill in what this provider implies, if the table is its own."""
    if not any("radiantline" in name for name in sheet.folded):
        return False
    origin.format = "FusionSolar"
    origin.meanings |= _MEANINGS
    return True
