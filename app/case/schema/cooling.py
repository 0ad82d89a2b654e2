"""The coolers: `[cooling.NAME]` designs, and the parts that they share with `[loop]`."""

from collections.abc import Callable
from contextlib import suppress
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, ValidationError, field_validator, model_validator

from pvtherm.case.schema.base import Section, key
from pvtherm.case.schema.liquid import Liquid, LiquidOrName

Coefficients = Literal["field", "correlation"]

_COEFFICIENTS = "Where the convection coefficients of the cooler's passages come from."
_EXPOSURE = "Share of the wind speed at the panel's height that blows along the air passages."


def _typed(default: str | None) -> Callable[[Any], Any]:
    """Return a validator that lets `type` be written in any letter case, or left to a default."""

    def tidy(table: Any) -> Any:
        if not isinstance(table, dict):
            return table
        kinds = [value for name, value in table.items() if str(name).lower() == "type"]
        kind = kinds[0] if kinds else default
        rest = {name: value for name, value in table.items() if str(name).lower() != "type"}
        return rest if kind is None else {**rest, "type": str(kind).strip().lower()}

    return tidy


class Metal(Section):
    """The metal of a cooler. The default is aluminium."""

    conductivity: float = key(180.0, "Conductivity of the metal.", "W/(m K)", ge=0.1, le=450)
    density: float = key(2700.0, "Density of the metal.", "kg/m3", ge=800, le=12000)
    heat_capacity: float = key(900.0, "Specific heat of the metal.", "J/(kg K)", ge=100, le=2500)
    emissivity: float = key(
        0.9, "Emissivity of the outer surface: 0.9 is painted or anodised.", "fraction", ge=0, le=1
    )


class FinSet(Metal):
    """Plate fins, evenly spaced over a base."""

    fin_count: int = key(40, "Number of fins across the base.", ge=2, le=1000)
    fin_thickness: float = key(0.0015, "Thickness of a fin.", "m", ge=0.0002, le=0.02)
    fin_height: float = key(0.05, "How far a fin stands out from the base.", "m", ge=0.001, le=0.5)
    airflow: float = key(
        0.0, "Air that a fan drives between the fins in daylight; 0: no fan.", "m3/s", ge=0, le=5
    )
    fan_efficiency: float = key(0.25, "Air power over electrical power.", "fraction", ge=0.01, le=1)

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


class PlateCooler(Metal):
    """Upright hollow plates side by side. Liquid falls inside them and air rises between them."""

    type: Literal["plates"] = key("plates", "The kind of cooler.")
    count: int = key(22, "Number of plates.", ge=1, le=500)
    width: float = key(1.6, "Width of a plate.", "m", ge=0.05, le=10)
    height: float = key(0.5, "Height of a plate.", "m", ge=0.05, le=5)
    gap: float = key(0.003, "Liquid gap inside a plate.", "m", ge=0.0005, le=0.05)
    wall: float = key(0.003, "Thickness of a plate's walls.", "m", ge=0.0002, le=0.02)
    spacing: float = key(0.015, "Air gap between plates.", "m", ge=0.001, le=0.3)
    wind_exposure: float = key(0.0, _EXPOSURE, "fraction", ge=0, le=1)


class FinnedCooler(FinSet):
    """One upright hollow plate, with upright fins on both faces."""

    type: Literal["finned"] = key("finned", "The kind of cooler.")
    width: float = key(1.0, "Width of the plate.", "m", ge=0.05, le=10)
    height: float = key(0.5, "Height of the plate, and length of the fins.", "m", ge=0.05, le=5)
    gap: float = key(0.003, "Liquid gap inside the plate.", "m", ge=0.0005, le=0.05)
    wall: float = key(0.003, "Thickness of the plate's walls.", "m", ge=0.0002, le=0.02)
    fin_count: int = key(70, "Number of fins on each face.", ge=2, le=1000)
    fin_height: float = key(0.1, "How far a fin stands out from the plate.", "m", ge=0.001, le=0.5)
    wind_exposure: float = key(0.0, _EXPOSURE, "fraction", ge=0, le=1)

    @model_validator(mode="after")
    def _fins_fit(self) -> Self:
        if reason := self.misfit(self.width):
            raise ValueError(reason)
        return self


Cooler = Annotated[
    PlateCooler | FinnedCooler, Field(discriminator="type"), BeforeValidator(_typed("plates"))
]


class LiquidGap(Section):
    """A sheet of liquid that rises over one face of the module, and the pipes that serve it."""

    coefficients: Coefficients = key("field", _COEFFICIENTS)
    side: Literal["front", "back"] = key("front", "The face of the module that the liquid wets.")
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
        0.0, "Resistance added to the cover: 1 is about 35 mm of foam.", "m2 K/W", ge=0, le=100
    )
    laminate_resistance: float | None = key(
        None,
        "From the cells to the wetted surface. Default: that of the module's layers.",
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


class Circuit(LiquidGap):
    """A closed loop in which buoyancy carries the liquid from the module to a cooler."""

    cooler: Cooler = key(PlateCooler(), 'The cooler, of type "plates" or "finned".')
    elevation: float = key(
        0.0, "Height of the cooler's foot above the module's top edge.", "m", ge=-10, le=20
    )
    pipe_heat_loss: float = key(
        0.2, "Heat lost per metre of pipe: 0.2 is lagged pipe.", "W/(m K)", ge=0, le=10
    )


class Thermosiphon(Circuit):
    """A closed loop without a pump: liquid warms on the module and cools in a shaded cooler."""

    type: Literal["thermosiphon"] = key("thermosiphon", "The kind of design.")


class BackFins(FinSet):
    """A finned plate bonded to the whole back of the module. The fins run up the slope."""

    type: Literal["fins"] = key("fins", "The kind of design.")
    coefficients: Coefficients = key("field", _COEFFICIENTS)
    base_thickness: float = key(0.001, "Thickness of the base plate.", "m", ge=0.0002, le=0.02)
    contact_resistance: float = key(
        0.0005, "Resistance of the bond: 0.5 mm of thermal adhesive.", "m2 K/W", ge=0, le=0.1
    )
    wind_exposure: float = key(0.5, _EXPOSURE, "fraction", ge=0, le=1)


class PumpedChannel(LiquidGap):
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
    BeforeValidator(_typed(None)),
]
Designs = dict[str, Design]
