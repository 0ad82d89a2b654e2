"""Light, sky, ground and wind together, as the `Conditions` of the energy balance."""

from dataclasses import dataclass

import numpy as np

from pvtherm.solvers.correlations import sky
from pvtherm.solvers.correlations.ground import convective_velocity, sunlit_ground_temperature
from pvtherm.solvers.lumped.forcing import Conditions
from pvtherm.solvers.mount import Mount
from pvtherm.solvers.properties.air import air_properties
from pvtherm.solvers.properties.altitude import pressure_at
from pvtherm.solvers.surroundings import light
from pvtherm.solvers.surroundings.infrared import SkyModel, sky_infrared
from pvtherm.solvers.surroundings.readings import Array, Readings, or_else

USUAL_ALBEDO = 0.2
GROUND_WIND_HEIGHT = 2.0  # m


@dataclass(frozen=True)
class Choices:
    """Which physics is counted. The defaults are the fullest."""

    sky: SkyModel = "auto"
    sunlit_ground: bool = True  # else it is dark, and at the air's temperature
    thermals: bool = True  # gusts over sunlit ground
    reflection: bool = True  # at glancing angles
    albedo: float | None = None  # in place of the readings'


def conditions(
    readings: Readings,
    cloud: Array,
    mount: Mount,
    choices: Choices,
    wind_height: float,
    altitude: float,
) -> Array:
    """A row of `Conditions` for each reading. The wind was read `wind_height` m up."""
    temp_air, tilt = readings.temp_air, mount.tilt
    wind = readings.wind_speed / mount.wind_ratio(wind_height)
    from_sky = sky_infrared(readings, cloud, altitude, choices.sky)

    view = sky.cold_sky_view_factor if choices.sky == "auto" else sky.sky_view_factor
    ambient = sky.black_body(temp_air)
    front = ambient + view(mount.facing("front")) * (from_sky - ambient)
    back = ambient + view(mount.facing("back")) * (from_sky - ambient)
    rear_light = np.zeros(len(temp_air))
    if choices.sunlit_ground:
        ghi = light.on_the_ground(readings, tilt)
        albedo = (
            or_else(readings.albedo, USUAL_ALBEDO) if choices.albedo is None else choices.albedo
        )
        low_wind = wind * mount.wind_ratio(GROUND_WIND_HEIGHT)
        ground = sunlit_ground_temperature((1 - albedo) * ghi, from_sky, temp_air, low_wind)
        lit_front, lit_back = mount.sunlit_ground_views
        glow = sky.black_body(ground) - ambient
        front += lit_front * glow
        back += lit_back * glow
        rear_light = lit_back * albedo * ghi + light.sun_and_sky_on_back(readings, tilt)
        if choices.thermals:
            air = air_properties(temp_air, pressure_at(altitude))  # type: ignore[arg-type]
            wind = np.hypot(wind, convective_velocity(ground - temp_air, low_wind, air))

    front_light = light.transmitted(readings, tilt) if choices.reflection else readings.poa_global
    columns = {
        "irradiance": front_light,
        "rear_irradiance": rear_light,
        "temp_air": temp_air,
        "wind_speed": wind * mount.shelter,
        "front_share": mount.front_share(readings.wind_direction),
        "infrared_front": front,
        "infrared_back": back,
    }
    return np.column_stack([columns[name] for name in Conditions._fields])
