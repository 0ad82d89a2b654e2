"""Values over a table of finite length, on a chart of the distance up its slope against z."""

from dataclasses import dataclass

import numpy as np

from pvtherm.geometry.mesh import Floats
from pvtherm.geometry.panel import Panel
from pvtherm.geometry.section.shape import Section
from pvtherm.solvers.fields.solution import Fields


@dataclass(frozen=True)
class Chart:
    """The rectangles into which the mesh cuts a `panel`: between `positions` up it, and `planes`.

    Where only half of the table is solved, the other half is its mirror image.
    """

    panel: Panel
    positions: Floats
    planes: Floats
    mirrored: bool

    @classmethod
    def of(cls, section: Section, fields: Fields, place: int) -> "Chart":
        """Of the panel at a `place` from upwind."""
        panel, front = section.panels[place], fields.surface(section.boundary("front", place))
        along, z = (front.centres[:, :2] - panel.at(0)) @ panel.along, front.centres[:, 2]
        positions, planes = _edges(along, front.widths), _edges(z, front.areas / front.widths)
        if z.min() > 0:
            return cls(panel, positions, np.append(-planes[:0:-1], planes), True)
        return cls(panel, positions, planes, False)

    def values(self, centres: Floats, values: Floats, weights: Floats) -> Floats:
        """The mean in each rectangle, of values at the `centres` of faces or cells."""
        along = (centres[:, :2] - self.panel.at(0)) @ self.panel.along
        up = np.searchsorted(self.positions, along) - 1
        across = np.searchsorted(self.planes, centres[:, 2]) - 1
        sums = np.zeros((2, len(self.positions) - 1, len(self.planes) - 1))
        for total, term in zip(sums, (weights * values, weights), strict=True):
            np.add.at(total, (up, across), term)
        if self.mirrored:
            sums += sums[..., ::-1].copy()
        return np.asarray(sums[0] / sums[1])

    def by_module(self, values: Floats, up: int, along: int) -> Floats:
        """The mean of the rectangles' `values` over each module, of so many `up` and `along`."""
        return _shares(self.positions, up) @ values @ _shares(self.planes, along).T


def _edges(middles: Floats, sizes: Floats) -> Floats:
    """The ends of some stretches of a line, each of which may be given many times."""
    ends = np.append(middles - sizes / 2, middles + sizes / 2)
    return np.sort(ends)[np.diff(np.sort(ends), prepend=-np.inf) > 1e-3 * sizes.min()]


def _shares(edges: Floats, parts: int) -> Floats:
    """For each of so many equal parts of a line, its share between each two edges."""
    bounds = np.linspace(edges[0], edges[-1], parts + 1)[:, None]
    return np.diff(edges.clip(bounds[:-1], bounds[1:]), axis=1) / np.diff(bounds, axis=0)
