"""Which column holds which quantity, from the names that providers, loggers and people use."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import get_args

from pvtherm.case.schema.weather import TimePart, Weather
from pvtherm.errors import InputError
from pvtherm.weather.units import ANGLE, IRRADIANCE, find_unit, fold, units_of, words

TIME_PARTS: tuple[str, ...] = get_args(TimePart)

_SUN = "(solar|sun|sol)?(irradiance|irradiation|radiation|insolation|irrad|irr|rad)"
_PLANE = "(poa|planeofarray|inplane|plane|tilted|tilt|inclined|incident|module|panel)"
_TEMP = "(temperature|temperatura|temperatur|temp|tmp|t)"
_AIR = "(air|ambient|amb|outdoor|outside|out|external|exterior|ext|drybulb|ambiente|aire|luft)"
_MODULE = "(module|modul|mod|panel|pv|pvmodule|backofmodule|moduleback|backsheet|back|bom)"
_ZONE = "(utc|gmt|z|local|lst|[ecmp][sd]t|ces?t)"

# Patterns for a name without its case, punctuation, unit, height and statistic. Where two columns
# hold one quantity, the earlier pattern wins.
_NAMES = {
    "time": (
        "time",
        f"{_ZONE}?(date(and)?time|time(stamp)?|observationtime|validtime|measuredon){_ZONE}?",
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
    "poa_global": (
        "poaglobal",
        f"(global|total|g)?{_PLANE}(global|total)?({_SUN})?|(global)?{_SUN}(on|in)?{_PLANE}"
        "|gti(fixedtilt)?|gpi|gi|gt|g?gk|globinc",
        f"{_SUN}|g|solar|sun|(ein|sonnenein)?strahlung|irradiancia|irraggiamento|ensoleillement",
    ),
    "poa_direct": ("poa(direct|beam)|gbi",),
    "poa_sky_diffuse": ("poaskydiffuse|gdi",),
    "poa_ground_diffuse": ("poagrounddiffuse|gri",),
    "ghi": (
        f"ghi({_SUN})?|g?gh|globhor|allskysfcswdwn|(global|total)hor(izontal|iz)?({_SUN})?",
        f"(global|horizontal|shortwave)({_SUN})?|globalstrahlung|radiacionglobal|ssrd|swdown"
        "|swgdn|swin|dwsolar",
        "solarrad(iation)?|slr(k?w|[km]j)?|srad|radiacionsolar",
    ),
    "dni": (
        f"dni|bni|g?bn|gbn|dn|beamnor|allskysfcswdni|(direct|beam)normal({_SUN})?",
        f"(direct|beam)({_SUN})?",
    ),
    "dhi": (
        f"dhi|dif|g?dh|gdh|df|diffhor|allskysfcswdiff|diffusehor(izontal|iz)?({_SUN})?",
        f"diffuse({_SUN})?|diffusstrahlung",
    ),
    "bhi": (f"bhi|ebh|g?bh|gbh|beamhor|(direct|beam)horizontal({_SUN})?",),
    "temp_air": (
        "tempair",
        f"{_AIR}{{1,2}}{_TEMP}|{_TEMP}(de|del|of)?{_AIR}{{1,2}}|drybulb|tdry|tdb|dbt|ta|airt[cf]"
        "|ambient|(aussen|umgebungs)temperatur",
        f"{_TEMP}|air|t2m",
    ),
    "temp_module": (
        "tempmodule(measured)?",
        f"(measured)?({_MODULE}(surface)?{_TEMP}|{_TEMP}{_MODULE})(measured)?",
    ),
    "temp_dew": (f"{_TEMP}?dew(point)?{_TEMP}?|td|t2mdew|d2m",),
    "relative_humidity": ("rh|rhum|rel(ative)?hum(idity)?|humidity",),
    "wind_speed": (
        "windspeed",
        "w(i?nd)?(spd|speed|vel(ocity)?)|ws|ff|vw(ind)?|windgeschwindigkeit"
        "|velocidad(del?)?viento|vitesse(du)?vent",
        "wind|viento|vento?",
    ),
    "wind_direction": ("winddirection", "w(i?nd)?(dir(ection)?|bearing|deg)|wd|dd|windrichtung"),
    "wind_u": ("windu|u(10|100)m?|10u|ucomponentofwind|eastwardwind|ugrd",),
    "wind_v": ("windv|v(10|100)m?|10v|vcomponentofwind|northwardwind|vgrd",),
    "ir_down": (
        "irdown|irh|allskysfclwdwn|lwd(own)?|lwin|lin|strd|dwir"
        "|(sky|horizontal|down(welling|ward)?)(infrared|ir|longwave)(radiation)?(intensity)?"
        "|longwave(down|in)",
    ),
    "albedo": ("(surface|ground)?alb(edo)?(daily)?|allskysrfalb",),
}
# Failing those, a word in the name and a unit of the right kind. Whatever is found so is a guess.
_WORDS = {
    "poa_global": (r"\b(poa|gti|plane of array|in plane)\b", IRRADIANCE),
    "ghi": (r"\b(ghi|global)\b(?!.*\b(tilt|south|north|east|west|normal|uv))", IRRADIANCE),
    "temp_air": (r"\b(dry bulb|ambient|air)\b", units_of("temp_air")),
    "wind_speed": (r"\bwind\b", units_of("wind_speed")),
}
_UNSPECIFIC = 2  # rank of the names of irradiance that do not say which plane is meant
_PATTERNS = [(q, rank, re.compile(p)) for q, ps in _NAMES.items() for rank, p in enumerate(ps)]

_UNIT_IN_NAME = {"airtf": "F", "slrkw": "kW/m2", "slrkj": "kJ/m2", "slrmj": "MJ/m2"}
_FILLER = re.compile(r"avg|ave|average|mean|smp|tot|wv[ct]|d1|instant|hourly|at|the|\d{1,2}")
_OTHER_STATISTIC = re.compile(r"max(imum)?|min(imum)?|std(ev)?|sd|gusts?|flag|qc|clear(sky)?")
_BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
_HEIGHT = re.compile(r"(?<![\d.])(\d{1,3}(?:\.\d+)?) ?(m|ft)(?![a-z\d/])(?![ _.]?s\b)", re.I)
_LONGEST_NAME = 120


@dataclass(frozen=True)
class Column:
    """A column's place and name, with the unit and the height (m) that its heading states."""

    position: int
    name: str
    unit: str = ""
    height: float | None = None
    rank: int = 0


