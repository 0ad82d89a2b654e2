"""Rows of panels in the wind, as a field problem."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from pvtherm.geometry.mesh import Floats, Mesh
from pvtherm.geometry.panel import FACES, Panel
from pvtherm.geometry.section.shape import BUILDING, GROUND, ROOF, Section
from pvtherm.geometry.swept import FAR, NEAR, SweptMesh
from pvtherm.solvers.fields.problem import (
    Boundary,
    Inlet,
    Lid,
    Opening,
    Problem,
    Profile,
    Slip,
    Solid,
    Wall,
)
from pvtherm.solvers.fields.solution import Fields
from pvtherm.solvers.problems.wind import floor, plume
from pvtherm.solvers.problems.wind.atmosphere import SurfaceLayer
from pvtherm.solvers.problems.wind.exposure import Exposure, Sunlit, typical_speed

# A level panel has next to no force, and a face in stagnant air next to no h.
FLOORS = {"normal_force": 1.0, "h_front": 1.0, "h_back": 1.0}
OBSTACLE_ROUGHNESS = 1e-4  # m: sheet metal or boards, under the log law
_TYPICAL_LOSS = 25.0  # W/(m2 K)


def section_problem(section: Section, mesh: Mesh | SweptMesh, exposure: Exposure) -> Problem:
    """State the problem on a `section_mesh` or `finite_mesh`, with layers for sunlit panels."""
    wind, (across, along), chord = exposure.wind, exposure.heading, section.panels[0].chord
    speed = typical_speed(section, exposure)
    boundaries = _far_field(section, exposure) | _floor(section, mesh, exposure)
    for body in section.polygons:
        boundaries[section.surface(body)] = Wall(roughness=OBSTACLE_ROUGHNESS)
    solids: dict[str, Solid] = {}
    for row, panel in enumerate(section.panels):
        walls = dict.fromkeys((*FACES, "edges"), Wall(exposure.temp_air + exposure.excess))
        if exposure.sunlit:
            sunlit = exposure.sunlit[row]
            walls = {face: Wall(gain=sunlit.faces[face]) for face in FACES}
            walls |= {"edges": Wall(), "ends": Wall()}
            layers = _layers(panel, sunlit, chord / speed)
            solids |= {section.boundary(name, row): solid for name, solid in layers.items()}
        if section.length:
            walls["caps"] = Wall(roughness=OBSTACLE_ROUGHNESS)
        boundaries |= {section.boundary(name, row): wall for name, wall in walls.items()}
    first = partial(_first_wind, section, wind)
    return Problem(
        mesh,
        exposure.air,
        boundaries,
        speed=speed,
        length=chord,
        temperature=exposure.temp_air,
        solids=solids,
        gravity=(0.0, plume.gravity(section)) if exposure.buoyancy else None,
        dispersal=plume.dispersal(section, exposure) if exposure.buoyancy else 0.0,
        turbulence=(wind.k, wind.omega),
        initial_velocity=(_times(across, first), 0.0),
        initial_spanwise=_times(along, first) if along else None,
    )


def coefficients(section: Section, exposure: Exposure, fields: Fields) -> dict[str, float]:
    """Each face's h (mean flux over mean excess, W/(m2 K)) and each normal force coefficient.

    Those of several rows are numbered, as the section's boundaries are.
    """
    values = {}
    for row, panel in enumerate(section.panels):
        load = 0.0
        for face, sign in zip(FACES, (1, -1), strict=True):
            surface = fields.surface(section.boundary(face, row))
            excess = surface.mean(surface.temperature) - exposure.temp_air
            flux = surface.mean(surface.heat_flux)
            values[section.boundary(f"h_{face}", row)] = flux / (excess or np.nan)
            load += sign * surface.mean(surface.pressure)
        values[section.boundary("normal_force", row)] = load / dynamic_pressure(panel, exposure)
    return values


def dynamic_pressure(panel: Panel, exposure: Exposure) -> float:
    """Of the undisturbed wind at the height of the panel's top edge, Pa."""
    return exposure.air.density * exposure.wind.at(panel.top) ** 2 / 2


