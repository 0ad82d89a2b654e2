"""Which quantity a column holds, judged from the parts of its name."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import lru_cache

from pvtherm.weather.name_parts import NameParts, height_in, name_parts
from pvtherm.weather.time_names import time_part
from pvtherm.weather.units import (
    ANGLE,
    IRRADIANCE,
    PERCENT,
    SPEED,
    TEMPERATURE,
    find_unit,
    fold,
    units_of,
)
from pvtherm.weather.vocabulary import SYMBOLS

_LONGEST_NAME = 300
_MOST_UNKNOWN_WORDS = 6  # more are a sentence
_MEASURES = {"light", "longwave", "temperature", "dew", "humidity", "albedo", "wind"}
_OF_LIGHT = {"global", "direct", "diffuse", "horizontal", "normal", "plane", "pyranometer"}
_PLACES = {"module", "ambient", "air", "front", "rear"}
_MAYBE_REAR = {"r", "rr", "rev", "b", "bk", "bck", "bs", "bwd", "bifi", "bottom", "lower"}


class Fit(IntEnum):
    """How surely a name gives its quantity. Where columns compete, the lowest is used."""

    FRONT = 0  # pvlib's bifacial models add the back's light to poa_global, but not to poa_front
    EXACT = 1  # the quantity's name in pvlib
    STATED = 2
    IMPLIED = 3  # by custom: "global" is horizontal, and "direct" is square to the sun
    USUAL = 4  # Campbell's "SlrW" is a weather station's horizontal sensor
    VAGUE = 5  # "irradiance" without a plane, or "temperature" without a place


Verdict = tuple[str, Fit]
_NOTHING: Verdict = "", Fit.VAGUE


@dataclass(frozen=True)
class Meaning:
    """What a heading says. The `quantity` is "" if it names none that is read."""

    quantity: str = ""
    fit: Fit = Fit.VAGUE
    partial: bool = False  # whether some of its words are not understood
    like_weather: bool = False
    height: float | None = None  # m
    units: tuple[str, ...] = ()  # whatever may be its unit, the likeliest first
    other_unit: str = ""  # what stands in a unit's place
    order: int = 0  # among names of one fit, the lowest is the plainest

    def unit_as(self, quantity: str) -> str:
        """The heading's unit, if the column holds this quantity."""
        known = (text for text in self.units if find_unit(text, units_of(quantity)))
        return next(known, self.other_unit)


@lru_cache(maxsize=4096)
def meaning_of(name: str, unit_row: str = "") -> Meaning:
    """Read a heading, with the cell under it that may hold its unit."""
    if len(name) > _LONGEST_NAME:
        return Meaning(units=(unit_row,), other_unit=unit_row)
    parts, under = name_parts(name), name_parts(f"[{unit_row[:_LONGEST_NAME]}]")
    units = (*parts.units, *under.units)
    if not _measure_by_unit(units) and (time := time_part(name, unit_row)):
        return Meaning(time.part, Fit.STATED, other_unit=time.unit, order=time.rank)
    parts.stated |= under.stated & _PLACES
    stated = _with_symbols(parts, units)
    height = height_in(name) or height_in(unit_row)
    if parts.inward and not height and stated & {"temperature", "humidity"}:
        stated.add("internal")
    other_unit = unit_row if under.remarks or under.units else "".join(parts.remarks[-1:])
    meaning = Meaning(height=height, units=units, other_unit=other_unit, order=parts.labels)
    if "derived" in stated or len(parts.unknown) > _MOST_UNKNOWN_WORDS:
        return meaning
    evidence = stated & {*_MEASURES, "pyranometer"} or _measure_by_unit(units)
    meaning = replace(meaning, like_weather=bool(evidence))
    if "other" in stated or ("up" in stated and "plane" not in stated):
        return meaning
    quantity, fit = _judge(stated, parts.unknown, units, height)
    if not quantity or _contradicted(quantity, units) or _in_doubt(quantity, fit, stated, parts):
        return meaning
    if parts.stem == fold(quantity) and not parts.unknown:
        fit = min(fit, Fit.EXACT)
    partial = parts.unknown or (parts.remarks and units) or "equipment" in stated
    order = parts.labels + len(stated & {"pyranometer", "side"}) + 10 * len(stated & {"cell"})
    return replace(
        meaning, quantity=quantity, fit=fit, partial=bool(partial), like_weather=True, order=order
    )