def quantity_of(name: str) -> str:
    """What a heading names by itself, or ""."""
    return _recognise(name, "")[0]


def count_known(cells: Sequence[str], options: Weather) -> int:
    """How many different quantities a row names, to tell a header from the rows around it."""
    mapped = {fold(name): quantity for quantity, name in options.columns.items() if name}
    found = {mapped.get(fold(cell)) or quantity_of(cell) for cell in cells if cell}
    return len(found - {""})


def assign(
    names: Sequence[str],
    units: Sequence[str],
    options: Weather,
    meanings: Mapping[str, str],
    legend: Mapping[str, str],
) -> tuple[dict[str, Column], list[str]]:
    """The column of each quantity, and warnings about those that were in doubt.

    `meanings` holds patterns for the folded names that mean something else in this format; "" is
    nothing. The `legend` may give a column's meaning, unit and height.
    """
    chosen: dict[str, Column] = {
        quantity: _mapped(quantity, name, names, units, f"weather.columns.{quantity}")
        for quantity, name in options.columns.items()
        if name
    }
    taken = {column.position for column in chosen.values()}
    rivals: dict[str, list[Column]] = {}
    for position, (name, unit) in enumerate(zip(names, units, strict=True)):
        quantity, column = _recognise(name, unit)
        if position == 0 and fold(name) == "t":
            quantity = "time"
        quantity = quantity or quantity_of(re.split(r"[(\[,;]", legend.get(name, ""))[0])
        meant = [own for pattern, own in meanings.items() if re.fullmatch(pattern, fold(name))]
        if meant:
            quantity, column = meant[0], replace(column, rank=0)
        if quantity and quantity not in options.columns and position not in taken:
            rivals.setdefault(quantity, []).append(replace(column, position=position))
    if "ghi" in chosen or "dni" in chosen:
        rivals.pop("poa_global", None)
    warnings = []
    for quantity, columns in rivals.items():
        first, *others = sorted(columns, key=lambda column: _preference(quantity, column))
        chosen[quantity] = first
        tied = others and _preference(quantity, others[0]) == _preference(quantity, first)
        if tied and quantity not in TIME_PARTS:
            warnings.append(
                f'"{first.name}" is used for {quantity}, not "{others[0].name}". '
                f"Set weather.columns.{quantity} to choose."
            )
    warnings += _by_words(chosen, names, units, options) + _settle_plane(chosen)
    return {
        q: _with_legend(q, own, legend.get(own.name, "")) for q, own in chosen.items()
    }, warnings


