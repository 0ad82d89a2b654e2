"""The ground-mounted panel in the wind, as a field problem."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np

from pvtherm.geometry.mesh import Floats, Mesh
from pvtherm.geometry.panel import FACES, Face, Panel
from pvtherm.geometry.section.outline import GROUND
from pvtherm.geometry.section.shape import Section
from pvtherm.solvers.constants import GRAVITY
from pvtherm.solvers.fields.problem import (
    Boundary,
    Gain,
    Inlet,
    Opening,
    Problem,
    Profile,
    Slip,
    Solid,
    Wall,
)
from pvtherm.solvers.fields.solution import Fields
from pvtherm.solvers.problems.sunlit import Cells
from pvtherm.solvers.problems.wind.atmosphere import SurfaceLayer
from pvtherm.solvers.properties.fluid import Fluid
from pvtherm.solvers.properties.solids import Laminate

# A level panel has next to no force, and a face in stagnant air next to no h.
FLOORS = {"normal_force": 1.0, "h_front": 1.0, "h_back": 1.0}
OBSTACLE_ROUGHNESS = 1e-4  # m: sheet metal or boards, under the log law
_PLUME_REACH = 2.0  # chords
_TYPICAL_LOSS = 25.0  # W/(m2 K)


@dataclass(frozen=True)
class Sunlit:
    """A laminate that gains heat (W/m2, of its temperature) in its cells and on each face."""

    laminate: Laminate
    cells: Cells
    faces: Mapping[Face, Gain]

    def rough_excess(self, temp_air: float, speed: float) -> float:
        """A guess at the excess in a wind, K. An error of 5 K in it moves h by 0.2 %."""
        convection = 6.0 + 4.5 * speed  # both faces, W/(m2 K)
        gains: list[Gain] = [self.cells, *self.faces.values()]
        terms = [gain(np.array([temp_air])) for gain in gains]
        gained, slope = (sum(float(np.sum(term[i])) for term in terms) for i in (0, 1))
        return gained / (convection - slope)


@dataclass(frozen=True)
class Exposure:
    """The wind, and the panel's `excess` over the air (K).

    With `sunlit` the panel's temperature is solved, and `excess` is only an estimate of it.
    """

    wind: SurfaceLayer
    air: Fluid
    temp_air: float
    excess: float
    buoyancy: bool = True
    sunlit: Sunlit | None = None

    def buoyant_speed(self, chord: float) -> float:
        """sqrt(g beta dT L), m/s; zero without buoyancy."""
        return self.buoyancy * math.sqrt(GRAVITY * self.air.expansion * abs(self.excess) * chord)


def typical_speed(section: Section, exposure: Exposure) -> float:
    """Of the wind and the buoyant flow together, m/s."""
    buoyant = exposure.buoyant_speed(section.panels[0].chord)
    return math.hypot(exposure.wind.at(section.top), buoyant / 2)


def wall_cell(section: Section, exposure: Exposure) -> float:
    """The height of the first cell that keeps y+ below about 1 round the whole panel, m."""
    # Shear peaks in the laminar layer on the round edge, where u* goes as U^(3/4) nu^(1/4).
    pace = typical_speed(section, exposure) / 7.0 * 1.6e-5 / exposure.air.kinematic_viscosity
    return float(4e-5 * min(2.0, pace**-0.75))


def section_problem(section: Section, mesh: Mesh, exposure: Exposure) -> Problem:
    """State the problem on a `section_mesh`, which has layers if the panel is sunlit."""
    wind, sunlit, (panel,) = exposure.wind, exposure.sunlit, section.panels
    speed = typical_speed(section, exposure)
    boundaries: dict[str, Boundary] = {
        "inlet": Inlet((wind.velocity, 0.0), k=wind.k, omega=wind.omega),
        "outlet": Opening(),
        "top": Slip(),
        GROUND: Wall(roughness=wind.roughness),
    }
    boundaries |= dict.fromkeys(
        map(section.surface, section.polygons), Wall(roughness=OBSTACLE_ROUGHNESS)
    )
    if sunlit:
        boundaries |= {face: Wall(gain=sunlit.faces[face]) for face in FACES}
        boundaries |= {"edges": Wall(), "ends": Wall()}
    else:
        boundaries |= dict.fromkeys((*FACES, "edges"), Wall(exposure.temp_air + exposure.excess))
    return Problem(
        mesh,
        exposure.air,
        boundaries,
        speed=speed,
        length=panel.chord,
        temperature=exposure.temp_air,
        solids=_layers(panel, sunlit, panel.chord / speed) if sunlit else {},
        gravity=(0.0, -GRAVITY) if exposure.buoyancy else None,
        dispersal=_dispersal(panel, speed) if exposure.buoyancy else 0.0,
        turbulence=(wind.k, wind.omega),
        initial_velocity=(partial(_first_wind, panel, wind), 0.0),
    )


def coefficients(panel: Panel, exposure: Exposure, fields: Fields) -> dict[str, float]:
    """Each face's h (mean flux over mean excess, W/(m2 K)) and the normal force coefficient."""
    values, load = {}, 0.0
    for face, sign in zip(FACES, (1, -1), strict=True):
        surface = fields.surface(face)
        excess = surface.mean(surface.temperature) - exposure.temp_air
        values[f"h_{face}"] = surface.mean(surface.heat_flux) / (excess or np.nan)
        load += sign * surface.mean(surface.pressure)
    return values | {"normal_force": load / dynamic_pressure(panel, exposure)}


