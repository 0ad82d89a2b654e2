"""What any file states of itself: above its table, or in a column that has one value."""

from __future__ import annotations

import re
from itertools import pairwise

from pvtherm.case.schema.weather import Stamps
from pvtherm.weather.origin import NUMBER, Origin, locate_site, number, parse_zone
from pvtherm.weather.sheet import Sheet
from pvtherm.weather.units import fold

_SITE = {
    "latitude": "(site|station)?(lat|latitude)|breitengrad",
    "longitude": "(site|station)?(lon|lng|long|longitude)|langengrad",
    "altitude": "(site|station)?(elev|elevation|altitude|alt)",
}
_ZONE = "tz|timezone|utcoffset|timereference"
_ZONE_IN_WORDS = (
    r"(?i)\b(?:time ?(?:reference|zone)|time(?:s|stamps?)?(?: are| is)?(?: given)? in)\W+"
    r"((?:utc|gmt)(?: ?[-+]\d\d?(?:[:.]\d+)?)?)"
)
_STAMPS: dict[Stamps, str] = {
    "start": "start|beginning",
    "middle": "cent(?:er|re)|middle",
    "end": "end",
}
_OF_INTERVAL = r" of (?:the |each )?(?:averaging |time |measur\w+ )?(?:interval|period|hour)"
_NO_DATA = re.compile(
    r"(?i)\b(?:no[ _-]?data|missing|fill|invalid)(?:[ _]data)?"
    r"(?:[ _]?(?:values?|codes?|flags?)[^\d\n-]{0,20}|[^\d\n-]{0,20}(?=-))(-?\d+(?:\.\d+)?)"
)
_LEAST_CODE = 99  # small numbers beside such words are the values of a flag
_BRACKETS = r"\(.*?\)|\[.*?\]"


def stated(sheet: Sheet, container: str) -> Origin:
    """The place, clock, plane and codes that a table states. `container` is its kind of file."""
    origin = Origin(container, facts=_in_columns(sheet) | _facts(sheet.above))
    heading = sheet.heading
    locate_site(origin, **{name: origin.fact(pattern) for name, pattern in _SITE.items()})
    in_words = re.search(_ZONE_IN_WORDS, heading)
    origin.zone = parse_zone(in_words[1] if in_words else origin.fact(_ZONE))
    said = [
        key for key, x in _STAMPS.items() if re.search(rf"(?i)\b(?:{x}){_OF_INTERVAL}", heading)
    ]
    origin.stamps = said[0] if len(said) == 1 else None
    for line in heading.split("\n"):
        entry = re.match(r"[#\s]*(.+?)\s*(?: - |[=:])\s*(.+)", line)
        name = entry[1] if entry and entry[1] in sheet.names else ""
        if entry and name:
            origin.legend[name] = entry[2]
        if codes := [x for x in map(float, _NO_DATA.findall(line)) if not 0 <= x < _LEAST_CODE]:
            origin.no_data.setdefault(name, []).extend(codes)
    origin.plane = _plane(origin)
    if {"mm", "dd"} <= sheet.folded:
        origin.meanings.update(mm="month", dd="day")  # alone, DD is the wind's direction
    return origin


def _facts(rows: list[list[str]]) -> dict[str, str]:
    """The keys and values above a table: a row of each, a pair in one row, or within a line."""
    pairs: list[tuple[str, str]] = []
    for keys, values in pairwise(rows):
        names = list(map(_key, keys))
        if all(any(re.fullmatch(_SITE[part], n) for n in names) for part in list(_SITE)[:2]):
            pairs += zip(keys, values, strict=False)
    lines = ["\t".join(row)[:2000] for row in rows]
    found = (
        re.match(rf"[#\s]*((?:{_BRACKETS}|[^:=\t])+)[:=\t]+(.*)", line[:300]) for line in lines
    )
    pairs += [(pair[1], pair[2].strip()) for pair in found if pair]
    for line in lines:
        if both := re.search(rf"(?i)\blat\w*\W+lo?ng?\w*\W*?({NUMBER})[,;\s]+({NUMBER})", line):
            pairs += [("lat", both[1]), ("lon", both[2])]
        bare = re.sub(_BRACKETS, "", line)
        pairs += re.findall(rf"(?i)\b(lat|lon)[a-z]*[:= ]+({NUMBER}[° ]*[NSEW]?\b)", bare)
    facts: dict[str, str] = {}
    for key, value in pairs:
        facts.setdefault(_key(key), _signed(key, value))
    return facts


def _key(text: str) -> str:
    return fold(re.sub(rf"(?i){_BRACKETS}|\b(north|south|east|west|[nsew])$", "", text.strip()))


def _signed(key: str, value: str) -> str:
    """A coordinate whose key counts it to the west or south, as in "Long (deg W)", turned round."""
    turned = re.match(r"(?i)\W*(lat|lon).*\b([sw]|south|west)\b", key)
    explained = re.search(r"(?i)\b([ne]|north|east)\b|-|neg", key)
    if turned and not explained and re.fullmatch(NUMBER, value):
        return str(-(number(value) or 0.0))
    return value


def _in_columns(sheet: Sheet) -> dict[str, str]:
    """The place and zone, where a column repeats them on every row."""
    wanted, facts = "|".join([*_SITE.values(), _ZONE]), {}
    for position, name in enumerate(sheet.names):
        if re.fullmatch(wanted, _key(name)):
            values = sheet.cells[position].dropna().unique()
            if len(values) == 1:
                facts[_key(name)] = _signed(name, str(values[0]))
    return facts


def _plane(origin: Origin) -> tuple[float, float | None] | None:
    """From the heading's keys, or from what the legend says of a column."""
    angles = []
    for word in ("tilt|inclination", "azimuth"):
        inline = re.search(rf"(?i)\b(?:{word})[:= ]+({NUMBER})", "\n".join(origin.legend.values()))
        keyed = origin.fact(f"(array|plane|panel|module|surface)?({word})(angle)?")
        angles.append(number(inline[1] if inline else keyed))
    return None if angles[0] is None else (angles[0], angles[1])
