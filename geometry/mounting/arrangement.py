"""What every arrangement answers."""

from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from pvtherm.geometry.mesh import Floats
from pvtherm.geometry.mounting.layout import AnyLayout, Layout
from pvtherm.geometry.panel import Face
from pvtherm.geometry.section.shape import Polygon, Section

LEAST_AISLE = 0.01  # m between one row's outline and the next


@dataclass(frozen=True)
class Arrangement:
    """How the modules stand. The answers here are those of parallel rows that never move.

    A rotation is a signed tilt, in degrees: towards the layout's azimuth, or away from it if
    negative. Rows that move are laid out at their greatest rotation.
    """

    follows_sun: ClassVar[bool] = False

    @property
    def closes_back(self) -> bool:
        """Whether the back is enclosed, and sees nothing but the floor."""
        return False

    def rotations(self, layout: Layout) -> tuple[float, ...]:
        """The rotations at which the flow is solved, in rising order."""
        return (layout.tilt,)

    def rotated(self, layout: AnyLayout, rotation: float) -> AnyLayout:
        """The layout of the fixed rows that these are at one rotation."""
        return layout

    def rotation_of(self, layout: Layout, tilt: Floats, azimuth: Floats) -> Floats:
        """The rotation at each of these orientations. Rows that never move have just one."""
        return np.array([layout.tilt])

    def orientation(self, layout: Layout, zenith: Floats, azimuth: Floats) -> tuple[Floats, Floats]:
        """The front's tilt and azimuth under each sun. Rows that never move have just one."""
        return np.array(layout.tilt), np.array(layout.azimuth)

    def fittings(self, layout: Layout) -> tuple[Polygon, ...]:
        """The bodies that come with each row, measured as `Layout.row_obstacles` are."""
        return ()

    def tables(self, layout: Layout, onto: Face = "front") -> Section:
        """The tables and obstacles on level ground, turned so that the wind meets one face.

        Rows whose frames would touch are parted just enough to be meshed.
        """
        panel = layout.panel(onto)
        sense = 1 if onto == "front" else -1
        pitch = max(layout.pitch or 0.0, layout.run(layout.chord) + panel.thickness + LEAST_AISLE)
        middle = (layout.row_count - 1) / 2
        places = [(index - middle) * pitch for index in range(layout.row_count)]
        with_each_row = *layout.row_obstacles, *self.fittings(layout)
        bodies = [body.moved(0.0, sense) for body in layout.obstacles]
        bodies += [body.moved(x, sense) for x in places for body in with_each_row]
        panels = tuple(replace(panel, x=x) for x in places)
        return Section(panels, tuple(bodies), pitch if layout.deep else None)

    def misfit(self, layout: Layout) -> str | None:
        """Why the rows strike the floor or one another, with the key to change; or None."""
        return overlap(layout, layout.run(layout.chord), "the rows overlap")


def overlap(layout: Layout, footprint: float, harm: str) -> str | None:
    """The misfit of rows that each cover `footprint` m of ground, if the pitch is no more."""
    if layout.pitch is None or layout.pitch > footprint:
        return None
    return (
        f"mounting.pitch = {layout.pitch:g} must exceed the {footprint:.3g} m of ground that a "
        f"row covers, or {harm}"
    )