def dynamic_pressure(panel: Panel, exposure: Exposure) -> float:
    """Of the undisturbed wind at the height of the panel's top edge, Pa."""
    return exposure.air.density * exposure.wind.at(panel.top) ** 2 / 2


def _first_wind(panel: Panel, wind: SurfaceLayer, x: Floats, y: Floats) -> Floats:
    """A first guess: the wind, at rest on the panel and in its shadow.

    Without the shadow the first iterates race round the edges, faster than the thin cells bear.
    """
    offset = np.column_stack([x, y]) - panel.at(0)
    nearest = np.outer(np.clip(offset @ panel.along, 0, panel.chord), panel.along)
    ahead, above = (offset - nearest).T
    gap = np.maximum(np.hypot(ahead, above) - panel.thickness / 2, 0)
    rise = panel.top - panel.clearance + panel.thickness
    beside = np.maximum(np.abs(y - panel.at(panel.chord / 2)[1]) - rise / 2, 0)
    shadow = np.exp(-np.where(ahead > 0, ahead / 8, -2 * ahead) / rise - (8 * beside / rise) ** 2)
    return wind.velocity(x, y) * np.tanh(2 * gap / panel.thickness) * (1 - shadow)


def _dispersal(panel: Panel, speed: float) -> Profile:
    """The rate (1/s) at which air beyond two chords from the panel returns to ambient.

    A real plume disperses sideways. A 2D one would keep its buoyancy, and pool under the lid.
    """
    centre = panel.at(panel.chord / 2)

    def rate(x: Floats, y: Floats) -> Floats:
        distance = np.hypot(x - centre[0], y - centre[1]) / panel.chord
        return np.clip(distance - _PLUME_REACH, 0, 1) * speed / panel.chord

    return rate


def _layers(panel: Panel, sunlit: Sunlit, passage: float) -> dict[str, Solid]:
    """The laminate stretched to fill the frame's depth, with every resistance kept.

    Its heat capacity is cut until it settles within one `passage` (s) of the wind: the real one
    would only make a time average take longer.
    """
    layers = sunlit.laminate.layers
    depth = panel.thickness / len(layers)

    def in_cells(temperature: Floats) -> tuple[Floats | float, Floats | float]:
        gain, slope = sunlit.cells(temperature)
        return gain / depth, slope / depth

    return {
        f"layer{index}": Solid(
            conductivity=layer.conductivity * layer.thickness / depth,
            across=depth / layer.resistance,
            axis=(panel.along[0], panel.along[1]),
            capacity=_TYPICAL_LOSS * passage / panel.thickness,
            gain=in_cells if index == sunlit.laminate.cell_index else None,
        )
        for index, layer in enumerate(layers)
    }
