"""The roof that carries an array, and what is fitted between the two. Lengths are in metres."""

import math
from dataclasses import dataclass, replace

import numpy as np

from pvtherm.geometry.panel import Panel
from pvtherm.geometry.section.shape import Point, Polygon, Roof

LEAST_GAP = 0.005  # the narrowest that is meshed
LEAST_MARGIN = 0.05  # of roof beyond each end of an array

# A deflector: its slope in degrees, its thickness, and the slots that it leaves above and below.
_DEFLECTOR_SLOPE, _SHEET, _TOP_SLOT, _FOOT_SLOT = 70.0, 0.01, 0.03, 0.02
LOWEST_DEFLECTED = 0.08  # the top edge of the lowest row that has room for one


@dataclass(frozen=True)
class PitchedRoof:
    """One of a gabled building's two slopes, `length` long, with its eaves at `height`.

    The array lies `gap` above it, and starts `setback` from the eaves.
    """

    height: float
    length: float
    setback: float
    gap: float

    @property
    def meshed_gap(self) -> float:
        """A flush array is solved over the narrowest gap, whose flow is then ignored."""
        return max(self.gap, LEAST_GAP)

    def clearance(self, panel: Panel) -> float:
        """The height above the ground of the lowest point of a panel of this tilt."""
        tilt, half = math.radians(panel.tilt), panel.thickness / 2
        centre = self.setback * math.sin(tilt) + (self.meshed_gap + half) * math.cos(tilt)
        return self.height + centre - half

    def place(self, panel: Panel, up_slope: float, above: float) -> Point:
        """The point so far from the roof under the array's low edge."""
        x, y = panel.at(up_slope, above - self.meshed_gap - panel.thickness / 2)
        return float(x), float(y)

    def carried(self, panel: Panel, body: Polygon) -> Polygon:
        """A body whose points are measured along the slope from under the array's middle."""
        points = tuple(self.place(panel, x + panel.chord / 2, y) for x, y in body.points)
        return replace(body, points=points)

    def outline(self, panel: Panel) -> Roof:
        """The slope, and the whole building."""
        eaves, ridge = (self.place(panel, x - self.setback, 0.0) for x in (0.0, self.length))
        far = 2 * ridge[0] - eaves[0]
        corners = (eaves[0], 0.0), eaves, ridge, (far, eaves[1]), (far, 0.0)
        if panel.onto == "front":
            return Roof(eaves, ridge, corners)
        return Roof(ridge, eaves, corners[::-1])


@dataclass(frozen=True)
class FlatRoof:
    """A level roof at `height`, which is `length` long across the rows that stand in its middle.

    It is the floor of the section: the building's walls are not solved.
    """

    height: float
    length: float
    deflector: bool = False

    def outline(self) -> Roof:
        """The roof, as a part of the floor."""
        return Roof((-self.length / 2, 0.0), (self.length / 2, 0.0))


def deflector(panel: Panel) -> Polygon:
    """A sheet that closes the back of a panel which faces the wind, but for two slots."""
    x, y = panel.at(panel.chord)
    slope = math.radians(_DEFLECTOR_SLOPE)
    head = np.array([x + panel.thickness / 2 + _TOP_SLOT, y])
    foot = np.array([head[0] + (y - _FOOT_SLOT) / math.tan(slope), _FOOT_SLOT])
    across = _SHEET * np.array([math.sin(slope), math.cos(slope)])
    corners = head, head + across, foot + across, foot
    return Polygon("deflector", tuple((float(x), float(y)) for x, y in corners))
