"""The channel study: a fluid between two parallel plates."""

from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, field_validator, model_validator

from pvtherm.case.schema.base import Listed, Section, key
from pvtherm.case.schema.liquid import LiquidOrName

MOST_POINTS = 200
WALL_KEYS = {
    "isothermal": ("temperature",),
    "flux": ("heat_flux",),
    "laminate": ("irradiance", "outer_coefficient"),
    "insulated": (),
}
_WALL_DEFAULTS = {
    "temperature": [45.0],
    "heat_flux": [50.0],
    "irradiance": [1000.0],
    "outer_coefficient": 15.0,
}


def each_within(low: float, high: float, unit: str) -> AfterValidator:
    """Bounds for every value of a listed key."""

    def check(values: list[float]) -> list[float]:
        if not values:
            raise ValueError("needs at least one value")
        for value in values:
            if not low <= value <= high:
                slip = ""
                if unit == "m" and low <= value / 1000 <= high:
                    slip = f"; if that is in mm, write {value / 1000:g}"
                if unit == "C" and low <= value - 273.15 <= high:
                    slip = f"; if that is in kelvin, write {value - 273.15:g}"
                raise ValueError(f"must be from {low:g} to {high:g} {unit}{slip}")
        return values

    return AfterValidator(check)


class ChannelWall(Section):
    """One plate of the channel. Its type may stand for the whole table: `upper = "insulated"`."""

    type: Literal["isothermal", "flux", "laminate", "insulated"] = key(
        "isothermal", 'Default: the type whose key is given. "laminate" is the sunlit [module].'
    )
    temperature: Annotated[Listed[float], each_within(-70, 200, "C")] | None = key(
        None, "Temperature of an isothermal plate. Default: 45.", "C"
    )
    heat_flux: Annotated[Listed[float], each_within(-1e5, 1e5, "W/m2")] | None = key(
        None, "Heat that a flux plate gives the fluid; negative cools it. Default: 50.", "W/m2"
    )
    irradiance: Annotated[Listed[float], each_within(0, 2000, "W/m2")] | None = key(
        None, "Sunlight that reaches a laminate. Default: 1000.", "W/m2"
    )
    outer_coefficient: float | None = key(
        None,
        "Convection and radiation from a laminate's dry face to air.temperature. Default: 15.",
        "W/(m2 K)",
        ge=0,
        le=500,
    )

    @property
    def levels(self) -> list[float]:
        """The temperatures, fluxes or irradiances to solve for."""
        return [0.0] if self.type == "insulated" else getattr(self, WALL_KEYS[self.type][0])

    @model_validator(mode="wrap")
    @classmethod
    def _completed(cls, data: Any, validate: Any) -> Any:
        if isinstance(data, cls):
            return data
        wall = validate({"type": data} if isinstance(data, str) else data)
        kind = wall.type
        if "type" not in wall.model_fields_set:
            kinds = [k for k, names in WALL_KEYS.items() if wall.model_fields_set & set(names)]
            if len(kinds) > 1:
                raise ValueError(f"has keys of the types {' and '.join(kinds)}: set type")
            kind = kinds[0] if kinds else kind
        missing = [name for name in WALL_KEYS[kind] if getattr(wall, name) is None]
        return wall.model_copy(update={"type": kind} | {n: _WALL_DEFAULTS[n] for n in missing})


def _air_or_liquid(value: Any) -> Any:
    return None if isinstance(value, str) and value.strip().lower() == "air" else value


class Channel(Section):
    """Two parallel plates. Every gap is solved with every speed and every level of heating."""

    flow: Literal["natural", "forced", "mixed"] | None = key(
        None,
        'Driven by buoyancy, at a given rate without buoyancy, or both. Default: "forced" if '
        'speed or mass_flow is given, else "natural".',
    )
    gap: Annotated[Listed[float], each_within(0.0005, 0.5, "m")] = key(
        [0.015], "Distance between the plates.", "m"
    )
    length: float = key(0.5, "Length of the plates along the flow.", "m", ge=0.01, le=30)
    width: float = key(1.0, "Width of the plates; it scales heat and flow.", "m", ge=0.01, le=30)
    tilt: float = key(
        90.0,
        "Angle from the horizontal. A driven flow climbs, or falls if this is negative.",
        "degrees",
        ge=-90,
        le=90,
    )
    fluid: Annotated[LiquidOrName | None, BeforeValidator(_air_or_liquid)] = key(
        None, 'A liquid\'s name or table, or "air", which is the default.'
    )
    temp_inlet: float | None = key(
        None, "Temperature of the entering fluid. Default: air.temperature.", "C", ge=-60, le=150
    )
    speed: Annotated[Listed[float], each_within(1e-5, 50, "m/s")] | None = key(
        None, "Mean speed of a driven flow as it enters. Default: 1 in air, 0.01 in liquid.", "m/s"
    )
    mass_flow: Annotated[Listed[float], each_within(1e-6, 100, "kg/s")] | None = key(
        None, "Flow over the whole width, in place of speed.", "kg/s"
    )
    inlet: Literal["uniform", "developed"] = key(
        "uniform", "Velocity profile with which a driven flow enters."
    )
    turbulence: Literal["auto", "laminar", "sst"] = key(
        "auto", '"auto" takes k-omega SST where the flow would not stay laminar.'
    )
    lower: ChannelWall = Field(default_factory=lambda: ChannelWall.model_validate({}))
    upper: ChannelWall = Field(default_factory=lambda: ChannelWall.model_validate({}))

    @property
    def regime(self) -> str:
        """The `flow`, with its default applied."""
        return self.flow or ("forced" if self.speed or self.mass_flow else "natural")

    @field_validator("gap", "speed", "mass_flow")
    @classmethod
    def _once_each(cls, values: list[float] | None) -> list[float] | None:
        return values and list(dict.fromkeys(values))

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.speed and self.mass_flow:
            raise ValueError("give speed or mass_flow, and not both")
        if max(self.gap) > self.length:
            raise ValueError(f"gap = {max(self.gap):g} exceeds the length: is it in metres?")
        counts = {len(self.lower.levels), len(self.upper.levels)}
        if len(counts - {1}) > 1:
            raise ValueError("the lists of lower and upper go in pairs: make them equally long")
        points = len(self.gap) * len(self.speed or self.mass_flow or [0]) * max(counts)
        if points > MOST_POINTS:
            raise ValueError(f"the lists make {points} points: the limit is {MOST_POINTS}")
        return self
