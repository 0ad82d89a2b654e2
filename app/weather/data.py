"""Weather, as the studies receive it."""

from __future__ import annotations

from dataclasses import dataclass, field

import pandas as pd

from pvtherm.case.schema.weather import Stamps

REQUIRED = ("poa_global", "temp_air", "wind_speed")
PLANE_PARTS = ["poa_direct", "poa_sky_diffuse", "poa_ground_diffuse"]
DEFAULT_ALBEDO = 0.2


@dataclass(frozen=True)
class WeatherData:
    """Rows in W/m2, degrees Celsius, m/s and degrees, with NaN where a value is missing.

    The index of `table` holds unique, increasing time stamps, with their zone if it is known.
    `step` is the usual spacing of the rows, s. A row's values belong to the moment `offset`
    seconds after its stamp: the middle of its interval, where rows are means over `step`.
    """

    table: pd.DataFrame
    format: str = "CSV"
    stamps: Stamps = "instant"
    step: float = 3600.0
    offset: float = 0.0
    wind_height: float = 10.0
    latitude: float | None = None
    longitude: float | None = None
    altitude: float | None = None
    dated: bool = True
    typical_year: bool = False
    transposed: bool = False  # whether the in-plane irradiance is worked out, for an open plane
    plane: tuple[float, float] | None = None  # tilt and azimuth that the file states
    columns: dict[str, str] = field(default_factory=dict)  # where each quantity came from
    warnings: list[str] = field(default_factory=list)

    @property
    def means(self) -> bool:
        """Whether rows are means over an interval, not instants."""
        return self.stamps != "instant"

    @property
    def centres(self) -> pd.DatetimeIndex:
        """The moment that each row's values belong to."""
        return self.table.index + pd.Timedelta(seconds=self.offset)

    @property
    def missing(self) -> pd.Series:
        """Which rows lack irradiance, air temperature or wind speed."""
        return self.table.filter(REQUIRED).isna().any(axis=1)
