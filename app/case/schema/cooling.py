"""The coolers: `[cooling.NAME]` designs, and the parts that they share with `[loop]`."""

from collections.abc import Callable
from contextlib import suppress
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, ValidationError, field_validator, model_validator

from pvtherm.case.schema.absorber import AnyAbsorber, Metal
from pvtherm.case.schema.base import Section, key, typed
from pvtherm.case.schema.liquid import Liquid, LiquidOrName

Coefficients = Literal["field", "correlation"]

_COEFFICIENTS = "Where the convection coefficients of the cooler's passages come from."
_CONTROL = 'Whether it runs in all "daylight", or only while the "gain" is more than it uses.'
_GLASS_LOAD = 1600.0  # Pa; the usual test of IEC 61215, 2400 Pa, over its safety factor of 1.5
_TUBE_LOAD = 300_000.0  # Pa


class Aired(Metal):
    """Metal that gives its heat to the air in passages."""

    wind_exposure: float | None = key(
        None,
        "Share of the wind speed at the panel's height that blows along the air passages. Default: "
        "from the solved wind field at their place.",
        "fraction",
        ge=0,
        le=1,
    )


class Freestanding(Aired):
    """A cooler that stands above the module's top edge."""

    shaded: bool = key(True, "Whether something keeps the sun off the cooler.")
    absorptance: float = key(
        0.9, "Share of the sunlight on it that it absorbs, unless shaded.", "fraction", ge=0, le=1
    )


class Offered(Section):
    """What every design may add: its price, and a prototype's measurements."""

    cost: float | None = key(
        None, "Installed, for one module, in the money of [economics].", ge=0, le=1e12
    )
    measured: str | None = key(
        None, "The weather file's column that holds the back temperature of a prototype."
    )


class FinSet(Aired):
    """Plate fins, evenly spaced over a base."""

    fin_count: int = key(40, "Number of fins across the base.", ge=2, le=1000)
    fin_thickness: float = key(0.0015, "Thickness of a fin.", "m", ge=0.0002, le=0.02)
    fin_height: float = key(0.05, "How far a fin stands out from the base.", "m", ge=0.001, le=0.5)
    airflow: float = key(
        0.0, "Air that a fan drives between the fins in daylight; 0: no fan.", "m3/s", ge=0, le=5
    )
    fan_efficiency: float = key(0.25, "Air power over electrical power.", "fraction", ge=0.01, le=1)
    control: Literal["daylight", "gain"] = key("daylight", f"Of the fan. {_CONTROL}")

    def misfit(self, width: float) -> str | None:
        """Say why the fins do not fit on a base of this width, if they do not."""
        narrowest = 0.001
        if self.fin_count * self.fin_thickness + (self.fin_count - 1) * narrowest <= width:
            return None
        most = int((width + narrowest) / (self.fin_thickness + narrowest))
        return (
            f"{self.fin_count} fins, {self.fin_thickness * 1e3:g} mm thick, do not fit on a width "
            f"of {width:g} m with gaps of 1 mm: lower fin_count to {most} or less, or fin_thickness"
        )


class PlateCooler(Freestanding):
    """Upright hollow plates side by side. Liquid falls inside them and air rises between them."""

    type: Literal["plates"] = key("plates", "The kind of cooler.")
    count: int = key(22, "Number of plates.", ge=1, le=500)
    width: float = key(1.6, "Width of a plate.", "m", ge=0.05, le=10)
    height: float = key(0.5, "Height of a plate.", "m", ge=0.05, le=5)
    gap: float = key(0.003, "Liquid gap inside a plate.", "m", ge=0.0005, le=0.05)
    wall: float = key(0.003, "Thickness of a plate's walls.", "m", ge=0.0002, le=0.02)
    spacing: float = key(0.015, "Air gap between plates.", "m", ge=0.001, le=0.3)


class FinnedCooler(Freestanding, FinSet):
    """One upright hollow plate, with upright fins on both faces."""

    type: Literal["finned"] = key("finned", "The kind of cooler.")
    width: float = key(1.0, "Width of the plate.", "m", ge=0.05, le=10)
    height: float = key(0.5, "Height of the plate, and length of the fins.", "m", ge=0.05, le=5)
    gap: float = key(0.003, "Liquid gap inside the plate.", "m", ge=0.0005, le=0.05)
    wall: float = key(0.003, "Thickness of the plate's walls.", "m", ge=0.0002, le=0.02)
    fin_count: int = key(70, "Number of fins on each face.", ge=2, le=1000)
    fin_height: float = key(0.1, "How far a fin stands out from the plate.", "m", ge=0.001, le=0.5)

    @model_validator(mode="after")
    def _fins_fit(self) -> Self:
        if reason := self.misfit(self.width):
            raise ValueError(reason)
        return self


Cooler = Annotated[
    PlateCooler | FinnedCooler, Field(discriminator="type"), BeforeValidator(typed("plates"))
]


