"""The correction for the ends of an array and of its building, from runs in three dimensions.

Each run is solved twice on one coarse section: with its ends, and endless. The ratio of the two
h changes far more slowly than either, with the wind, with buoyancy and with the mesh. So a few runs
correct a law that many more have shaped.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from pvtherm.geometry.mesh import Floats
from pvtherm.geometry.mounting.mount import Mount
from pvtherm.solvers.convection.flow import OPEN_ROOF, Flow
from pvtherm.solvers.convection.law import ConvectionLaw, Limits, WrappedLaw
from pvtherm.solvers.convection.sample import Network, Sample

# The ratio of two values means nothing below these, and is drawn towards 1.
_SLIGHT_H, _SLIGHT_WARMING = 0.3, 0.01  # W/(m2 K); a share

ByHeading = dict[float, Sample]  # 0 for wind from the side faced, and 180 from behind


@dataclass(frozen=True)
class Level:
    """The runs in one wind speed and at one excess: with the ends, and without."""

    finite: ByHeading
    endless: ByHeading

    @property
    def buoyancy(self) -> float:
        """sqrt(Ra)/Re, which goes as the buoyant speed over the wind's."""
        sample = next(iter(self.finite.values()))
        return float(np.sqrt(sample.rayleigh) / sample.reynolds)


class WithEnds(WrappedLaw):
    """An endless array's `law`, times finite over endless in the `levels`.

    That ratio is linear in the heading and in the logarithm of the buoyancy, and is held beyond the
    outermost levels. A mount with a `tile` gets the ratio of that one module.
    """

    def __init__(self, law: ConvectionLaw, levels: Sequence[Level], method: str) -> None:
        super().__init__(law)
        self.resolves_ends = True
        self.description += f"; {method}"
        self._levels = sorted(levels, key=lambda level: level.buoyancy)
        self._last: dict[str, tuple[object, Floats]] = {}

    def h(self, path: str, mount: Mount, flow: Flow) -> Floats:
        def h_of(sample: Sample, mount: Mount) -> float:
            if path == OPEN_ROOF:
                return (sample.h_open_roof or 0.0) + _SLIGHT_H
            return max(_network(sample, mount)[path], 0.0) + _SLIGHT_H

        endless = self._endless_h(path, _endless(mount), flow)
        if path == "across":  # it is small beside radiation, and in a narrow gap is conduction
            return endless
        return endless * self._ratio(h_of, mount, flow)

    def roof_warming(self, mount: Mount, flow: Flow) -> Floats:
        def share_of(sample: Sample, mount: Mount) -> float:
            return max(sample.rows[mount.row].roof_warming or 0.0, 0.0) + _SLIGHT_WARMING

        return self.law.roof_warming(_endless(mount), flow) * self._ratio(share_of, mount, flow)

    def beyond_range(self, mount: Mount, flow: Flow) -> Limits:
        return self.law.beyond_range(_endless(mount), flow)

    def corrections(self, mount: Mount) -> dict[str, str]:
        return self.law.corrections(_endless(mount))

    def _endless_h(self, path: str, mount: Mount, flow: Flow) -> Floats:
        """Every module of a line asks the same question, so the last answer on a path is kept."""
        arrays = flow.heading, flow.speed, flow.excess, flow.air.kinematic_viscosity
        question = mount, *((np.shape(x), np.asarray(x).tobytes()) for x in arrays)
        asked, answer = self._last.get(path, (None, np.empty(0)))
        if asked != question:
            answer = np.asarray(self.law.h(path, mount, flow))
            self._last[path] = question, answer
        return answer

    def _ratio(self, value: Callable[[Sample, Mount], float], mount: Mount, flow: Flow) -> Floats:
        def by_heading(runs: ByHeading, mount: Mount) -> Floats:
            headings = sorted(runs)
            return np.interp(flow.heading, headings, [value(runs[x], mount) for x in headings])

        buoyant = np.sqrt(np.abs(flow.rayleigh(mount.chord)))
        buoyancy = np.log(np.maximum(buoyant, 1e-9) / np.maximum(flow.reynolds(mount.chord), 1e-9))
        knots = np.log([level.buoyancy for level in self._levels])
        ratio = np.zeros(1)
        for level, weights in zip(self._levels, np.eye(len(knots)), strict=True):
            at_level = by_heading(level.finite, mount) / by_heading(level.endless, _endless(mount))
            ratio = ratio + np.interp(buoyancy, knots, weights) * at_level
        return ratio


def _network(sample: Sample, mount: Mount) -> Network:
    row = sample.rows[mount.row]
    if mount.tile is None:
        return row.networks[mount.module]
    line, column = mount.tile
    return row.tiles[line - 1][column - 1]


def _endless(mount: Mount) -> Mount:
    return replace(mount, length=None, tile=None)
