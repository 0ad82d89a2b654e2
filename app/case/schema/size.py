"""The `[size]` table."""

from typing import Any, Self

from pydantic import field_validator, model_validator

from pvtherm.case.schema.base import Section, key


class Size(Section):
    """What `pvtherm size` seeks: the least cooler or gap that meets a target, or the most gain."""

    design: str | None = key(
        None,
        'The [cooling.NAME] design to size, or "gap" for a pitched roof\'s. Default: the only '
        "design, or [loop] in its study, or else the gap.",
    )
    temp_cell: float | None = key(
        None,
        "Target for the module's mean cell temperature, at its peak. Default: the greatest gain.",
        "C",
        ge=-20,
        le=120,
    )
    t98: float | None = key(
        None,
        "For a roof's gap: the target for the hottest module's T98. Default: 70, unless temp_cell "
        "is given.",
        "C",
        ge=-20,
        le=120,
    )
    max_mass: float | None = key(
        None, "Limit on the added mass, liquid included.", "kg", ge=0.1, le=100000
    )
    confirm: bool = key(True, "Refine and confirm the answer with field coefficients.")
    bounds: dict[str, tuple[float, float]] = key(
        {},
        "The design's keys to vary, such as cooler.count = [5, 40]. Default: its main dimensions, "
        "or gap = [0, 0.3].",
    )

    @field_validator("bounds", mode="before")
    @classmethod
    def _dotted(cls, table: Any) -> Any:
        """Join the nested tables that TOML makes of `cooler.count`."""
        if not isinstance(table, dict):
            return table
        flat = {}
        for name, value in table.items():
            if isinstance(value, dict):
                flat.update({f"{name}.{inner}".lower(): pair for inner, pair in value.items()})
            else:
                flat[str(name).lower()] = value
        return flat

    @model_validator(mode="after")
    def _one_target_within_rising_bounds(self) -> Self:
        if self.t98 is not None and self.temp_cell is not None:
            raise ValueError("give t98 or temp_cell, and not both")
        for name, (low, high) in self.bounds.items():
            if low >= high:
                raise ValueError(f"bounds.{name} must be [low, high], with low under high")
        return self