class LiquidGap(Section):
    """Liquid that rises over the module, in an absorber or as a sheet, and its pipes."""

    coefficients: Coefficients = key("field", _COEFFICIENTS)
    absorber: AnyAbsorber | None = key(
        None,
        '"sheet_and_tube" or "roll_bond", or a table. With none, liquid wets the module.',
    )
    side: Literal["front", "back"] = key(
        "front", "The face of the module that the liquid wets. An absorber lies on the back."
    )
    gap: float = key(0.008574, "Thickness of the liquid sheet.", "m", ge=0.0005, le=0.05)
    liquid: LiquidOrName = key(Liquid(), "The liquid: its name, or a table.")
    transmittance: float = key(
        0.95,
        "Light that reaches the cells through a front cover and liquid, over that without them.",
        "fraction",
        ge=0.3,
        le=1,
    )
    cover_thickness: float = key(
        0.004, "Thickness of the glass sheet that closes the gap.", "m", ge=0.0005, le=0.03
    )
    insulation: float = key(
        0.0,
        "Resistance added to the cover or absorber: 1 is about 35 mm of foam.",
        "m2 K/W",
        ge=0,
        le=100,
    )
    laminate_resistance: float | None = key(
        None,
        "From the cells to the wetted surface or the adhesive. Default: the module's layers.",
        "m2 K/W",
        ge=0,
        le=0.1,
    )
    pipe_diameter: float = key(0.025, "Bore of the pipes.", "m", ge=0.003, le=0.3)
    pipe_length: float | None = key(
        None,
        "Both pipes together. Default: 4 m, or more where the cooler's height needs it.",
        "m",
        ge=0.1,
        le=200,
    )
    minor_loss: float = key(
        6.0, "Sum of the loss coefficients of bends and manifolds, on the pipe.", ge=0, le=1000
    )
    max_pressure: float | None = key(
        None,
        "The most that the liquid's walls on the module may bear. Default: 1600 for glass, 300,000 "
        "for an absorber.",
        "Pa",
        ge=100,
        le=1e8,
    )

    @property
    def pressure_limit(self) -> float:
        """`max_pressure`, with its default applied."""
        return self.max_pressure or (_TUBE_LOAD if self.absorber else _GLASS_LOAD)

    @model_validator(mode="after")
    def _absorber_lies_behind(self) -> Self:
        if self.absorber and self.side == "front":
            if "side" in self.model_fields_set:
                raise ValueError('an absorber would hide the cells: set side = "back"')
            object.__setattr__(self, "side", "back")
        return self


class Circuit(LiquidGap):
    """A closed loop in which buoyancy carries the liquid from the module to a cooler."""

    cooler: Cooler = key(PlateCooler(), 'The cooler, of type "plates" or "finned".')
    elevation: float = key(
        0.0, "Height of the cooler's foot above the module's top edge.", "m", ge=-10, le=20
    )
    pipe_heat_loss: float = key(
        0.2, "Heat lost per metre of pipe: 0.2 is lagged pipe.", "W/(m K)", ge=0, le=10
    )


class Thermosiphon(Offered, Circuit):
    """A closed loop without a pump: liquid warms on the module and cools in a cooler."""

    type: Literal["thermosiphon"] = key("thermosiphon", "The kind of design.")


class BackFins(Offered, FinSet):
    """A finned plate bonded to the whole back of the module. The fins run up the slope."""

    type: Literal["fins"] = key("fins", "The kind of design.")
    coefficients: Coefficients = key("field", _COEFFICIENTS)
    base_thickness: float = key(0.001, "Thickness of the base plate.", "m", ge=0.0002, le=0.02)
    contact_resistance: float = key(
        0.0005, "Resistance of the bond: 0.5 mm of thermal adhesive.", "m2 K/W", ge=0, le=0.1
    )


class PumpedChannel(Offered, LiquidGap):
    """Liquid pumped once over the module from a supply. Its heat is counted as useful."""

    type: Literal["channel"] = key("channel", "The kind of design.")
    side: Literal["front", "back"] = key("back", "The face of the module that the liquid wets.")
    gap: float = key(0.005, "Thickness of the liquid sheet.", "m", ge=0.0005, le=0.05)
    mass_flow: float = key(0.03, "Flow while the pump runs.", "kg/s", ge=0.0005, le=5)
    temp_inlet: float | Literal["air"] = key(
        20.0, 'Temperature of the supply, or "air" to follow the weather.', "C"
    )
    supply_pressure_drop: float = key(
        20000.0, "Pressure lost in the supply, beyond the gap and its pipes.", "Pa", ge=0, le=1e6
    )
    pump_efficiency: float = key(
        0.3, "Hydraulic power over electrical power.", "fraction", ge=0.01, le=1
    )
    control: Literal["daylight", "gain"] = key("daylight", f"Of the pump. {_CONTROL}")

    @field_validator("temp_inlet", mode="wrap")
    @classmethod
    def _celsius_or_air(cls, value: Any, validate: Callable[[Any], Any]) -> Any:
        with suppress(ValidationError):
            inlet = validate(value)
            if inlet == "air" or -50 <= inlet <= 100:
                return inlet
        raise ValueError('must be from -50 to 100 C, or "air"')


Design = Annotated[
    Thermosiphon | BackFins | PumpedChannel,
    Field(discriminator="type"),
    BeforeValidator(typed(None)),
]
Designs = dict[str, Design]
