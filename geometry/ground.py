"""The mesh of the air next to the ground."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from pvtherm.geometry.mesher import structured_surface
from pvtherm.geometry.panel import Panel
from pvtherm.geometry.spacing import Span

_UPWIND_GROWTH, _DOWNWIND_GROWTH = 0.06, 0.05  # from one cell to the next


@dataclass(frozen=True)
class GroundLayers:
    """Layers of quadrilaterals on the ground, which resolve the log law.

    They are `depth` deep and `finest` wide at `foot`, under the low edge, and grow either way.
    """

    foot: float
    depth: float
    slope: float
    finest: float
    upwind_growth: float
    downwind_growth: float

    @classmethod
    def under(cls, panel: Panel) -> "GroundLayers":
        slope = min(0.04, 0.15 * panel.clearance / panel.chord + panel.along[1] / 2)
        depth = min(0.35 * panel.clearance, 0.4)
        upwind, downwind = _UPWIND_GROWTH, _DOWNWIND_GROWTH
        slot = max(0.7 * panel.slot(1.0) / panel.chord, 0.004)  # cells must fit under a low panel
        if panel.onto == "front":
            downwind = min(downwind, slot)
        else:
            upwind = min(upwind, slot)
        return cls(float(panel.at(0)[0]), depth, slope, panel.clearance / 10, upwind, downwind)

    def build(
        self, geo: Any, left: float, right: float, height: float, refine: float
    ) -> tuple[list[int], list[int], dict[str, list[int]]]:
        """The layers' surfaces, the outline of the air above them, and the domain's boundaries."""
        places = (left, self.foot, right)
        floor = [geo.addPoint(x, 0, 0) for x in places]
        roof = [geo.addPoint(x, self.depth + self.slope * abs(x - self.foot), 0) for x in places]
        posts = [geo.addLine(a, b) for a, b in zip(floor, roof, strict=True)]
        for post in posts:
            Span(self.depth, 8, 8.0).apply(geo, post, refine)
        surfaces, floors, roofs = [], [], []
        for end, growth in ((0, self.upwind_growth), (2, self.downwind_growth)):
            span = Span.growing(abs(places[end] - self.foot), self.finest, 1 + growth)
            floors.append(geo.addLine(floor[1], floor[end]))
            roofs.append(geo.addLine(roof[1], roof[end]))
            for curve in (floors[-1], roofs[-1]):
                span.apply(geo, curve, refine)
            surfaces.append(
                structured_surface(geo, [floors[-1], posts[end], -roofs[-1], -posts[1]])
            )
        corners = [roof[2], geo.addPoint(right, height, 0), geo.addPoint(left, height, 0), roof[0]]
        outlet, top, inlet = (geo.addLine(a, b) for a, b in pairwise(corners))
        sides = {"inlet": [posts[0], inlet], "outlet": [posts[2], outlet], "top": [top]}
        return surfaces, [-roofs[0], roofs[1], outlet, top, inlet], sides | {"ground": floors}
