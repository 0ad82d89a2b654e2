"""Rows at a fixed tilt, open behind or closed by a deflector."""

import math
from dataclasses import dataclass, replace

import numpy as np

from pvtherm.geometry.mounting.arrangement import LEAST_AISLE, Arrangement
from pvtherm.geometry.mounting.layout import Layout, rounded_up
from pvtherm.geometry.section.shape import Polygon

DEFLECTOR_SLOPE = 70.0  # degrees
_SHEET, _TOP_SLOT, _FOOT_SLOT = 0.01, 0.03, 0.02  # m: its thickness, and the slots that it leaves
_LOWEST_DEFLECTED = 0.08  # m: the top edge of the lowest row that has room for one


@dataclass(frozen=True)
class FixedRows(Arrangement):
    """A `deflector` is a sheet that closes the back of each row, but for two slots."""

    deflector: bool = False

    @property
    def closes_back(self) -> bool:
        return self.deflector

    def fittings(self, layout: Layout) -> tuple[Polygon, ...]:
        if not self.deflector:
            return ()
        panel, slope = layout.panel(), math.radians(DEFLECTOR_SLOPE)
        x, y = panel.at(panel.chord)
        head = np.array([x + panel.thickness / 2 + _TOP_SLOT, y])
        foot = np.array([head[0] + (y - _FOOT_SLOT) / math.tan(slope), _FOOT_SLOT])
        across = _SHEET * np.array([math.sin(slope), math.cos(slope)])
        corners = head, head + across, foot + across, foot
        return (Polygon("deflector", tuple((float(x), float(y)) for x, y in corners)),)

    def misfit(self, layout: Layout) -> str | None:
        if (reason := super().misfit(layout)) or not self.deflector:
            return reason
        if layout.top < _LOWEST_DEFLECTED:
            return (
                f"mounting.deflector has no room under a top edge lower than {_LOWEST_DEFLECTED:g} "
                "m: remove it, or raise mounting.tilt"
            )
        left, right = self.tables(replace(layout.alone(), obstacles=(), row_obstacles=())).extent
        needed = right - left + LEAST_AISLE
        if layout.pitch is not None and layout.pitch < needed:
            return (
                f"mounting.pitch = {layout.pitch:g} leaves no room for the deflector: raise it to "
                f"{rounded_up(needed):g} m or more"
            )
        return None
