"""Sunlit panels over a roof that has its own steady balance.

The two exchange radiation, which a wall's condition cannot follow by itself. So each solution takes
that from the one before, until the backs' temperatures settle.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from scipy.interpolate import NearestNDInterpolator

from pvtherm.geometry.mesh import Floats
from pvtherm.geometry.section.shape import Section
from pvtherm.solvers.correlations.sky import black_body, swinbank_sky_temperature
from pvtherm.solvers.errors import ANOTHER_MESH, ConvergenceError
from pvtherm.solvers.fields.problem import Gain, Wall
from pvtherm.solvers.fields.solution import Fields, Solution
from pvtherm.solvers.problems.wind import floor
from pvtherm.solvers.problems.wind.exposure import Exposure
from pvtherm.solvers.problems.wind.tunnel import Tunnel

_SETTLED = 0.15  # K
_MOST_PASSES = 12
_SLOPE = 8.0  # W/(m2 K), about that of a hot roof's radiation; the answer does not depend on it

Along = Callable[[Floats], Floats]  # a temperature, of points on the floor


@dataclass(frozen=True)
class SunlitRoof:
    """A roof that has `absorbed` W/m2 of sun wherever no panel covers it."""

    absorbed: float
    emissivity: float
    conductance: float  # W/(m2 K)
    temp_inside: float  # K
    emissivity_back: float

    @property
    def exchange(self) -> float:
        """The effective emissivity between the roof and a back, as of parallel plates."""
        both = self.emissivity * self.emissivity_back
        return both and both / (self.emissivity + self.emissivity_back - both)


def solve_over_roof(
    tunnel: Tunnel, section: Section, exposure: Exposure, roof: SunlitRoof
) -> Solution:
    """Solve a sunlit exposure, whose backs so far radiate to a floor at the air's temperature."""
    guess = exposure.temp_air + exposure.excess
    wall = _wall(section, exposure.temp_air, roof, *[lambda x: np.full(len(x), guess)] * 2)
    coupled, last = replace(exposure, roof=wall), np.array([np.inf])
    for _ in range(_MOST_PASSES):
        solution = tunnel.solve(coupled)
        fields, places = solution.fields, range(len(section.panels))
        backs = np.array([floor.on_face(section, fields, "back", x).excess for x in places])
        if np.abs(backs - last).max() < _SETTLED:
            return solution
        coupled, last = _coupled(section, exposure, roof, fields), backs
    raise ConvergenceError(f"The roof's temperature had not settled. {ANOTHER_MESH}")


def _coupled(section: Section, exposure: Exposure, roof: SunlitRoof, fields: Fields) -> Exposure:
    """The exposure in which the roof and the backs radiate as they did in `fields`."""
    under, ambient = fields.surface(section.floor), float(black_body(exposure.temp_air))
    names = [section.boundary("back", place) for place in range(len(section.panels))]
    rows, areas = [], under.areas * section.spans(under.centres)
    for panel, name, sunlit in zip(section.panels, names, exposure.sunlit, strict=True):
        back, weights = fields.surface(name), floor.view_of_panel(section, panel, under.centres)
        seen = np.average(black_body(under.temperature), weights=weights * areas)
        glows = back.mean(black_body(back.temperature)) - ambient, float(seen) - ambient
        gain = _over_roof(sunlit.faces["back"], roof, sunlit.floor_view, ambient, *glows)
        rows.append(replace(sunlit, faces={**sunlit.faces, "back": gain}))
    temperatures = _along(section, fields, names), _along(section, fields, [section.floor])
    wall = _wall(section, exposure.temp_air, roof, *temperatures)
    return replace(exposure, sunlit=tuple(rows), roof=wall)


def _over_roof(
    in_open: Gain, roof: SunlitRoof, view: float, ambient: float, glow: float, seen: float
) -> Gain:
    """A back's gain, if its emission was `glow` W/m2 over the `ambient`, and the roof's `seen`.

    Each part of the roof is taken to follow the part of the back that faces it.
    """
    follows = float(np.clip(seen / glow, 0, 1)) if glow else 0.0
    spared = view * (roof.emissivity_back - roof.exchange * (1 - follows))
    rest = view * roof.exchange * (seen - follows * glow)

    def gain(temperature: Floats) -> tuple[Floats, Floats]:
        (value, slope), emitted = in_open(temperature), black_body(temperature)
        slope = np.minimum(slope + 4 * spared * emitted / temperature, 0)
        return value + spared * (emitted - ambient) + rest, slope

    return gain


def _wall(section: Section, temp_air: float, roof: SunlitRoof, back: Along, last: Along) -> Wall:
    """The roof's gains, linearised about its `last` temperature."""
    sky, slope = black_body(swinbank_sky_temperature(temp_air)), _SLOPE + roof.conductance

    def drive(*place: Floats) -> Floats:
        points = np.column_stack(place)
        temperature, view = last(points), floor.view_of_backs(section, *place)
        gain = roof.absorbed * floor.uncovered(section, *place)
        gain += view * roof.exchange * (black_body(back(points)) - black_body(temperature))
        gain += (1 - view) * roof.emissivity * (sky - black_body(temperature))
        return temperature + (gain - roof.conductance * (temperature - roof.temp_inside)) / slope

    return Wall(drive, slope)


def _along(section: Section, fields: Fields, names: list[str]) -> Along:
    """The temperature of some surfaces, as it is seen from square to the floor."""

    def on_floor(points: Floats) -> Floats:
        return np.column_stack([section.over_floor(points)[0], points[:, 2:]])

    surfaces = [fields.surface(name) for name in names]
    places = on_floor(np.vstack([surface.centres for surface in surfaces]))
    temperatures = np.concatenate([surface.temperature for surface in surfaces])
    if section.length:
        nearest = NearestNDInterpolator(places, temperatures)
        return lambda points: np.asarray(nearest(on_floor(points)))
    order = np.argsort(places[:, 0])
    return lambda points: np.interp(on_floor(points)[:, 0], places[order, 0], temperatures[order])
