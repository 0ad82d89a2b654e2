"""A row that turns about a level axis to follow the sun."""

from dataclasses import dataclass

import numpy as np

from pvtherm.geometry.mesh import Floats

# Closest near level, where the flow starts to separate and h changes fastest.
_SOLVED_TILTS = (0.0, 8.0, 17.0, 35.0, 60.0)


@dataclass(frozen=True)
class Tracker:
    """Angles are in degrees, as in pvlib. `hub_height` is that of the table's centre, m."""

    axis_azimuth: float
    max_angle: float
    backtrack: bool
    hub_height: float

    @property
    def leans(self) -> tuple[float, ...]:
        """The signed tilts at which the flow is solved, in rising order."""
        tilts = {0.0, self.max_angle, *(t for t in _SOLVED_TILTS if t < 0.85 * self.max_angle)}
        return tuple(sorted(tilts | {-tilt for tilt in tilts if tilt}))

    def orientation(
        self, zenith: Floats, azimuth: Floats, ground_cover: float
    ) -> tuple[Floats, Floats]:
        """The surface's tilt and azimuth under each sun, by pvlib. It lies level at night."""
        from pvlib.tracking import singleaxis

        angles = singleaxis(
            zenith,
            azimuth,
            axis_azimuth=self.axis_azimuth,
            max_angle=self.max_angle,
            backtrack=self.backtrack and ground_cover > 0,
            gcr=ground_cover,
        )
        level = np.isnan(angles["surface_tilt"])
        return (
            np.where(level, 0.0, angles["surface_tilt"]),
            np.where(level, (self.axis_azimuth - 90) % 360, angles["surface_azimuth"]),
        )
