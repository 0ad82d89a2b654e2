"""What is known of a file's rows: provider, place, clock and conventions."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import Any
from zoneinfo import ZoneInfo

from pvtherm.case.schema.weather import Stamps
from pvtherm.weather.date_parser import ZONES
from pvtherm.weather.sheet import Sheet
from pvtherm.weather.units import fold

NUMBER = r"[-+]?\d+(?:[.,]\d+)?"
_BOUNDS = {"latitude": (-90, 90), "longitude": (-180, 360), "altitude": (-500, 7000)}


@dataclass
class Origin:
    """The facts that come with a file. The defaults are those of a plain table."""

    format: str = "CSV"
    stamps: Stamps | None = None
    offset: float = 0.0  # s from an instant's stamp to the moment of its irradiance
    zone: float | str | None = None
    latitude: float | None = None
    longitude: float | None = None
    altitude: float | None = None
    wind_height: float | None = None
    date_order: str = ""
    interval: float | None = None  # s that a sum covers, however far apart the rows are
    plane: tuple[float, float | None] | None = None  # tilt and azimuth of in-plane irradiance
    plane_warning: str = ""  # given if the file's in-plane irradiance is used
    likely_zone: float | None = None  # these three are guesses, which the user is told of
    likely_wind_height: float = 10.0
    likely_units: dict[str, str] = field(default_factory=dict)  # by quantity
    several_tables: bool = False  # whether the same header may begin another table
    facts: dict[str, str] = field(default_factory=dict)  # the heading's values, by folded key
    legend: dict[str, str] = field(default_factory=dict)  # what it says of a column, by name
    no_data: dict[str, list[float]] = field(default_factory=dict)  # by name, or "" for all
    meanings: dict[str, str] = field(default_factory=dict)  # by a pattern for a folded name
    warnings: list[str] = field(default_factory=list)

    def imply(self, provider: str, **conventions: Any) -> None:
        """Name the provider, and take those of its conventions that the file has not stated."""
        self.format = provider
        for name, value in conventions.items():
            if getattr(self, name) in (None, ""):
                setattr(self, name, value)

    def fact(self, pattern: str) -> str:
        """The value of the first of the `facts` whose key matches, or nothing."""
        return next((value for key, value in self.facts.items() if re.fullmatch(pattern, key)), "")

    def ordered_for_a_tilt(self, sheet: Sheet, start: str) -> None:
        """Warn of a column, by the start of its folded name, whose plane the file leaves out."""
        if name := next((name for name in sheet.names if fold(name).startswith(start)), None):
            self.plane_warning = (
                f'"{name}" is for the tilt that the file was ordered with. To follow the mounting '
                'instead, set weather.columns.poa_global = "".'
            )


def locate_site(origin: Origin, **texts: str) -> None:
    """Set latitude, longitude and altitude from their texts, where these make sense."""
    for name, text in texts.items():
        value, (low, high) = number(text), _BOUNDS[name]
        if value is None or not low <= value <= high:
            continue
        if name == "altitude":
            value *= 0.3048 if re.search(r"ft|feet", text) else 1
        else:
            minutes = re.findall(r"[°'\u2032]\s*(\d+(?:\.\d+)?)\s*['\"\u2032\u2033]?", text)
            parts = sum(float(part) / 60**power for power, part in enumerate(minutes, 1))
            negative = "-" in text[:2] or re.search(r"(?i)(?<![a-z])([sw]|south|west)\b", text)
            value = (abs(value) + parts) * (-1 if negative else 1)
            value = value - 360 if value > 180 else value
        setattr(origin, name, value)


def number(text: str) -> float | None:
    """The first number in a text."""
    match = re.search(NUMBER, text)
    return float(match[0].replace(",", ".")) if match else None


def parse_zone(text: str) -> float | str | None:
    """A zone from "-7", "UTC+05:30", "MST" or "Europe/Berlin"."""
    text = text.strip()
    match = re.fullmatch(rf"(?i)(?:utc|gmt)? ?({NUMBER})(?::(\d\d))? ?h?", text)
    if match:
        minutes = int(match[2] or 0) * (-1 if match[1].startswith("-") else 1)
        hours = float(match[1].replace(",", ".")) + minutes / 60
        return hours if -12 <= hours <= 14 else None
    if text.lower() in ZONES:
        return float(ZONES[text.lower()])
    try:
        return ZoneInfo(text).key if "/" in text else None
    except (KeyError, ValueError, OSError):
        return None


def zone_in_heading(heading: str) -> float | str | None:
    """The zone in the name of a time column, such as "time(UTC)" or "Time, GMT-07:00"."""
    if re.search(r"(?i)(?:utc|gmt) (?!0?0:00)\d\d?:\d\d", heading):  # an offset without its sign
        return None
    pattern = r"(?i)(?:utc|gmt) ?[-+]\d\d?(?::\d\d|\.\d+)?|[a-z]+/[a-z_]+"
    candidates = [*re.findall(pattern, heading), *re.split(r"[\W_]+", heading)]
    zones = (parse_zone(text) for text in candidates if len(text) > 2 and not text.isdigit())
    zone = next((zone for zone in zones if zone is not None), None)
    return 0.0 if zone is None and fold(heading).endswith("utc") else zone
