"""The liquid in a channel or loop."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, model_validator

from pvtherm.case.schema.base import Section, key

_CONSTANTS = ("density", "heat_capacity", "conductivity", "viscosity", "expansion")


class Liquid(Section):
    """A named liquid, whose properties follow its temperature, or your own constants."""

    name: Literal[
        "water",
        "propylene_glycol",
        "ethylene_glycol",
        "dynalene_hc10",
        "dynalene_hc20",
        "dynalene_hc30",
        "dynalene_hc40",
        "dynalene_hc50",
        "custom",
    ] = key("propylene_glycol", "The liquid. The glycols are mixtures with water.")
    fraction: float | None = key(
        None, "Share of glycol by mass. Default: 0.3.", "fraction", ge=0, le=0.6
    )
    density: float | None = key(None, "Density of a custom liquid.", "kg/m3", ge=500, le=3000)
    heat_capacity: float | None = key(
        None, "Specific heat of a custom liquid.", "J/(kg K)", ge=500, le=6000
    )
    conductivity: float | None = key(
        None, "Thermal conductivity of a custom liquid.", "W/(m K)", ge=0.03, le=3
    )
    viscosity: float | None = key(
        None, "Dynamic viscosity of a custom liquid.", "Pa s", ge=1e-4, le=0.2
    )
    expansion: float | None = key(
        None, "Volume expansion of a custom liquid.", "1/K", ge=1e-5, le=3e-3
    )
    freezing_point: float | None = key(
        None, "Freezing point of a custom liquid. Default: 0.", "C", ge=-150, le=50
    )
    boiling_point: float | None = key(
        None, "Boiling point of a custom liquid. Default: 100.", "C", gt=50, le=250
    )

    @model_validator(mode="after")
    def _keys_suit_the_liquid(self) -> Self:
        if self.fraction is not None and not self.name.endswith("glycol"):
            raise ValueError(f"fraction applies to glycols, not to {self.name}: remove it")
        if self.name == "custom":
            if missing := [name for name in _CONSTANTS if getattr(self, name) is None]:
                raise ValueError(f"a custom liquid also needs {', '.join(missing)}")
            return self
        for name in (*_CONSTANTS, "freezing_point", "boiling_point"):
            if getattr(self, name) is not None:
                raise ValueError(f'{name} belongs to a custom liquid: set name = "custom"')
        return self


def _as_table(value: Any) -> Any:
    return {"name": value} if isinstance(value, str) else value


LiquidOrName = Annotated[Liquid, BeforeValidator(_as_table)]
"""A liquid that may be given by its name alone: `liquid = "water"`."""
