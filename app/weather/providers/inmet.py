"""INMET's automatic stations: UTC, kJ/m2 over the hour before each stamp, and wind at 10 m."""

import re

from pvtherm.weather.origin import Origin
from pvtherm.weather.sheet import Sheet

_MEANINGS = {
    "datamedicao": "date",
    "hora(medicao|utc)": "hour",
    "radiacao(global)?kjm.*": "ghi",
    "temperaturadoarbulboseco.*|tempins.*": "temp_air",
    "temperaturadopontodeorvalho.*|ptoorvalhoins.*": "temp_dew",
    "umidaderelativadoarhoraria.*|umiins.*": "relative_humidity",
    "ventovelocidadehoraria.*|velvento.*": "wind_speed",
    "ventodirecaohoraria.*|dirvento.*": "wind_direction",
}


def describe(origin: Origin, sheet: Sheet) -> bool:
    """Fill in what this provider implies, if the table is its own."""
    if not any(re.match("radiacao(global)?kjm", name) for name in sheet.folded):
        return False
    origin.imply("INMET", stamps="end", zone=0.0, wind_height=10.0, date_order="dmy")
    origin.meanings |= _MEANINGS
    return True
