"""The conditions of a wind study's points, from the case."""

from pvtherm.case.schema.case import Case
from pvtherm.coupling.cells import cells_of
from pvtherm.geometry.panel import FACES
from pvtherm.solvers.constants import ZERO_CELSIUS
from pvtherm.solvers.problems.sunlit import radiation
from pvtherm.solvers.problems.wind.atmosphere import SurfaceLayer
from pvtherm.solvers.problems.wind.problem import Exposure, Sunlit
from pvtherm.solvers.properties.air import air_properties
from pvtherm.solvers.properties.altitude import pressure_at


def exposure_of(case: Case, speed: float) -> Exposure:
    """The case's air and surface in a wind of `speed`, with properties at the film temperature."""
    temp_air, buoyancy = case.air.temperature + ZERO_CELSIUS, case.air.buoyancy
    sunlit = None
    if case.surface.temperature is None:
        sunlit = _sunlit(case, temp_air)
        excess = sunlit.rough_excess(temp_air, speed)
    else:
        excess = case.surface.temperature - case.air.temperature
    air = air_properties(temp_air + excess / 2, pressure_at(case.site.altitude or 0.0))
    if abs(excess) < 1e-3:  # h is then the limit of a small excess
        excess, buoyancy = 1e-3, buoyancy and sunlit is not None
    wind = SurfaceLayer(speed, case.site.roughness)
    return Exposure(wind, air, temp_air, excess, buoyancy, sunlit)


def _sunlit(case: Case, temp_air: float) -> Sunlit:
    module = case.module
    emissivities = module.emissivity_front, module.emissivity_back
    faces = {
        face: radiation(emissivity, case.mount.facing(face), temp_air)
        for face, emissivity in zip(FACES, emissivities, strict=True)
    }
    return Sunlit(module.laminate, cells_of(module, case.surface.irradiance or 0.0), faces)
