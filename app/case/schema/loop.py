"""The `[loop]` table."""

from pvtherm.case.schema.base import key
from pvtherm.case.schema.cooling import Circuit


class Loop(Circuit):
    """A thermosiphon in steady weather, for `study = "loop"`. It also takes [mounting]."""

    temp_air: float = key(35.0, "Air temperature.", "C", ge=-60, le=60)
    irradiance: float = key(1000.0, "Sunlight on the module's plane.", "W/m2", ge=10, le=1600)
    wind_speed: float = key(1.0, "Wind speed at 10 m.", "m/s", ge=0, le=40)
    heat: float | None = key(
        None,
        "Heat that all enters the liquid. It replaces the sunlight and the module's own losses.",
        "W",
        ge=1,
        le=20000,
    )
