"""Rows that turn about a level axis to follow the sun."""

from dataclasses import dataclass, replace

import numpy as np

from pvtherm.geometry.mesh import Floats
from pvtherm.geometry.mounting.arrangement import Arrangement, overlap
from pvtherm.geometry.mounting.layout import AnyLayout, Layout, rounded_up

# Closest near level, where the flow starts to separate and h changes fastest.
_SOLVED_TILTS = (0.0, 8.0, 17.0, 35.0, 60.0)
_LOWEST_EDGE = 0.01  # m


@dataclass(frozen=True)
class Tracker(Arrangement):
    """Angles are in degrees, as in pvlib. `hub_height` is that of the table's centre, m."""

    axis_azimuth: float
    max_angle: float
    backtrack: bool
    hub_height: float

    follows_sun = True

    def rotations(self, layout: Layout) -> tuple[float, ...]:
        tilts = {0.0, self.max_angle, *(t for t in _SOLVED_TILTS if t < 0.85 * self.max_angle)}
        return tuple(sorted(tilts | {-tilt for tilt in tilts if tilt}))

    def rotated(self, layout: AnyLayout, rotation: float) -> AnyLayout:
        fixed = replace(layout, tilt=abs(rotation))
        fixed = replace(fixed, clearance=self.hub_height - fixed.rise(fixed.chord) / 2)
        if rotation >= 0:
            return fixed
        return replace(
            fixed,
            azimuth=(layout.azimuth + 180) % 360,
            row=layout.row_count + 1 - layout.row,
            obstacles=tuple(body.moved(0.0, -1) for body in layout.obstacles),
            row_obstacles=tuple(body.moved(0.0, -1) for body in layout.row_obstacles),
        )

    def rotation_of(self, layout: Layout, tilt: Floats, azimuth: Floats) -> Floats:
        return np.nan_to_num(tilt * np.sign(np.cos(np.radians(azimuth - layout.azimuth))))

    def orientation(self, layout: Layout, zenith: Floats, azimuth: Floats) -> tuple[Floats, Floats]:
        """By pvlib. A tracker lies level at night."""
        from pvlib.tracking import singleaxis

        angles = singleaxis(
            zenith,
            azimuth,
            axis_azimuth=self.axis_azimuth,
            max_angle=self.max_angle,
            backtrack=self.backtrack and layout.gcr > 0,
            gcr=layout.gcr,
        )
        level = np.isnan(angles["surface_tilt"])
        return (
            np.where(level, 0.0, angles["surface_tilt"]),
            np.where(level, layout.azimuth, angles["surface_azimuth"]),
        )

    def misfit(self, layout: Layout) -> str | None:
        if reason := overlap(layout, layout.chord, "a level tracker strikes the next"):
            return reason
        if layout.clearance >= _LOWEST_EDGE:
            return None
        least = rounded_up(self.hub_height - layout.clearance + _LOWEST_EDGE)
        return (
            f"mounting.hub_height = {self.hub_height:g} lets the tracker strike the ground: raise "
            f"it to {least:g} m or more, or lower mounting.max_angle"
        )