def _with_symbols(parts: NameParts, units: tuple[str, ...]) -> set[str]:
    """The parts that the words state, and those of the symbols that can be believed."""
    stated, symbols = set(parts.stated), list(parts.symbols)
    if stated & _MEASURES or _not_wind(units):  # a weather station, and a ventilated sensor
        symbols = [symbol for symbol in symbols if symbol not in ("ws", "vent")]
    elif set(symbols) != {"ws"} or stated & (_PLACES | _OF_LIGHT):
        symbols = [symbol for symbol in symbols if symbol != "ws"]
    supported = stated & {*_MEASURES, *_PLACES, "speed", "direction"} or _measure_by_unit(units)
    if parts.unknown and not supported:
        return stated
    return stated.union(*(SYMBOLS[symbol] for symbol in symbols))


def _not_wind(units: tuple[str, ...]) -> bool:
    return _measure_by_unit(units) not in ("", "wind")


def _measure_by_unit(units: tuple[str, ...]) -> str:
    """What the unit alone shows to be measured. Watts may be a module's power."""
    for text in units:
        if find_unit(text, IRRADIANCE) and re.search("m|ft", fold(text)[1:]):
            return "light"
        if find_unit(text, SPEED):
            return "wind"
    if any(find_unit(text, TEMPERATURE) and not find_unit(text, ANGLE) for text in units):
        return "temperature"
    return ""


def _contradicted(quantity: str, units: tuple[str, ...]) -> bool:
    """Whether the unit is that of something else, as in "GHI (%)"."""
    if any(find_unit(text, units_of(quantity)) for text in units):
        return False
    if quantity == "wind_speed":  # Campbell's wind vector heads its speed with degrees
        return any(not find_unit(text, ANGLE) for text in units)
    return bool(units)


def _in_doubt(quantity: str, fit: Fit, stated: set[str], parts: NameParts) -> bool:
    """Whether a front's sensor may be on the back, or the air's on a module."""
    if quantity == "temp_air":
        return parts.probe and fit == Fit.VAGUE and not stated & {"ambient", "air"}
    if quantity in ("poa_global", "ghi", "poa_back") and "bom" in stated:
        return True
    maybe_rear = _MAYBE_REAR & {*parts.unknown, *parts.remarked}
    return quantity == "poa_global" and "front" not in stated and bool(maybe_rear)


def _judge(
    stated: set[str], unknown: list[str], units: tuple[str, ...], height: float | None
) -> Verdict:
    """Find what is measured, and ask the rule for that."""
    measures, by_unit = stated & _MEASURES, _measure_by_unit(units)
    if "dew" in measures:
        measures -= {"temperature"}
    if "longwave" in measures:
        measures -= {"light"}
    if len(measures) > 1:  # as in "Temp/RH probe (%)"
        percent = any(find_unit(text, PERCENT) for text in units)
        measures &= {"humidity" if percent else by_unit}
    elif not measures:
        measures = {by_unit or ("" if unknown else _implied_measure(stated))}
    match "".join(measures):
        case "light":
            return _light(stated, unknown, has_unit=by_unit == "light")
        case "temperature":
            return _temperature(stated, unknown, height)
        case "wind":
            return _wind(stated, unknown, units)
        case "longwave" if stated & {"down", "sky", "horizontal"} and "rear" not in stated:
            return "ir_down", Fit.STATED
        case "albedo":
            return "albedo", Fit.STATED
        case "dew" | "humidity" if not stated & {"equipment", "internal", "module"}:
            return "temp_dew" if "dew" in measures else "relative_humidity", Fit.STATED
    return _NOTHING


def _implied_measure(stated: set[str]) -> str:
    """What a name such as "Global" or "Ambient" measures."""
    if "direction" in stated and not stated & {"normal", "horizontal"}:
        return ""
    if stated & {"global", "direct", "diffuse"}:
        return "light"
    if "sun" in stated and not stated & {"module", "array"}:  # a "solar panel" may give its power
        return "light"
    if stated == {"horizontal"} or ("total" in stated and stated & {"horizontal", "plane"}):
        return "light"
    if stated & {"pyranometer", "cell"} and stated & {"front", "rear", "plane", "horizontal"}:
        return "light"
    return "temperature" if stated in ({"ambient"}, {"air"}, {"ambient", "air"}) else ""


