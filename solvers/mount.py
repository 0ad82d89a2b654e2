"""How the modules are mounted: the answer to every question about their geometry."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from pvtherm.geometry.mesh import Floats
from pvtherm.geometry.panel import Face, Panel
from pvtherm.geometry.section.shape import Polygon, Section
from pvtherm.solvers.constants import GRAVITY
from pvtherm.solvers.correlations.ground import row_shelter
from pvtherm.solvers.correlations.wind import REFERENCE_HEIGHT, log_law_ratio
from pvtherm.solvers.roof import FlatRoof, PitchedRoof, deflector
from pvtherm.solvers.tracker import Tracker

LEAST_AISLE = 0.01  # m between one row's outline and the next


@dataclass(frozen=True)
class Mount:
    """A row on ground of `roughness` length: alone, deep in an array, or one of so many `rows`.

    Angles are in degrees, with the azimuth clockwise from north, and lengths in metres. `chord` is
    the slope length of the table, and `clearance` the height of its low edge. `row` counts from 1
    on the side faced. Without a `length` the rows are endless.

    The points of `obstacles` are measured from the ground under the middle of the array, and those
    that are `repeated` from under the middle of each row, with x running away from the side faced.

    A `tracker` stands at its steepest. Its lean is its tilt towards `azimuth`, or away if negative.

    A flat `roof` takes the ground's place, so heights count from it. Over a pitched one they count
    from the ground, and obstacles are measured along the slope. The table is so many `modules`
    long, and `module` is the one in question, from 1 at the low edge; 0 stands for their mean.
    """

    tilt: float
    azimuth: float
    chord: float
    clearance: float
    roughness: float
    pitch: float | None = None
    rows: int | None = None
    row: int = 1
    length: float | None = None
    lacunarity: float | None = None
    obstacles: tuple[Polygon, ...] = ()
    repeated: tuple[Polygon, ...] = ()
    tracker: Tracker | None = None
    roof: FlatRoof | PitchedRoof | None = None
    modules: int = 1
    module: int = 0

    @property
    def gap(self) -> float | None:
        """The distance from a pitched roof; None for any other mounting."""
        return self.roof.gap if isinstance(self.roof, PitchedRoof) else None

    @property
    def deflected(self) -> bool:
        """Whether a deflector closes each row's back."""
        return isinstance(self.roof, FlatRoof) and self.roof.deflector

    def levelled(self) -> "Mount":
        """The mounting as it lies once its floor is turned level."""
        if not isinstance(self.roof, PitchedRoof):
            return self
        return replace(self, tilt=0.0, clearance=self.roof.meshed_gap, roof=None)

    def rise(self, length: float) -> float:
        """The height gained over `length` up the slope."""
        return length * math.sin(math.radians(self.tilt))

    def run(self, length: float) -> float:
        """The ground covered by `length` up the slope."""
        return length * math.cos(math.radians(self.tilt))

    @property
    def top(self) -> float:
        """Height of the upper edge."""
        return self.clearance + self.rise(self.chord)

    @property
    def mid_height(self) -> float:
        """Height of the table's centre."""
        return self.clearance + self.rise(self.chord) / 2

    @property
    def gravity_along(self) -> float:
        """The part of gravity that acts down the slope, m/s2."""
        return self.rise(GRAVITY)

    def has_room_behind(self, depth: float) -> bool:
        """Whether something that stands `depth` out from the back clears the floor."""
        return self.run(depth) <= self.clearance if self.gap is None else depth <= self.gap

    def facing(self, face: Face) -> float:
        """The angle between a face's normal and the zenith."""
        return self.tilt if face == "front" else 180 - self.tilt

    @property
    def deep(self) -> bool:
        """Whether the rows go on without end to either side."""
        return self.pitch is not None and self.rows is None

    @property
    def count(self) -> int:
        """The number of rows that differ from one another."""
        return self.rows or 1

    def cover(self, face: Face) -> float:
        """The chord over the distance to the row that a face looks at; 0 if there is none."""
        outermost = self.rows is not None and self.row == (1 if face == "front" else self.rows)
        return 0.0 if outermost or self.pitch is None else self.chord / self.pitch

    @property
    def leans(self) -> tuple[float, ...]:
        """The leans, in rising order, between which a law is interpolated."""
        return self.tracker.leans if self.tracker else (self.tilt,)

    def held(self, lean: float) -> "Mount":
        """The fixed row that a tracker is at one lean. A fixed row is itself."""
        if self.tracker is None:
            return self
        fixed = replace(self, tilt=abs(lean), tracker=None)
        fixed = replace(fixed, clearance=self.tracker.hub_height - fixed.rise(self.chord) / 2)
        if lean >= 0:
            return fixed
        return replace(
            fixed,
            azimuth=(self.azimuth + 180) % 360,
            row=self.count + 1 - self.row,
            obstacles=tuple(body.moved(0.0, -1) for body in self.obstacles),
            repeated=tuple(body.moved(0.0, -1) for body in self.repeated),
        )

    def lean_of(self, tilt: Floats, azimuth: Floats) -> Floats:
        """The leans at which the row has these tilts and azimuths. A fixed row has just one."""
        if self.tracker is None:
            return np.array([self.tilt])
        return np.nan_to_num(tilt * np.sign(np.cos(np.radians(azimuth - self.azimuth))))

    def alone(self) -> "Mount":
        """The first row and its obstacles, without the other rows."""
        shift = (self.count - 1) / 2 * (self.pitch or 0.0)
        obstacles = tuple(body.moved(shift) for body in self.obstacles)
        return replace(self, pitch=None, rows=None, row=1, obstacles=obstacles)

    def heading(self, direction: Floats) -> Floats:
        """The angle of a wind from `direction`: 0 from the side faced, and 180 from behind."""
        return np.abs((direction - self.azimuth + 180) % 360 - 180)

    def panel(self, onto: Face = "front") -> Panel:
        """One table in section, with the wind onto one face."""
        return Panel(self.tilt, self.chord, self.clearance, onto)

    def section(self, onto: Face = "front") -> Section:
        """The tables and obstacles, turned so that the wind meets one face.

        Rows whose frames would touch are parted just enough to be meshed.
        """
        panel, sense = self.panel(onto), 1 if onto == "front" else -1
        if isinstance(self.roof, PitchedRoof):
            carried = tuple(self.roof.carried(panel, b) for b in (*self.obstacles, *self.repeated))
            return Section((panel,), carried, None, self.roof.outline(panel), self.modules)
        pitch = max(self.pitch or 0.0, self.run(self.chord) + panel.thickness + LEAST_AISLE)
        places = [(index - (self.count - 1) / 2) * pitch for index in range(self.count)]
        bodies = [body.moved(0.0, sense) for body in self.obstacles]
        repeated = [*self.repeated, *([deflector(self.panel())] if self.deflected else [])]
        bodies += [body.moved(x, sense) for x in places for body in repeated]
        panels = tuple(replace(panel, x=x) for x in places)
        roof = self.roof.outline() if self.roof else None
        return Section(panels, tuple(bodies), pitch if self.deep else None, roof)

    @cached_property
    def shelter(self) -> float:
        """The share of the wind that a canopy of other rows leaves."""
        if self.pitch is None or self.rows == 1:
            return 1.0
        return row_shelter(self.tilt, self.chord, self.clearance, self.pitch, self.roughness)

    def wind_ratio(self, height: float) -> float:
        """The undisturbed wind at `height`, over that at 10 m."""
        return log_law_ratio(height, REFERENCE_HEIGHT, self.roughness)

    @property
    def wind_gain(self) -> float:
        """The wind 10 m above the section's floor, over that 10 m above the ground."""
        raised = self.roof.height if isinstance(self.roof, FlatRoof) else 0.0
        return self.wind_ratio(REFERENCE_HEIGHT + raised)
