"""The conditions of a wind study's points, from the case."""

import numpy as np

from pvtherm.geometry.mesh import Floats
from pvtherm.geometry.panel import Face
from pvtherm.schema.case import Case
from pvtherm.solvers.constants import ZERO_CELSIUS
from pvtherm.solvers.correlations import sky
from pvtherm.solvers.fields.atmosphere import SurfaceLayer
from pvtherm.solvers.fields.panel import Exposure, Sunlit
from pvtherm.solvers.fields.problem import Gain
from pvtherm.solvers.lumped.panel import RATED_TEMPERATURE
from pvtherm.solvers.properties.air import air_properties, pressure_at


def exposure_of(case: Case, speed: float) -> Exposure:
    """The case's air and surface in a wind of `speed`, with properties at the film temperature."""
    temp_air, buoyancy = case.air.temperature + ZERO_CELSIUS, case.air.buoyancy
    sunlit = None
    if case.surface.temperature is None:
        sunlit = _sunlit(case, case.surface.irradiance or 0.0, temp_air)
        excess = _rough_excess(sunlit, temp_air, speed)
    else:
        excess = case.surface.temperature - case.air.temperature
    air = air_properties(temp_air + excess / 2, pressure_at(case.site.altitude or 0.0))
    if abs(excess) < 1e-3:  # h is then the limit of a small excess
        excess, buoyancy = 1e-3, buoyancy and sunlit is not None
    wind = SurfaceLayer(speed, case.site.roughness)
    return Exposure(wind, air, temp_air, excess, buoyancy, sunlit)


def electrical_output(case: Case, irradiance: float, temp_cell: Floats) -> Floats:
    """W/m2, at cell temperatures in K."""
    derating = 1 + case.module.temperature_coefficient / 100 * (temp_cell - RATED_TEMPERATURE)
    return case.module.efficiency * irradiance * np.maximum(derating, 0)


def _sunlit(case: Case, irradiance: float, temp_air: float) -> Sunlit:
    """Sunlight less output in the cells; a Swinbank sky, and ground as warm as the air."""
    module = case.module
    ground = float(sky.black_body(temp_air))
    deficit = ground - float(sky.black_body(sky.swinbank_sky_temperature(temp_air)))
    view = sky.sky_view_factor(case.mounting.tilt)

    def cells(temperature: Floats) -> tuple[Floats, float]:
        # Lost output warms the cells; so gentle a feedback needs no slope to converge.
        output = electrical_output(case, irradiance, temperature)
        return module.absorptance * irradiance - output, 0.0

    def radiation(emissivity: float, sky_share: float) -> Gain:
        def gain(temperature: Floats) -> tuple[Floats, Floats]:
            emitted = emissivity * sky.black_body(temperature)
            return emissivity * (ground - sky_share * deficit) - emitted, -4 * emitted / temperature

        return gain

    faces: dict[Face, Gain] = {
        "front": radiation(module.emissivity_front, view),
        "back": radiation(module.emissivity_back, 1 - view),
    }
    return Sunlit(module.laminate, cells, faces)


def _rough_excess(sunlit: Sunlit, temp_air: float, speed: float) -> float:
    """A guess at the laminate's excess, K. An error of 5 K in it moves h by 0.2 %."""
    convection = 6.0 + 4.5 * speed  # both faces, W/(m2 K)
    terms = [gain(np.array([temp_air])) for gain in (sunlit.cells, *sunlit.faces.values())]
    gained, slope = (sum(float(np.sum(term[i])) for term in terms) for i in (0, 1))
    return gained / (convection - slope)
