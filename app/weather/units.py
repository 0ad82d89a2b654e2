"""Units as files spell them, and their conversion to W/m2, degrees Celsius and m/s."""

from __future__ import annotations

import re
import unicodedata
from typing import NamedTuple

from pvtherm.solvers.constants import ZERO_CELSIUS


class Unit(NamedTuple):
    """A value becomes `scale * value + shift`. An energy is then divided by its interval, s."""

    symbol: str
    spelling: str  # a pattern for the folded text
    scale: float = 1.0
    shift: float = 0.0
    energy: bool = False


_PER_M2 = "(per)?(m2?|sqm|met(er|re)s?(2|squared?)|squaremet(er|re))"
_DEGREES = "(o|deg|degrees?|grad|graden)?"

IRRADIANCE = (
    Unit("W/m2", f"(w|watts?)({_PER_M2})?"),
    Unit("kW/m2", f"(kw|kilowatts?)({_PER_M2})?", 1e3),
    Unit("Wh/m2", f"wh({_PER_M2})?", 3600, energy=True),
    Unit("kWh/m2", f"kwh(r)?({_PER_M2})?", 3.6e6, energy=True),
    Unit("J/m2", f"(j|joules?){_PER_M2}", energy=True),
    Unit("kJ/m2", f"kj({_PER_M2})?", 1e3, energy=True),
    Unit("MJ/m2", f"mj({_PER_M2})?", 1e6, energy=True),
    Unit("J/cm2", "jcm2?", 1e4, energy=True),
    Unit("MJ/m2/h", "mj(m2)?hr?", 1e6 / 3600),
    Unit("kJ/m2/h", "kj(m2hr?|hr?m2)", 1e3 / 3600),
    Unit("mW/cm2", "mwcm2?", 10),
    Unit("Btu/h/ft2", "btu(hr?ft2|ft2hr?)", 3.154591),
)
TEMPERATURE = (
    Unit("C", f"{_DEGREES}(c|celsius|centigrade)|deg|degrees?"),
    Unit("F", f"{_DEGREES}(f|fahrenheit)", 5 / 9, -160 / 9),
    Unit("K", f"{_DEGREES}(k|kelvin)", 1, -ZERO_CELSIUS),
    Unit("0.1 C", f"01{_DEGREES}(c|celsius)", 0.1),
)
SPEED = (
    Unit("m/s", "ms1?|mps|msec|met(er|re)s?(per)?sec(ond)?"),
    Unit("km/h", "kmhr?1?|km?ph|kilomet(er|re)s?(per)?hour", 1 / 3.6),
    Unit("mph", "mph|mihr?|miles?(per)?h(ou)?r?", 0.44704),
    Unit("knots", "kn|kts?|knots?", 1852 / 3600),
    Unit("ft/s", "fts|fps", 0.3048),
    Unit("0.1 m/s", "01ms", 0.1),
)
ANGLE = (
    Unit("degrees", "o|ø|deg|degrees?|grad|grados|degn"),
    Unit("radians", "rad|radians?", 57.29578),
    Unit("8 sectors", "8(sectors|points)", 45),
    Unit("16 sectors", "16(sectors|points)", 22.5),
    Unit("36 sectors", "36(sectors|points)|tensofdegrees", 10),
)
FRACTION = (Unit("fraction", "fraction|unitless|dimensionless|1"), Unit("%", "pct|percent", 0.01))
PERCENT = (Unit("%", "pct(rh)?|percent"), Unit("fraction", "fraction|1", 100))
DURATION = (
    Unit("h", "h|hrs?|hours?", 3600),
    Unit("min", "mins?|minutes?", 60),
    Unit("s", "s|secs?|seconds?"),
    Unit("days", "d|days?", 86400),
)

_UNITS = {
    "temp_air": TEMPERATURE,
    "temp_module": TEMPERATURE,
    "temp_dew": TEMPERATURE,
    "wind_speed": SPEED,
    "wind_u": SPEED,
    "wind_v": SPEED,
    "wind_direction": ANGLE,
    "albedo": FRACTION,
    "relative_humidity": PERCENT,
    "time": DURATION,
}


def words(text: str) -> list[str]:
    """The runs of letters and digits in a text, in lower case and without accents."""
    plain = unicodedata.normalize("NFKD", text.replace("%", " pct ")).casefold()
    return re.findall(r"[^\W_]+", "".join(c for c in plain if not unicodedata.combining(c)))


def fold(text: str) -> str:
    """A text without case, accents, spaces or punctuation: "W/m²" gives "wm2"."""
    return "".join(words(text))


def units_of(quantity: str) -> tuple[Unit, ...]:
    """The units that a quantity may come in. The first is the default."""
    return _UNITS.get(quantity, IRRADIANCE)


def find_unit(text: str, units: tuple[Unit, ...]) -> Unit | None:
    """The unit that a text spells. What a wrong code page makes of ° and ² is passed over."""
    spellings = {fold(text), fold(text.replace("²", "2").encode("ascii", "ignore").decode())}
    return next((u for u in units if any(re.fullmatch(u.spelling, s) for s in spellings)), None)