def _with_legend(quantity: str, column: Column, entry: str) -> Column:
    stated = (text.removeprefix("in ") for text in _BRACKETS.findall(entry))
    unit = next((text for text in stated if find_unit(text, units_of(quantity))), "")
    return replace(column, unit=column.unit or unit, height=column.height or _height(entry))


def _by_words(
    chosen: dict[str, Column], names: Sequence[str], units: Sequence[str], options: Weather
) -> list[str]:
    """Add what is needed and still lacking, where just one column may be it."""
    sunlit = bool(chosen.keys() & {"poa_global", "ghi", "dhi", "poa_direct"})
    needless = {"poa_global", "ghi"} if sunlit else set()
    needless |= {"wind_speed"} if "wind_u" in chosen or options.wind_speed is not None else set()
    warnings = []
    for quantity, (word, kind) in _WORDS.items():
        taken = {column.position for column in chosen.values()}
        found = [
            Column(position, name, unit or _bracketed(name), _height(name))
            for position, (name, unit) in enumerate(zip(names, units, strict=True))
            if position not in taken
            and re.search(word, " ".join(words(name)))
            and not any(map(_OTHER_STATISTIC.fullmatch, words(name)))
            and find_unit(unit or _bracketed(name), kind)
        ]
        if len(found) == 1 and quantity not in {*chosen, *needless, *options.columns}:
            chosen[quantity] = found[0]
            warnings.append(
                f'"{found[0].name}" is taken for {quantity}. Set weather.columns.{quantity} to '
                "confirm that, or to choose another."
            )
    return warnings


def prototypes(
    wanted: Mapping[str, str], names: Sequence[str], units: Sequence[str]
) -> dict[str, Column]:
    """The column that each design names for its measurements, as the quantity NAME.temp_module."""
    return {
        f"{design}.temp_module": _mapped(
            "temp_module", name, names, units, f"cooling.{design}.measured"
        )
        for design, name in wanted.items()
    }


def _settle_plane(chosen: dict[str, Column]) -> list[str]:
    """Take a bare "irradiance" as in-plane, unless the file has better."""
    column = chosen.get("poa_global")
    if column is None or column.rank < _UNSPECIFIC:
        return []
    if "ghi" in chosen or {"dni", "dhi"} <= set(chosen):
        del chosen["poa_global"]
        return []
    return [
        f'"{column.name}" is taken as the irradiance in the panel\'s plane. If it is horizontal, '
        f'set weather.columns.ghi = "{column.name}".'
    ]


def _preference(quantity: str, column: Column) -> tuple[int, float, bool]:
    usual = 10.0 if quantity.startswith("wind") else 2.0  # m
    return column.rank, abs((column.height or usual) - usual), "instant" in column.name.lower()


