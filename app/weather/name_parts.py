"""A column's name taken apart: the words that are known, its unit, its height and the rest."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass, field
from functools import lru_cache

from pvtherm.weather.units import (
    ANGLE,
    FRACTION,
    IRRADIANCE,
    PERCENT,
    SPEED,
    TEMPERATURE,
    find_unit,
    fold,
    words,
)
from pvtherm.weather.vocabulary import SYMBOLS, WORDS

BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")

_FOOT = 0.3048  # m
_HEIGHT = re.compile(
    r"(?<![\d.])(\d{1,3}(?:[.,p]\d+)?) ?(m|ft)(?![a-z\d/])(?![ _.]?s\b)", re.IGNORECASE
)
_WIND_COMPONENT = re.compile(r"(?i)(?:([uv])_?(10|100)(?:_?m)?|(10|100)([uv]))(?![a-z\d])")
_SUBSCRIPT = re.compile(r"(?i)\b(g[bdr]?|ir)\(([hin])\)")  # as in PVGIS's Gb(n)
_AVERAGING = re.compile(  # a period such as 10min, and Campbell's wind vector
    r"(?i)(?<![a-z\d])\d+(-?min(ute)?s?(?![a-z])| min(ute)?s?(?= (av|mean)))|(_s|_d1)?_wv[ct]"
)
_THERMOCOUPLE = re.compile(r"(?i)(?<![a-z])tc(?![a-z])")  # or a cell's temperature
_CAMEL_CASE = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])")
_UNITS = (*IRRADIANCE, *TEMPERATURE, *SPEED, *ANGLE, *FRACTION, *PERCENT)
_UNIT = re.compile("|".join(unit.spelling for unit in _UNITS))
_LONGEST_PHRASE = 6  # tokens
_LONGEST_COMPOUND = 40  # letters


@dataclass
class NameParts:
    """What the pieces of a name say. The parts are those of `vocabulary`."""

    stated: set[str] = field(default_factory=set)
    symbols: list[str] = field(default_factory=list)
    units: list[str] = field(default_factory=list)
    unknown: list[str] = field(default_factory=list)  # words, outside any brackets
    remarks: list[str] = field(default_factory=list)  # brackets that hold an unknown word
    remarked: list[str] = field(default_factory=list)  # those words
    stem: str = ""  # the known words run together, without labels
    labels: int = 0  # how many words only tell sensors apart
    probe: bool = False  # whether it names an instrument that may be fixed to anything
    inward: bool = False  # whether "in" may mean indoors or an inlet, as in "Temp In"


def name_parts(name: str) -> NameParts:
    """Take a name apart, however its words are joined."""
    parts = NameParts()
    text = unicodedata.normalize("NFKC", name).replace("Â", "")  # UTF-8 read as Windows-1252
    text = _WIND_COMPONENT.sub(_component, text, count=1) if _WIND_COMPONENT.match(text) else text
    text = _AVERAGING.sub(" ", _SUBSCRIPT.sub(r"\1\2", text))
    if fold(text) not in WORDS:
        text = _HEIGHT.sub(" ", text.replace("_", " "))
    parts.unknown = _read(BRACKETS.sub(" ", text), parts)
    probe = parts.probe  # in brackets, as in "Temp (Sensor 1)", such a word is only a label
    for inside in BRACKETS.findall(text):
        if find_unit(inside, _UNITS) and not inside.strip().isdigit():
            parts.units.insert(0, inside)
        elif unknown := _read(inside, parts):
            parts.remarks.append(inside)
            parts.remarked += unknown
    parts.probe = probe or bool(_THERMOCOUPLE.search(text))
    return parts


def height_in(text: str) -> float | None:
    """The height in a name or a legend, m."""
    if component := _WIND_COMPONENT.match(text):
        return float(component[2] or component[3])
    match = _HEIGHT.search(text.replace("_", " "))
    if match is None:
        return None
    height = float(re.sub("[,pP]", ".", match[1]))
    return (height * _FOOT if match[2].lower() == "ft" else height) or None


def _component(match: re.Match[str]) -> str:
    return f"wind {match[1] or match[4]} "


def _read(text: str, parts: NameParts) -> list[str]:
    """Add what a text says to `parts`, and return the words that are not known."""
    tokens, unknown = _tokens(text), []
    while tokens:
        phrase, length = _first_phrase(tokens, tenths=bool(re.search(r"\b0[.,]1(?!\d)", text)))
        tokens = tokens[length:]
        if phrase.isdigit():
            continue
        if phrase == "in" and not (tokens and _UNIT.fullmatch(_first_phrase(tokens, True)[0])):
            parts.inward = True
        if WORDS.get(phrase) in ({"label"}, {"probe"}):
            parts.labels += 1
            parts.probe |= "probe" in WORDS[phrase]
        elif phrase in WORDS:
            parts.stated |= WORDS[phrase]
            parts.stem += phrase
        elif phrase in SYMBOLS:
            parts.symbols.append(phrase)
            parts.stem += phrase
        elif _UNIT.fullmatch(phrase):
            parts.units.append(phrase)
        else:
            unknown.append(phrase)
    return unknown


def _first_phrase(tokens: list[str], tenths: bool) -> tuple[str, int]:
    """The longest run of leading tokens that spells a word or a unit, and their number.

    Without `tenths`, the 01 of Temp_01_C is the sensor's number, and not part of the unit 0.1 C.
    """
    if tokens[:2] == ["ir", "radiation"]:  # which is not irradiation
        return "ir", 1
    for length in range(min(len(tokens), _LONGEST_PHRASE), 1, -1):
        phrase = "".join(tokens[:length])
        is_unit = _UNIT.fullmatch(phrase) and (tenths or not phrase[0].isdigit())
        if phrase in WORDS or phrase in SYMBOLS or is_unit:
            return phrase, length
    return tokens[0], 1


def _tokens(text: str) -> list[str]:
    """Words and numbers, split at punctuation, at capitals and within compounds."""
    tokens: list[str] = []
    for written in re.findall(r"\d+|%|[^\W\d_]+", unicodedata.normalize("NFC", text)):
        whole = _split_compound(fold(written))
        if whole and len(whole) == 1:
            tokens += whole
            continue
        humps = words(_CAMEL_CASE.sub(" ", written))
        pieces = [_split_compound(hump) for hump in humps]
        if whole and not all(pieces):
            tokens += whole
        else:
            tokens += [
                x for hump, found in zip(humps, pieces, strict=True) for x in found or [hump]
            ]
    return tokens


@lru_cache(maxsize=4096)
def _split_compound(word: str) -> tuple[str, ...] | None:
    """A word as known words, the last of which may be a unit; None if anything is left over."""
    if word in WORDS or word in SYMBOLS or _UNIT.fullmatch(word):
        return (word,)
    if len(word) > _LONGEST_COMPOUND:
        return None
    for cut in range(len(word) - 1, 0, -1):
        head, tail = word[:cut], word[cut:]
        if _may_begin(head, tail) and (rest := _split_compound(tail)) and rest != ("o",):
            return (head, *rest)
    return None


def _may_begin(head: str, tail: str) -> bool:
    """Short words would split too much, so only the likes of Tamb, Gfront and AirTC have them."""
    if head in ("t", "g", "pv", "lw", "ir", "of", "on", "de", "du"):
        return len(tail) >= 3 or (head, tail) in (("t", "c"), ("t", "f"), ("t", "pv"))
    return len(head) >= 3 and head in WORDS
