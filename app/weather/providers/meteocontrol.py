"""meteocontrol's loggers and portal name each channel by a code and a number."""

import re

from pvtherm.weather.origin import Origin
from pvtherm.weather.sheet import Sheet
from pvtherm.weather.units import fold

_CODES = {
    "G_M": "poa_global",  # in the modules' plane
    "G_H": "ghi",
    "T_U": "temp_air",
    "T_M": "temp_module",
    "W_V": "wind_speed",
    "W_R": "wind_direction",
    "E_AT": "temp_air",
    "E_W_S": "wind_speed",
    "E_W_D": "wind_direction",
    "E_RH_REL": "relative_humidity",
}
_CHANNEL = re.compile(rf"(?i)({'|'.join(_CODES)})\d*( *[(\[].*)?")


def describe(origin: Origin, sheet: Sheet) -> bool:
    """Fill in what this provider implies, if the table is its own."""
    channels = [match for name in sheet.names if (match := _CHANNEL.fullmatch(name))]
    codes = {match[1].upper() for match in channels}
    if len(codes) < 2 or not codes & {"T_U", "E_AT"}:
        return False
    origin.format = "meteocontrol"
    origin.meanings |= {fold(match[0]): _CODES[match[1].upper()] for match in channels}
    return True
