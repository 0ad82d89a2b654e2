"""PANGAEA publishes the BSRN's stations and others, in UTC and under the WMO's symbols."""

import re

from pvtherm.weather.origin import NUMBER, Origin, locate_site
from pvtherm.weather.sheet import Sheet


def describe(origin: Origin, sheet: Sheet) -> bool:
    """Fill in what this provider implies, if the table is its own."""
    if not re.search(r"(?i)/\* ?DATA DESCRIPTION|10\.1594/PANGAEA", sheet.heading):
        return False
    origin.imply("PANGAEA", zone=0.0)
    origin.meanings |= {"(t2|ttt)(deg)?c": "temp_air", "dirwm2?": "dni", "datetimelocal": ""}
    if elevation := re.search(rf"(?i)\bELEVATION: *({NUMBER})", sheet.heading):
        locate_site(origin, altitude=elevation[1])
    return True
