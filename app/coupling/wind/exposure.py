"""The conditions of a wind study's points, from the case."""

from dataclasses import replace

from pvtherm.case.schema.case import Case
from pvtherm.coupling.cells import cells_of
from pvtherm.geometry.panel import FACES, Face
from pvtherm.solvers.constants import ZERO_CELSIUS
from pvtherm.solvers.problems.sunlit import radiation
from pvtherm.solvers.problems.wind.atmosphere import SurfaceLayer
from pvtherm.solvers.problems.wind.exposure import Exposure, Sunlit
from pvtherm.solvers.properties.air import air_properties
from pvtherm.solvers.properties.altitude import pressure_at
from pvtherm.solvers.surroundings.views import face_views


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
    emissivities = module.emissivity_front, module.emissivity_back
    faces = {
        face: radiation(own, face_views(mount.facing(face), mount.cover(face)), temp_air, other)
        for face, own, other in zip(FACES, emissivities, emissivities[::-1], strict=True)
    }
    return Sunlit(module.laminate, cells_of(module, case.surface.irradiance or 0.0), faces)
