"""Which keys a sweep varies, and over what."""

import math
from typing import Annotated, Any, Literal, Self

from pydantic import Discriminator, Tag, field_validator, model_validator

from pvtherm.case.schema.base import Section, key
from pvtherm.runtime.limits import MAX_SWEEP_POINTS, refuse_above


class Span(Section):
    """A range of numbers, in the unit of the key that it varies."""

    min: float = key(..., "The lowest value.")
    max: float = key(..., "The highest value.")
    steps: int = key(5, "Values in a grid, ends included.", ge=2, le=MAX_SWEEP_POINTS)
    log: bool = key(False, "Space the values evenly in their logarithm.")

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if self.min >= self.max:
            raise ValueError("min must be less than max")
        if self.log and self.min <= 0:
            raise ValueError("min must be above 0 where log = true")
        return self

    def at(self, fraction: float) -> float:
        """Return the value that lies a fraction of the way from min to max."""
        if self.log:
            value = self.min * math.pow(self.max / self.min, fraction)
        else:
            value = self.min + (self.max - self.min) * fraction
        return float(f"{value:.12g}")


Values = Annotated[
    Annotated[list[Any], Tag("list")] | Annotated[Span, Tag("range")],
    Discriminator(lambda value: "list" if isinstance(value, list) else "range"),
]


class Sweep(Section):
    """Many runs of the case, for `pvtherm sweep`. Other commands ignore it."""

    method: Literal["grid", "sample"] = key(
        "grid", "Every combination of the values, or a Latin hypercube sample of them."
    )
    samples: int = key(20, "Points in a sample.", ge=1, le=MAX_SWEEP_POINTS)
    seed: int = key(0, "The same seed gives the same sample.", ge=0)
    outputs: list[str] = key(
        [], "Columns of sweep.csv to show and chart. Default: the study's main results."
    )
    vary: dict[str, Values] = key(
        {}, "For each dotted key of the case, a list of values or a range {min, max}."
    )

    @field_validator("vary", mode="before")
    @classmethod
    def _dotted(cls, vary: Any) -> Any:
        return _flatten(vary) if isinstance(vary, dict) else vary

    @model_validator(mode="after")
    def _bounded(self) -> Self:
        sizes = [len(v) if isinstance(v, list) else v.steps for v in self.vary.values()]
        if 0 in sizes:
            raise ValueError(f"{list(self.vary)[sizes.index(0)]} has no values: list some")
        if self.method == "grid":
            remedy = 'Take fewer values, or method = "sample".'
            refuse_above(math.prod(sizes), MAX_SWEEP_POINTS, "points in the grid", remedy)
        return self


def _flatten(table: dict[str, Any], prefix: str = "") -> dict[str, Any]:
    """Join the tables into which TOML splits an unquoted dotted key."""
    flat: dict[str, Any] = {}
    for name, value in table.items():
        if isinstance(value, dict) and not any(
            _is_number(value.get(end)) for end in ("min", "max")
        ):
            flat |= _flatten(value, f"{prefix}{name}.")
        else:
            flat[prefix + name] = value if isinstance(value, list | dict | Span) else [value]
    return flat


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float | str)
