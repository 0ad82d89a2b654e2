"""What a file's format and heading say about its rows: provider, place, clock and conventions."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from itertools import pairwise
from zoneinfo import ZoneInfo

from pvtherm.case.schema.weather import Stamps
from pvtherm.weather.date_parser import ZONES
from pvtherm.weather.sheet import Sheet
from pvtherm.weather.units import fold

_NUMBER = r"[-+]?\d+(?:[.,]\d+)?"
_KEYS = {
    "latitude": "lat|latitude|breitengrad",
    "longitude": "lon|lng|long|longitude|langengrad",
    "altitude": "elev|elevation|altitude|alt|siteelevation",
    "zone": "tz|timezone|utcoffset",
}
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
    plane: tuple[float, float] | None = None
    plane_warning: str = ""  # given if the file's in-plane irradiance is used
    meanings: dict[str, str] = field(default_factory=dict)  # by the start of a folded name
    warnings: list[str] = field(default_factory=list)


def describe(sheet: Sheet, container: str) -> Origin:
    """Recognise the provider of a table. `container` names its kind: CSV, JSON or xlsx."""
    facts = _facts(sheet.above)
    origin = Origin(container, zone=parse_zone(_fact(facts, _KEYS["zone"])))
    locate_site(origin, **{name: _fact(facts, _KEYS[name]) for name in _BOUNDS})
    if {"mm", "dd"} <= _names(sheet):
        origin.meanings.update(mm="month", dd="day")  # alone, DD is the wind's direction
    for provider in (_toa5, _tmy3, _nasa_power, _pvgis, _open_meteo, _sam, _solcast, _meteonorm):
        if provider(origin, sheet, facts):
            break
    return origin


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
            value -= 360 * (value > 180)
        setattr(origin, name, value)


def number(text: str) -> float | None:
    """The first number in a text."""
    match = re.search(_NUMBER, text)
    return float(match[0].replace(",", ".")) if match else None


def parse_zone(text: str) -> float | str | None:
    """A zone from "-7", "UTC+05:30", "MST" or "Europe/Berlin"."""
    text = text.strip()
    match = re.fullmatch(rf"(?i)(?:utc|gmt)? ?({_NUMBER})(?::(\d\d))? ?h?", text)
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
    pattern = r"(?i)(?:utc|gmt) ?[-+]\d\d?(?::\d\d|\.\d+)?|[a-z]+/[a-z_]+"
    candidates = [*re.findall(pattern, heading), *re.split(r"[\W_]+", heading)]
    zones = (parse_zone(text) for text in candidates if len(text) > 2 and not text.isdigit())
    zone = next((zone for zone in zones if zone is not None), None)
    return 0.0 if zone is None and fold(heading).endswith("utc") else zone


def _facts(rows: list[list[str]]) -> dict[str, str]:
    """The keys and values above a table: a row of each, or a key and its value in one row."""
    facts: dict[str, str] = {}
    for keys, values in pairwise(rows):
        names = [fold(re.sub(r"\(.*?\)", "", key)) for key in keys]
        if all(any(re.fullmatch(_KEYS[part], n) for n in names) for part in list(_KEYS)[:2]):
            facts.update(zip(names, values, strict=False))
    for row in rows:
        line = re.sub(r"\(.*?\)|\[.*?\]", "", "\t".join(row)[:2000])
        pair = re.match(r"[#\s]*([^:=\t]+)[:=\t]+(.*)", line)
        for key, value in re.findall(
            rf"(?i)\b(lat|lon)[a-z]*[:= ]+({_NUMBER}[° ]*[NSEW]?\b)", line
        ):
            if not pair or not fold(pair[1]).startswith(key.lower()):
                facts.setdefault(key.lower(), value)
        if pair:
            facts.setdefault(fold(pair[1]), pair[2].strip())
    return facts


def _fact(facts: dict[str, str], pattern: str) -> str:
    return next((value for key, value in facts.items() if re.fullmatch(pattern, key)), "")


def _names(sheet: Sheet) -> set[str]:
    return {fold(name) for name in sheet.names}


def _heading(sheet: Sheet) -> str:
    return "\n".join(" ".join(row) for row in sheet.above)


def _toa5(origin: Origin, sheet: Sheet, facts: dict[str, str]) -> bool:
    """Campbell loggers stamp a record when its interval ends."""
    if not any(fold(row[0]) == "toa5" for row in sheet.above):
        return False
    averaged = any(
        fold(cell).endswith("avg") for row in (sheet.names, *sheet.below) for cell in row
    )
    origin.format, origin.stamps = "Campbell TOA5", "end" if averaged else "instant"
    origin.meanings["paneltemp"] = ""  # the logger's own wiring panel
    return True


def _tmy3(origin: Origin, sheet: Sheet, facts: dict[str, str]) -> bool:
    """TMY3 and SolarAnywhere begin: station, name, state, zone, latitude, longitude, altitude."""
    site = next((row for row in sheet.above if len(row) >= 7), None)
    if site is None or not _names(sheet) & {"datemmddyyyy", "observationtimelst"}:
        return False
    origin.format = "TMY3" if "datemmddyyyy" in _names(sheet) else "SolarAnywhere"
    origin.zone, origin.date_order, origin.wind_height = parse_zone(site[3]), "mdy", 10.0
    locate_site(origin, latitude=site[4], longitude=site[5], altitude=site[6])
    method = re.search(r"(?i)averaging method: (\w+)", _heading(sheet))
    methods: dict[str, Stamps] = {"middle": "middle", "beginning": "start", "start": "start"}
    origin.stamps = methods.get(method[1].lower(), "end") if method else "end"
    return True


def _nasa_power(origin: Origin, sheet: Sheet, facts: dict[str, str]) -> bool:
    """POWER stamps the start of the hour, in UTC or in the zone of the nearest 15th meridian."""
    heading = _heading(sheet)
    if "nasa/power" not in heading.lower() and "allskysfcswdwn" not in _names(sheet):
        return False
    origin.format, origin.stamps = "NASA POWER", "start"
    if altitude := re.search(rf"(?i)= *({_NUMBER}) *meters", heading):
        locate_site(origin, altitude=altitude[1])
    if re.search(r"\bUTC\b", heading):
        origin.zone = 0.0
    elif origin.longitude is not None:
        origin.zone = float(round(origin.longitude / 15))
    for position, name in enumerate(sheet.names):
        if unit := re.search(rf"(?im)^{re.escape(name)} .*\((.+?)\) *$", heading):
            sheet.units[position] = unit[1]
    return True


def _pvgis(origin: Origin, sheet: Sheet, facts: dict[str, str]) -> bool:
    """PVGIS gives instants in UTC. Its hourly series are in a plane, with south at azimuth 0."""
    names = _names(sheet)
    if "t2m" not in names or not names & {"gh", "gi", "gbi"}:
        return False
    origin.format, origin.stamps, origin.zone = f"PVGIS {origin.format}", "instant", 0.0
    origin.offset = 3600 * (number(_fact(facts, "irradiancetimeoffset")) or 0)
    tilt, azimuth = number(_fact(facts, "slope")), number(_fact(facts, "azimuth"))
    tracking = re.search(r"(?i)(two|vertical|inclined).axis", _heading(sheet))
    if "gh" in names:
        return True
    if tracking or ("slope" in facts and (tilt is None or azimuth is None)):
        origin.warnings.append("The irradiance is that on a tracker, but the panel is fixed.")
    elif tilt == 0:
        origin.meanings.update(gi="ghi", gbi="bhi", gdi="dhi", gri="")
    elif tilt is not None and azimuth is not None:
        origin.plane = tilt, (azimuth + 180) % 360
    return True


def _open_meteo(origin: Origin, sheet: Sheet, facts: dict[str, str]) -> bool:
    """Open-Meteo averages radiation over the preceding step, and keeps one offset throughout."""
    seconds = number(facts.get("utcoffsetseconds", ""))
    if seconds is None and not any(n.startswith("shortwaveradiation") for n in _names(sheet)):
        return False
    radiation = [name for name in _names(sheet) if re.search("radiation|irradiance", name)]
    origin.format = "Open-Meteo"
    origin.stamps = "instant" if all("instant" in name for name in radiation) else "end"
    origin.zone = None if seconds is None else parse_zone(str(seconds / 3600))
    origin.meanings["directradiation"] = "bhi"
    _warn_if_tilted(origin, sheet, "globaltilted")
    return True


def _sam(origin: Origin, sheet: Sheet, facts: dict[str, str]) -> bool:
    """SAM's rows are the hours that they begin, or instants where they have a minute."""
    keyed = any(len(row) > 3 and re.search(r"(?i)\blat", " ".join(row)) for row in sheet.above)
    if not keyed or origin.zone is None or not {"month", "day", "hour"} <= _names(sheet):
        return False
    nsrdb = "nsrdb" in facts.get("source", "").lower()
    origin.format, origin.wind_height = ("NSRDB", 2.0) if nsrdb else ("SAM CSV", 10.0)
    origin.stamps = "instant" if "minute" in _names(sheet) else "start"
    for position, name in enumerate(sheet.names):
        stated = facts.get(f"{fold(name)}units", "")
        sheet.units[position] = sheet.units[position] or stated.replace("N/A", "")
    return True


def _solcast(origin: Origin, sheet: Sheet, facts: dict[str, str]) -> bool:
    if not {"periodend", "period"} <= _names(sheet):
        return False
    origin.format = "Solcast"
    _warn_if_tilted(origin, sheet, "gti")
    return True


def _meteonorm(origin: Origin, sheet: Sheet, facts: dict[str, str]) -> bool:
    if not _names(sheet) & {"ggh", "ggk"}:
        return False
    origin.format, origin.stamps, origin.wind_height = "Meteonorm", "end", 10.0
    _warn_if_tilted(origin, sheet, "ggk")
    return True


def _warn_if_tilted(origin: Origin, sheet: Sheet, start: str) -> None:
    """These providers do not record the plane that their tilted irradiance was ordered for."""
    if name := next((name for name in sheet.names if fold(name).startswith(start)), None):
        origin.plane_warning = (
            f'"{name}" is for the tilt that the file was ordered with. To follow the mounting '
            'instead, set weather.columns.poa_global = "".'
        )
