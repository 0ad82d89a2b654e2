"""Which column of a table is used for each quantity: as the case says, else by its name."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import get_args

from pvtherm.case.schema.weather import TimePart, Weather
from pvtherm.errors import InputError
from pvtherm.weather.name_parts import BRACKETS, height_in
from pvtherm.weather.names import Fit, Meaning, meaning_of
from pvtherm.weather.sensors import Column, Sampler, choose
from pvtherm.weather.units import find_unit, fold, units_of

TIME_PARTS: tuple[str, ...] = get_args(TimePart)

_LONGEST_SHOWN = 300  # characters of a name


def quantity_of(name: str) -> str:
    """What a heading names by itself, or ""."""
    return meaning_of(name).quantity


def quantity_in(key: str) -> str:
    """The quantity in a key of the chosen columns, such as fins.temp_module or temp_air#2."""
    return without_number(key).rpartition(".")[2]


def without_number(key: str) -> str:
    """The key that all the sensors of a list share: temp_air, for temp_air#2."""
    return re.sub(r"#\d+$", "", key)


def count_known(cells: Sequence[str], options: Weather) -> int:
    """How many different quantities a row names, to tell a header from the rows around it."""
    mapped = {
        fold(name): quantity for quantity, names in options.named_columns.items() for name in names
    }
    found = {mapped.get(fold(cell)) or quantity_of(cell) for cell in cells if cell}
    return len(found - {""})


def assign(
    names: Sequence[str],
    units: Sequence[str],
    options: Weather,
    meanings: Mapping[str, str],
    legend: Mapping[str, str],
    sample: Sampler | None = None,
) -> tuple[dict[str, Column], list[str]]:
    """The column of each quantity, and warnings about those that were in doubt.

    Further sensors that the case averages are keyed QUANTITY#2 and so on. `meanings` holds patterns
    for the folded names that mean something else in this format; "" is nothing. The `legend` may
    give a column's meaning, unit and height. With `sample`, a sensor out of service is passed over.
    """
    names = distinct(names)
    chosen = _named_by_case(names, units, options)
    taken = {column.position for column in chosen.values()}
    rivals: dict[str, list[Column]] = {}
    for position, (name, unit) in enumerate(zip(names, units, strict=True)):
        meaning = meaning_in_format(position, name, unit, meanings, legend)
        quantity = meaning.quantity
        if quantity and quantity not in options.columns and position not in taken:
            rivals.setdefault(quantity, []).append(_column(position, name, meaning, quantity))
    _drop_needless(rivals, chosen, options)
    warnings = []
    for quantity, columns in rivals.items():
        if quantity in TIME_PARTS:
            chosen[quantity] = min(columns, key=lambda column: column.order)
        else:
            chosen[quantity], doubts = choose(quantity, columns, sample)
            warnings += doubts
    warnings += _partly_understood(chosen) + _plane_assumed(chosen)
    return {key: _with_legend(key, column, legend) for key, column in chosen.items()}, warnings


def prototypes(
    wanted: Mapping[str, str], names: Sequence[str], units: Sequence[str]
) -> dict[str, Column]:
    """The column that each design names for its measurements, as the quantity NAME.temp_module."""
    return {
        f"{design}.temp_module": _named(
            "temp_module", name, distinct(names), units, f"cooling.{design}.measured"
        )
        for design, name in wanted.items()
    }


def distinct(names: Sequence[str]) -> list[str]:
    """The names, with #2 and so on after any that is repeated, so that a case can name each."""
    seen: Counter[str] = Counter()
    numbered = []
    for name in names:
        seen[name] += 1
        numbered.append(f"{name} #{seen[name]}" if name and seen[name] > 1 else name)
    return numbered


def listing(names: Sequence[str], most: int = 25) -> str:
    """Whole names for a message. Of too many, those that look like weather are shown."""
    shown = [name for name in distinct(names) if name]
    more = len(shown) - most
    if more > 0:
        shown = sorted(shown, key=lambda name: not meaning_of(name).like_weather)[:most]
    text = ", ".join(f'"{name[:_LONGEST_SHOWN]}"' for name in shown)
    return f"{text} and {more} more" if more > 0 else text


def meaning_in_format(
    position: int, name: str, unit: str, meanings: Mapping[str, str], legend: Mapping[str, str]
) -> Meaning:
    """What the provider means by a name, else what the name says, else what the legend does."""
    meaning = meaning_of(name, unit)
    for pattern, quantity in meanings.items():
        if re.fullmatch(pattern, fold(name)):
            like_weather = bool(quantity) and quantity not in TIME_PARTS
            sure = replace(meaning, fit=Fit.EXACT, partial=False, order=0)
            return replace(sure, quantity=quantity, like_weather=like_weather)
    if position == 0 and fold(name) == "t":
        return Meaning("time", other_unit=unit, order=9)
    if meaning.quantity or name not in legend:
        return meaning
    described = meaning_of(re.split(r"[(\[,;]", legend[name])[0])
    if described.partial:
        return meaning
    return replace(meaning, quantity=described.quantity, fit=described.fit)


