"""The metal absorbers that carry a liquid behind the module."""

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from pvtherm.case.schema.base import Section, key, typed
from pvtherm.geometry import absorber as shapes


class Metal(Section):
    """The metal of a cooler. The default is aluminium."""

    conductivity: float = key(180.0, "Conductivity of the metal.", "W/(m K)", ge=0.1, le=450)
    density: float = key(2700.0, "Density of the metal.", "kg/m3", ge=800, le=12000)
    heat_capacity: float = key(900.0, "Specific heat of the metal.", "J/(kg K)", ge=100, le=2500)
    emissivity: float = key(
        0.9, "Emissivity of the outer surface: 0.9 is painted or anodised.", "fraction", ge=0, le=1
    )


class Glued(Metal):
    """A sheet, glued to the module's whole back. Its tubes run up the slope, side by side."""

    adhesive_thickness: float = key(0.0005, "Thickness of the adhesive.", "m", ge=2e-5, le=0.005)
    adhesive_conductivity: float = key(
        0.2, "Its conductivity: 0.2 is plain silicone.", "W/(m K)", ge=0.02, le=20
    )


class SheetAndTube(Glued):
    """Round tubes soldered to a sheet. The default is copper."""

    type: Literal["sheet_and_tube"] = key("sheet_and_tube", "The kind of absorber.")
    conductivity: float = key(390.0, "Conductivity of the metal.", "W/(m K)", ge=0.1, le=450)
    density: float = key(8900.0, "Density of the metal.", "kg/m3", ge=800, le=12000)
    heat_capacity: float = key(385.0, "Specific heat of the metal.", "J/(kg K)", ge=100, le=2500)
    pitch: float = key(0.1, "From one tube to the next.", "m", ge=0.005, le=0.5)
    sheet: float = key(0.0002, "Thickness of the sheet.", "m", ge=5e-5, le=0.005)
    bore: float = key(0.008, "Inner diameter of a tube.", "m", ge=0.002, le=0.04)
    wall: float = key(0.001, "Thickness of its wall.", "m", ge=0.0002, le=0.004)
    bond: float = key(0.003, "Width of the solder between tube and sheet.", "m", ge=0.0005, le=0.03)

    @property
    def shape(self) -> shapes.Shape:
        """The cross-section."""
        return shapes.SheetAndTube(self.pitch, self.sheet, self.bore, self.wall, self.bond)

    @model_validator(mode="after")
    def _parts_fit(self) -> Self:
        outside = self.bore + 2 * self.wall
        if self.pitch < 1.1 * outside:
            raise ValueError(f"the tubes touch: raise pitch to {1.11 * outside:.3g} m or more")
        if self.bond > 0.9 * outside:
            raise ValueError(f"bond is wider than the tube: lower it to {0.89 * outside:.3g} m")
        return self


class RollBond(Glued):
    """Two sheets rolled together, with channels blown into the outer one."""

    type: Literal["roll_bond"] = key("roll_bond", "The kind of absorber.")
    pitch: float = key(0.04, "From one channel to the next.", "m", ge=0.005, le=0.5)
    sheet: float = key(0.00075, "Thickness of each sheet.", "m", ge=0.0002, le=0.004)
    width: float = key(0.01, "Width of a channel.", "m", ge=0.002, le=0.05)
    height: float = key(0.0025, "Its height, at most half its width.", "m", ge=0.0005, le=0.02)

    @property
    def shape(self) -> shapes.Shape:
        """The cross-section."""
        return shapes.RollBond(self.pitch, self.sheet, self.width, self.height)

    @model_validator(mode="after")
    def _parts_fit(self) -> Self:
        if self.height > self.width / 2:
            raise ValueError(f"height exceeds half the width: lower it to {self.width / 2:g} m")
        if self.pitch < (least := 1.1 * self.width + 2 * self.sheet):
            raise ValueError(f"the channels touch: raise pitch to {1.01 * least:.3g} m or more")
        return self


AnyAbsorber = Annotated[
    SheetAndTube | RollBond, Field(discriminator="type"), BeforeValidator(typed("sheet_and_tube"))
]
