"""The conditions of a wind study's points, from the case."""

import math
from dataclasses import replace

import numpy as np

from pvtherm.case.schema.case import Case
from pvtherm.coupling.cells import cells_of
from pvtherm.geometry.mounting.mount import Mount
from pvtherm.geometry.panel import FACES, Face
from pvtherm.solvers.constants import ZERO_CELSIUS
from pvtherm.solvers.problems.sunlit import radiation
from pvtherm.solvers.problems.wind.atmosphere import SurfaceLayer
from pvtherm.solvers.problems.wind.exposure import Exposure, Sunlit
from pvtherm.solvers.problems.wind.sunlit_roof import SunlitRoof
from pvtherm.solvers.properties.air import air_properties
from pvtherm.solvers.properties.altitude import pressure_at
from pvtherm.solvers.surroundings.views import Views, views_at


def exposure_of(case: Case, speed: float, yaw: float = 0.0, onto: Face = "front") -> Exposure:
    """The case's air and surface in one wind, with properties at the film temperature."""
    temp_air, buoyancy = case.air.temperature + ZERO_CELSIUS, case.air.buoyancy
    sunlit: tuple[Sunlit, ...] = ()
    if case.surface.temperature is None:
        sunlit = tuple(_sunlit(case, row, temp_air) for row in case.mount.section(onto).rows)
        excess = _sunlit(case, case.mount.row, temp_air).rough_excess(temp_air, speed)
    else:
        excess = case.surface.temperature - case.air.temperature
    air = air_properties(temp_air + excess / 2, pressure_at(case.site.altitude or 0.0))
    if abs(excess) < 1e-3:  # h is then the limit of a small excess
        excess, buoyancy = 1e-3, buoyancy and bool(sunlit)
    wind = SurfaceLayer(speed, case.site.roughness)
    return Exposure(wind, air, temp_air, excess, buoyancy, sunlit, yaw)


def _sunlit(case: Case, row: int, temp_air: float) -> Sunlit:
    module, mount = case.module, replace(case.mount, row=row)
    emissivity = {"front": module.emissivity_front, "back": module.emissivity_back}
    faces = {}
    for face, facing in zip(FACES, reversed(FACES), strict=True):
        seen = _views(mount, face)
        returned = emissivity[facing] * seen.neighbour
        faces[face] = radiation(emissivity[face], seen.sky, returned, temp_air)
    cells = cells_of(module, case.surface.irradiance or 0.0)
    return Sunlit(module.laminate, cells, faces, _views(mount, "back").ground.item())


def _views(mount: Mount, face: Face) -> Views:
    """The back's are reckoned as if its floor were level."""
    if face == "back":
        mount = mount.over_level_floor()
    return views_at(mount, face, np.array(mount.tilt))


def sunlit_roof(case: Case) -> SunlitRoof:
    """The case's roof, under a sun that is square to the panels."""
    roof, slant = case.roof, math.cos(math.radians(case.mount.over_level_floor().tilt))
    absorbed = roof.absorptance * (case.surface.irradiance or 0.0) * slant
    inside = 1 / roof.resistance, roof.temperature_inside + ZERO_CELSIUS
    return SunlitRoof(absorbed, roof.emissivity, *inside, case.module.emissivity_back)