def _column(position: int, name: str, meaning: Meaning, quantity: str) -> Column:
    unit = meaning.unit_as(quantity)
    return Column(position, name, unit, meaning.height, meaning.fit, meaning.partial, meaning.order)


def _with_legend(key: str, column: Column, legend: Mapping[str, str]) -> Column:
    entry = legend.get(column.name, "")
    stated = (text.removeprefix("in ") for text in BRACKETS.findall(entry))
    unit = next((text for text in stated if find_unit(text, units_of(quantity_in(key)))), "")
    return replace(column, unit=column.unit or unit, height=column.height or height_in(entry))


def _named_by_case(
    names: Sequence[str], units: Sequence[str], options: Weather
) -> dict[str, Column]:
    chosen: dict[str, Column] = {}
    for quantity, wanted in options.named_columns.items():
        key = f"weather.columns.{quantity}"
        columns = [_named(quantity, name, names, units, key) for name in wanted]
        if len({column.position for column in columns}) < len(columns):
            raise InputError(f"{key} names one column twice. The columns are {listing(names)}.")
        heights = {column.height for column in columns} - {None}
        if quantity == "wind_speed" and len(heights) > 1 and options.wind_height is None:
            raise InputError(
                f"{key} averages winds of different heights. Name those of one height, or set "
                "weather.wind_height."
            )
        for number, column in enumerate(columns, 1):
            chosen[quantity if number == 1 else f"{quantity}#{number}"] = column
    return chosen


def _named(
    quantity: str, wanted: str, names: Sequence[str], units: Sequence[str], key: str
) -> Column:
    """The column that the case names: exactly, in another spelling, or without its brackets."""
    for spell in (str.strip, fold, lambda name: fold(BRACKETS.sub("", name))):
        matches = [at for at, name in enumerate(names) if spell(name) == spell(wanted) != ""]
        if len(matches) > 1:
            alike = listing([names[at] for at in matches])
            raise InputError(f'{key} names "{wanted}", which may be any of {alike}. Name it whole.')
        if matches:
            position, name = matches[0], names[matches[0]]
            meaning = replace(meaning_of(name, units[position]), fit=Fit.EXACT, partial=False)
            return _column(position, name, meaning, quantity)
    raise InputError(f'{key} names "{wanted}", but the columns are {listing(names)}.')


def _drop_needless(
    rivals: dict[str, list[Column]], named: Mapping[str, Column], options: Weather
) -> None:
    """Drop the candidates that the case overrules, or that the other columns show to be wrong."""
    if named.keys() & {"ghi", "dni"}:
        rivals.pop("poa_global", None)
    if "poa_global" not in named and (
        named.keys() & {"ghi", "dni"} or "poa_global" in options.columns
    ):
        rivals.pop("poa_back", None)  # it belongs to the plane that the case sets aside
    for quantity in ("wind_speed", "albedo"):
        if getattr(options, quantity) is not None:
            rivals.pop(quantity, None)
    horizontal = "ghi" in rivals or {"dni", "dhi"} <= {*rivals, *named}
    if horizontal and all(column.fit == Fit.VAGUE for column in rivals.get("poa_global", [])):
        rivals.pop("poa_global", None)
    if "wind_u" in rivals and "wind_v" not in rivals:  # alone, V_wind is a speed
        speeds = rivals.pop("wind_speed", [])
        for column in speeds:
            quantity = "wind_v" if fold(column.name).startswith("vwind") else "wind_speed"
            rivals.setdefault(quantity, []).append(column)


def _partly_understood(chosen: Mapping[str, Column]) -> list[str]:
    guesses = [
        f'"{column.name}" for weather.columns.{quantity}'
        for quantity, column in chosen.items()
        if column.partial
    ]
    if not guesses:
        return []
    return [
        f"A name that is only partly understood is taken: {', '.join(guesses)}. Set the key to "
        "confirm that, or to choose another column."
    ]


def _plane_assumed(chosen: Mapping[str, Column]) -> list[str]:
    column = chosen.get("poa_global")
    if column is None or column.fit != Fit.VAGUE:
        return []
    return [
        f'"{column.name}" is taken as the irradiance in the panel\'s plane. If it is horizontal, '
        f'set weather.columns.ghi = "{column.name}".'
    ]
