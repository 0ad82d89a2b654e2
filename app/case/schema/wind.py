"""The wind study: the air, the wind and the panel's surface."""

from typing import Any, Literal, Self

from pydantic import field_validator, model_validator

from pvtherm.case.schema.base import Listed, Section, key

SLOWEST, FASTEST = 0.1, 50.0  # m/s
MOST_YAW = 80.0  # degrees, on endless rows


class Wind(Section):
    """The winds to solve for: every speed, onto every face, at every yaw."""

    speed: Listed[float] = key(
        [1.0, 5.0, 10.0],
        f"Wind speeds at 10 m, from {SLOWEST:g} to {FASTEST:g}.",
        "m/s",
        min_length=1,
        max_length=100,
    )
    onto: Listed[Literal["front", "back"]] = key(
        ["front", "back"], "The faces that the wind meets; front is the sunlit one.", min_length=1
    )
    yaw: Listed[float] = key(
        [0.0],
        f"Angles of the wind from square to the rows, from 0 to {MOST_YAW:g}, or in 3D to 90.",
        "degrees",
        min_length=1,
        max_length=100,
    )

    @field_validator("yaw")
    @classmethod
    def _across_the_rows(cls, angles: list[float]) -> list[float]:
        if min(angles) < 0:
            raise ValueError("must not be negative: a wind from either hand gives the same")
        if max(angles) > 90:
            raise ValueError('must be 90 or less. For wind from behind, set wind.onto = "back"')
        return list(dict.fromkeys(angles))

    @field_validator("speed")
    @classmethod
    def _solvable(cls, speeds: list[float]) -> list[float]:
        for speed in speeds:
            if not SLOWEST <= speed <= FASTEST:
                remedy = f"for calm air use {SLOWEST:g}" if speed < SLOWEST else "is it in km/h?"
                raise ValueError(f"must be from {SLOWEST:g} to {FASTEST:g} m/s; {remedy}")
        return list(dict.fromkeys(speeds))

    @field_validator("onto")
    @classmethod
    def _once_each(cls, faces: list[str]) -> list[str]:
        return list(dict.fromkeys(faces))


class Air(Section):
    """The air of a field study. Its pressure follows site.altitude."""

    temperature: float = key(25.0, "Temperature of the approaching air.", "C", ge=-60, le=70)
    buoyancy: bool = key(True, "Whether warm air rises.")


class Surface(Section):
    """The panel in a wind study: held at one temperature, or a sunlit laminate of [module]."""

    temperature: float | None = key(
        None, "Holds the whole panel at this temperature.", "C", ge=-70, le=150
    )
    irradiance: float | None = key(
        None,
        "Sunlight on the front; the laminate's temperature is then solved. "
        "Default: 1000, unless temperature is given.",
        "W/m2",
        ge=0,
        le=2000,
    )

    @model_validator(mode="before")
    @classmethod
    def _sunlit_by_default(cls, data: Any) -> Any:
        return {"irradiance": 1000.0} if data == {} else data

    @model_validator(mode="after")
    def _one_of_the_two(self) -> Self:
        if (self.temperature is None) == (self.irradiance is None):
            raise ValueError("give temperature or irradiance, and not both")
        return self
