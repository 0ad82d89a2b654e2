"""The dimensions that sizing may vary, and the designs that they make."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any

from pydantic.fields import FieldInfo

from pvtherm.balance.coolers.checks import AnyDesign, heights, shortest_pipe
from pvtherm.case.schema.base import Section, within_bounds
from pvtherm.case.schema.case import Case
from pvtherm.case.schema.cooling import Circuit, LiquidGap
from pvtherm.case.schema.lookup import unit_of
from pvtherm.errors import InputError

_GAP = {"gap": (0.002, 0.02)}
_LOOP = {"elevation": (0.0, 2.0)}
_FINS = {"fin_count": (5, 150), "fin_height": (0.01, 0.2), "fin_thickness": (0.0008, 0.005)}
USUAL_BOUNDS = {
    "plates": _LOOP | {"cooler.count": (2, 60), "cooler.spacing": (0.005, 0.05)},
    "finned": _LOOP | {f"cooler.{name}": bounds for name, bounds in _FINS.items()},
    "fins": _FINS,
    "channel": {"mass_flow": (0.005, 0.3)},
    "sheet_and_tube": {"absorber.pitch": (0.04, 0.25), "absorber.bore": (0.006, 0.016)},
    "roll_bond": {"absorber.pitch": (0.02, 0.15)},
}


@dataclass(frozen=True)
class Variable:
    """A numeric key of a design, such as "cooler.count", and its bounds."""

    name: str
    start: float | None
    low: float
    high: float
    unit: str
    whole: bool

    def at(self, share: float) -> float:
        """The value `share` of the way from low to high, rounded to one that can be built."""
        if self.low > 0:
            value = float(f"{self.low * (self.high / self.low) ** share:.3g}")
        else:
            span = self.high - self.low
            value = round(self.low + share * span, 2 - math.floor(math.log10(span)))
        value = min(max(value, self.low), self.high)
        return round(value) if self.whole else value


def variables(design: AnyDesign, case: Case) -> list[Variable]:
    """The keys in size.bounds, or else the design's main dimensions."""
    usual = USUAL_BOUNDS[design.cooler.type if isinstance(design, Circuit) else design.type]
    if isinstance(design, LiquidGap):
        usual = (USUAL_BOUNDS[design.absorber.type] if design.absorber else _GAP) | usual
    keys, found = _numeric_keys(design), []
    for name, (low, high) in (case.size.bounds or usual).items():
        if name not in keys:
            near = get_close_matches(name, keys, 1) or list(usual)
            raise InputError(
                f"size.bounds.{name} is not a number of this design. Try {', '.join(near)}."
            )
        value, field = keys[name]
        unit = unit_of(field)
        if not (within_bounds(low, field) and within_bounds(high, field)):
            raise InputError(
                f"size.bounds.{name} = [{low:g}, {high:g}] goes beyond what that key allows"
                + (f": give it in {unit}." if unit else ".")
            )
        found.append(Variable(name, value, low, high, unit, field.annotation is int))
    return found


def _numeric_keys(section: Section, prefix: str = "") -> dict[str, tuple[Any, FieldInfo]]:
    keys: dict[str, tuple[Any, FieldInfo]] = {}
    for name, field in type(section).model_fields.items():
        value = getattr(section, name)
        if name in ("cooler", "absorber") and value:
            keys |= _numeric_keys(value, f"{name}.")
        elif field.annotation in (int, float, float | None):
            keys[prefix + name] = (value, field)
    return keys


def with_values(
    design: AnyDesign, case: Case, varied: Sequence[Variable], values: Sequence[float]
) -> AnyDesign:
    """The design with these values, and with longer pipes if the cooler is out of their reach.

    Raises ValueError if the values make no valid design.
    """
    table = design.model_dump()
    for variable, value in zip(varied, values, strict=True):
        parent, _, name = variable.name.rpartition(".")
        (table[parent] if parent else table)[name] = value
    changed = type(design).model_validate(table)
    if (
        isinstance(changed, Circuit)
        and (changed.pipe_length or math.inf) < heights(changed, case).bridged
    ):
        return changed.model_copy(update={"pipe_length": round(shortest_pipe(changed, case), 2)})
    return changed