def _light(stated: set[str], unknown: list[str], has_unit: bool) -> Verdict:
    """Irradiance, by its face or plane and by its component."""
    in_plane = bool(stated & {"plane", "front", "module"})
    component = stated & {"direct", "diffuse"}
    facing_down = "down" in stated and (in_plane or "pyranometer" in stated)
    if "rear" in stated:
        conflicts = stated & {"front", "horizontal", "normal", "direct", "diffuse"}
        return _NOTHING if conflicts else ("poa_back", Fit.STATED)
    if len(component) > 1 or facing_down:
        return _NOTHING
    if in_plane:
        return _NOTHING if stated & {"horizontal", "normal"} else _in_plane(stated)
    if "ground" in stated or ("side" in stated and not stated & {"horizontal", "normal"}):
        return _NOTHING
    if "direct" in stated and "horizontal" in stated:
        return "bhi", Fit.STATED
    if "direct" in stated:
        return "dni", Fit.STATED if "normal" in stated else Fit.IMPLIED
    if "normal" in stated:
        return _NOTHING
    if "diffuse" in stated:
        return "dhi", Fit.STATED if "horizontal" in stated else Fit.IMPLIED
    if "horizontal" in stated:  # but "GHI down" is the lower half of an albedometer
        return _NOTHING if "down" in stated else ("ghi", Fit.STATED)
    if stated & {"global", "down"}:
        return _NOTHING if "external" in stated else ("ghi", Fit.IMPLIED)
    if unknown and not has_unit:
        return _NOTHING
    if "station" in stated:
        return "ghi", Fit.USUAL
    return ("poa_global", Fit.VAGUE) if stated & {"light", "sun", "cell"} else _NOTHING


def _in_plane(stated: set[str]) -> Verdict:
    if "direct" in stated:
        return "poa_direct", Fit.STATED
    if "diffuse" in stated:
        sources = stated & {"sky", "ground"}
        return (f"poa_{sources.pop()}_diffuse", Fit.STATED) if len(sources) == 1 else _NOTHING
    if stated & {"sky", "ground"}:
        return _NOTHING
    return "poa_global", Fit.FRONT if "front" in stated else Fit.STATED


def _temperature(stated: set[str], unknown: list[str], height: float | None) -> Verdict:
    """The air's or the module's. One that may be either, or something else's, is neither."""
    of_air, of_module = stated & {"ambient", "air"}, stated & {"module", "rear"}
    if stated & {"equipment", "internal", "sky"} or (of_air and of_module):
        return _NOTHING
    of_sensor = stated & {*_OF_LIGHT, "light", "longwave", "cell"}
    if of_air:
        if "front" in stated:
            return _NOTHING
        doubtful = "ambient" not in stated and (unknown or "temperature" not in stated)
        return "temp_air", Fit.VAGUE if doubtful or of_sensor else Fit.STATED
    if "module" in stated or (stated & {"rear", "array"} and not of_sensor):
        return "temp_module", Fit.STATED if of_module else Fit.IMPLIED
    if unknown or "temperature" not in stated or stated - {"temperature", "external", "side"}:
        return _NOTHING
    return "temp_air", Fit.IMPLIED if height or "external" in stated else Fit.VAGUE


def _wind(stated: set[str], unknown: list[str], units: tuple[str, ...]) -> Verdict:
    if "wind" not in stated or "vertical" in stated or set("uvwxyz") & set(unknown):
        return _NOTHING
    if stated & {"eastward", "northward"}:
        return "wind_u" if "eastward" in stated else "wind_v", Fit.STATED
    in_degrees = any(find_unit(text, ANGLE) for text in units)
    if "direction" in stated or (in_degrees and "speed" not in stated):
        return "wind_direction", Fit.STATED
    if "speed" in stated:
        return "wind_speed", Fit.STATED
    if "side" in stated or (unknown and not units):
        return _NOTHING
    return "wind_speed", Fit.IMPLIED
