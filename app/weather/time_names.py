"""The names of the columns that hold a time, or a part of one."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from pvtherm.weather.name_parts import BRACKETS
from pvtherm.weather.units import DURATION, find_unit, fold, words

_ZONE = "(utc|gmt|z|local|lst|[ecmp][sd]t|ces?t)"
_NAMES = {  # patterns for a folded name; where two columns hold one part, the earlier pattern wins
    "time": (
        "time",
        f"{_ZONE}?(date(and)?time|time(stamp)?|(observation|valid|collect)time|measuredon){_ZONE}?",
        "periodend|endtime|intervalend|timeend|hourending",
        "periodstart|starttime|intervalstart|timestart|hourbeginning",
        "timeofday|clock(time)?|hhmm|elapsed(time)?|unix(time)?|epoch|dt(iso)?"
        f"|zeit(stempel|punkt)?|uhrzeit|datum(uhr)?zeit|fechay?hora|dateheure|horodatage|{_ZONE}",
    ),
    "date": (f"{_ZONE}?date{_ZONE}?|datum|fecha|data|yyyymmdd",),
    "year": ("year|yr|yyyy|y|jahr|ano|annee",),
    "month": ("month|mon?|m|monat|mes|mois",),
    "day": ("day|dayofmonth|dm?|tag|dia|jour", "dy"),
    "day_of_year": ("doy|dayofyear|julianday",),
    "hour": (f"(hours?|hr|hh|h|hourofday|stunde|hora|heure|ora){_ZONE}?", "hy|hourofyear|hoy"),
    "minute": ("minutes?|min|mi|mn",),
    "second": ("second|sec",),
}
_PATTERNS = [
    (part, rank, re.compile(pattern))
    for part, patterns in _NAMES.items()
    for rank, pattern in enumerate(patterns)
]
_FILLER = re.compile(r"avg|average|mean|smp|instant|hourly|at|the|in|\d{1,2}")


class TimeName(NamedTuple):
    """The part of a time that a heading names, with its unit or format."""

    part: str
    rank: int
    unit: str


def time_part(name: str, unit_row: str) -> TimeName | None:
    """What a heading holds, if it is a time or a part of one."""
    unit = unit_row or "".join(BRACKETS.findall(name)[-1:])
    if fold(BRACKETS.sub("", name)) == "t" and find_unit(unit, DURATION):
        return TimeName("time", len(_NAMES["time"]), unit)
    for stem, ending in _readings(name):
        for part, rank, pattern in _PATTERNS:
            if pattern.fullmatch(stem) and (part == "time" or not ending):
                return TimeName(part, rank, ending or unit)
    return None


def _readings(name: str) -> Iterator[tuple[str, str]]:
    """The ways to read a heading as a stem and a unit of time, the most literal first."""
    for text in (name, BRACKETS.sub(" ", name)):
        kept = [word for word in words(text) if not _FILLER.fullmatch(word)]
        yield re.sub(r"(?<=[a-z]{3})\d$", "", "".join(kept)), ""
        if kept and find_unit(kept[-1], DURATION):
            yield "".join(kept[:-1]), kept[-1]
