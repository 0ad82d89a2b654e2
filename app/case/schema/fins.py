"""The fins study: a plate-fin heat sink in air."""

from typing import Annotated, Literal, Self

from pydantic import model_validator

from pvtherm.case.schema.base import Listed, Section, key
from pvtherm.case.schema.channel import MOST_POINTS, each_within
from pvtherm.case.schema.cooling import FinSet


class Fins(Section):
    """Plate fins on a base at one temperature, in [air]. Every flow is solved at every one."""

    width: float = key(0.3, "Width of the base, across the fins.", "m", ge=0.005, le=10)
    length: float = key(0.4, "Length of the fins along the flow.", "m", ge=0.01, le=5)
    fin_count: int = key(21, "Number of fins; two stand at the base's edges.", ge=2, le=1000)
    fin_thickness: float = key(0.002, "Thickness of a fin.", "m", ge=0.0002, le=0.02)
    fin_height: float = key(0.05, "How far a fin stands out from the base.", "m", ge=0.001, le=0.5)
    conductivity: float = key(180.0, "Conductivity of the metal.", "W/(m K)", ge=0.1, le=450)
    temp_base: Annotated[Listed[float], each_within(-70, 200, "C")] = key(
        [60.0], "Temperature of the base.", "C"
    )
    airflow: Annotated[Listed[float], each_within(0, 5, "m3/s")] | None = key(
        None, "Air that a fan drives between the fins. 0, or no value: buoyancy drives it.", "m3/s"
    )
    speed: Annotated[Listed[float], each_within(0, 50, "m/s")] | None = key(
        None, "Mean speed between the fins, in place of airflow.", "m/s"
    )
    tilt: float = key(
        90.0,
        "Angle of the fins' length from the horizontal, without a fan.",
        "degrees",
        ge=0,
        le=90,
    )
    turbulence: Literal["auto", "laminar", "sst"] = key(
        "auto", '"auto" takes k-omega SST where the flow would not stay laminar.'
    )

    @property
    def flows(self) -> list[float]:
        """The airflows or speeds, once each; 0 stands for natural convection."""
        return list(dict.fromkeys(self.airflow or self.speed or [0.0]))

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        fins = FinSet(fin_count=self.fin_count, fin_thickness=self.fin_thickness)
        if reason := fins.misfit(self.width):
            raise ValueError(reason)
        if self.airflow and self.speed:
            raise ValueError("give airflow or speed, and not both")
        if (points := len(self.flows) * len(self.temp_base)) > MOST_POINTS:
            raise ValueError(f"the lists make {points} points: the limit is {MOST_POINTS}")
        return self