def _far_field(section: Section, exposure: Exposure) -> dict[str, Boundary]:
    """The undisturbed wind: upwind of the rows, or above them if they repeat without end."""
    wind, (across, along) = exposure.wind, exposure.heading
    if section.period:
        height = section.domain()[2]
        aloft = wind.at(height)
        return {"top": Lid(across * aloft, along * aloft, height + wind.roughness)}
    velocity, spanwise = (_times(share, wind.velocity) for share in (across, along))
    inlet = Inlet((velocity, 0.0), k=wind.k, omega=wind.omega, spanwise=spanwise)
    far_field: dict[str, Boundary] = {"inlet": inlet, "outlet": Opening(), "top": Slip()}
    if section.length and along:
        return far_field | {NEAR: inlet, FAR: Opening()}
    return far_field | {NEAR: Slip(), FAR: Slip()} if section.length else far_field


def _floor(section: Section, mesh: Mesh | SweptMesh, exposure: Exposure) -> dict[str, Boundary]:
    """The ground and the walls are insulated. A roof takes the panels' radiation."""
    roof = exposure.roof or floor.warmed_by_panels(section, exposure.temp_air, exposure.excess)
    walls = {
        GROUND: Wall(roughness=exposure.wind.roughness),
        BUILDING: Wall(roughness=OBSTACLE_ROUGHNESS),
        ROOF: replace(roof, roughness=OBSTACLE_ROUGHNESS),
    }
    return {name: wall for name, wall in walls.items() if name in mesh.boundaries}


def _times(factor: float, profile: Callable[..., Floats]) -> Profile:
    return lambda *place: factor * profile(*place)


def _from_panel(panel: Panel, x: Floats, y: Floats) -> Floats:
    """The step to each point from the nearest on the panel's mid-plane."""
    offset = np.column_stack([x, y]) - panel.at(0)
    return offset - np.outer(np.clip(offset @ panel.along, 0, panel.chord), panel.along)


def _first_wind(
    section: Section, wind: SurfaceLayer, x: Floats, y: Floats, z: Floats | float = 0.0
) -> Floats:
    """A first guess: the wind, at rest on each panel and in its shadow.

    Without the shadow the first iterates race round the edges, faster than the thin cells bear.
    """
    speed, past_end = wind.velocity(x, y), np.maximum(np.abs(z) - (section.length or 0.0) / 2, 0)
    for panel in section.among_neighbours().panels:
        ahead, above = _from_panel(panel, x, y).T
        gap = np.hypot(np.maximum(np.hypot(ahead, above) - panel.thickness / 2, 0), past_end)
        rise = panel.top - panel.clearance + panel.thickness
        beside = np.maximum(np.abs(y - panel.at(panel.chord / 2)[1]) - rise / 2, 0)
        fading = (
            np.where(ahead > 0, ahead / 8, -2 * ahead) / rise
            + (8 * np.hypot(beside, past_end) / rise) ** 2
        )
        speed = speed * np.tanh(2 * gap / panel.thickness) * (1 - np.exp(-fading))
    if section.building:
        (xs, ys), reach = np.transpose(section.building), section.top
        beyond = np.maximum(x - xs[-1], 0) / 8 + 2 * np.maximum(xs[0] - x, 0)
        skyline = np.where(x < xs[2], np.interp(x, xs[1:3], ys[1:3]), ys[2])
        past_gable = np.maximum(np.abs(z) - (section.width or 0.0) / 2, 0)
        fading = (
            beyond / reach + (8 * np.hypot(np.maximum(y - skyline, 0), past_gable) / reach) ** 2
        )
        speed = speed * (1 - np.exp(-fading))
    return speed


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