def _mapped(
    quantity: str, wanted: str, names: Sequence[str], units: Sequence[str], key: str
) -> Column:
    """The column that the case names: exactly, in another spelling, or without its unit."""
    for spell in (str.strip, fold, lambda name: fold(_BRACKETS.sub("", name))):
        spellings = [spell(name) for name in names]
        if spell(wanted) and spell(wanted) in spellings:
            position = spellings.index(spell(wanted))
            name = names[position]
            endings = [unit for _, unit in _readings(name) if find_unit(unit, units_of(quantity))]
            unit = units[position] or next(iter(endings), "") or _bracketed(name)
            return Column(position, name, unit, _height(f"{name} {units[position]}"))
    raise InputError(f'{key} names "{wanted}", but the columns are {listing(names)}.')


def listing(names: Sequence[str]) -> str:
    """The names of the columns, short enough for a message."""
    shown = [f'"{name[:40]}"' for name in names if name]
    return ", ".join(shown[:25]) + (", ..." if len(shown) > 25 else "")


@lru_cache(maxsize=4096)
def _recognise(name: str, unit_row: str) -> tuple[str, Column]:
    """The quantity that a heading names, or ""."""
    written, name = name, unicodedata.normalize("NFKC", name)
    parts = words(name)
    statistic = fold(name) != "min" and any(map(_OTHER_STATISTIC.fullmatch, parts))
    if len(name) <= _LONGEST_NAME:
        for stem, ending in _readings(name):
            for quantity, rank, pattern in _PATTERNS:
                if not pattern.fullmatch(stem) or (statistic and quantity != "time"):
                    continue
                unit = ending or _UNIT_IN_NAME.get(stem) or unit_row or _bracketed(name)
                if ending and not find_unit(ending, units_of(quantity)):
                    continue
                return _by_unit(stem, quantity, unit), Column(0, written, unit, _height(name), rank)
    return "", Column(0, written, unit_row or _bracketed(name), _height(name))


def _by_unit(stem: str, quantity: str, unit: str) -> str:
    """Let the unit decide what a name of several meanings holds."""
    if stem == "wind" and find_unit(unit, ANGLE):
        return "wind_direction"
    if stem == "t" and find_unit(unit, units_of("time")):
        return "time"
    if re.fullmatch(_PLANE, stem) and "poa" not in stem and not find_unit(unit, IRRADIANCE):
        return ""
    return quantity


def _readings(name: str) -> Iterator[tuple[str, str]]:
    """The ways to read a heading as a stem and a unit, the most literal first."""
    name = re.sub(r"(?i)_s_wvt$", "", name)
    if len(fold(name)) <= 4:  # PVGIS writes G(h) and Gb(n), but T (C) has a unit
        yield fold(name) if fold(name)[:1] in "gi" else "", ""
    for text in (name, _BRACKETS.sub(" ", name)):
        parts = [part for part in words(_HEIGHT.sub(" ", text)) if not _FILLER.fullmatch(part)]
        yield re.sub(r"(?<=[a-z]{3})\d$", "", "".join(parts)), ""
        parts = words(_HEIGHT.sub(" ", text))
        while parts and _FILLER.fullmatch(parts[-1]) and not parts[-1].isdigit():
            parts.pop()
        for split in range(max(len(parts) - 5, 1), len(parts)):
            stem = [part for part in parts[:split] if not _FILLER.fullmatch(part) and part != "in"]
            yield "".join(stem), " ".join(parts[split:])


def _bracketed(name: str) -> str:
    """What the last brackets hold, unless it is a height or part of a name such as G(h)."""
    inside = [text for text in _BRACKETS.findall(name) if not _HEIGHT.fullmatch(text.strip())]
    return inside[-1] if inside and fold(inside[-1]) not in ("i", "n", "h", "ghi", "dni") else ""


def _height(name: str) -> float | None:
    if component := re.match(r"(?i)[uv](10|100)\b", name):
        return float(component[1])
    match = _HEIGHT.search(name.replace("_", " "))
    if match is None or not float(match[1]):
        return None
    return float(match[1]) * (0.3048 if match[2].lower() == "ft" else 1)
