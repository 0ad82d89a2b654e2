"""Light, sky, ground and wind together, as the `Conditions` of the energy balance."""

from dataclasses import dataclass

import numpy as np

from pvtherm.geometry.panel import FACES
from pvtherm.solvers.correlations import sky
from pvtherm.solvers.correlations.ground import (
    convective_velocity,
    stirred_wind,
    sunlit_ground_temperature,
)
from pvtherm.solvers.lumped.forcing import Conditions
from pvtherm.solvers.mount import Mount
from pvtherm.solvers.properties.air import air_properties
from pvtherm.solvers.properties.altitude import pressure_at
from pvtherm.solvers.surroundings import light, views
from pvtherm.solvers.surroundings.infrared import SkyModel, sky_infrared
from pvtherm.solvers.surroundings.readings import Array, Readings, or_else

USUAL_ALBEDO = 0.2
GROUND_WIND_HEIGHT = 2.0  # m
_LOWEST_USUAL_SUN = 45.0  # degrees from the zenith


@dataclass(frozen=True)
class Choices:
    """Which physics is counted. The defaults are the fullest."""

    sky: SkyModel = "auto"
    sunlit_ground: bool = True  # else it is dark, and at the air's temperature
    thermals: bool = True  # gusts over sunlit ground
    reflection: bool = True  # at glancing angles
    albedo: float | None = None  # in place of the readings'
    neighbours: tuple[float, float] = (0.0, 0.0)  # emissivities of what the front and back look at


def conditions(
    readings: Readings,
    cloud: Array,
    mount: Mount,
    choices: Choices,
    wind_height: float,
    altitude: float,
) -> Array:
    """A row of `Conditions` for each reading. The wind was read `wind_height` m up."""
    lean = mount.lean_of(readings.surface_tilt, readings.surface_azimuth)
    temp_air, tilt = readings.temp_air, np.abs(lean)
    wind = readings.wind_speed / mount.wind_ratio(wind_height)
    from_sky = sky_infrared(readings, cloud, altitude, choices.sky)
    ambient = sky.black_body(temp_air)

    beam, diffuse = light.on_the_ground(readings, tilt)
    albedo = or_else(readings.albedo, USUAL_ALBEDO) if choices.albedo is None else choices.albedo
    low_wind, ghi = wind * mount.wind_ratio(GROUND_WIND_HEIGHT), beam + diffuse
    ground = temp_air
    if choices.sunlit_ground:
        ground = sunlit_ground_temperature((1 - albedo) * ghi, from_sky, temp_air, low_wind)
    sun = or_else(light.sun_in_section(readings, mount.azimuth), lean.clip(max=_LOWEST_USUAL_SUN))
    # In the dark, the ground cools as far as it sees the sky.
    sky_share = np.divide(diffuse, ghi, out=1.0 * (readings.solar_zenith > 0), where=ghi > 0)

    columns: dict[str, Array | float] = {"temp_air": temp_air}
    for face, facing, emissivity in zip(FACES, (tilt, 180 - tilt), choices.neighbours, strict=True):
        cover = views.cover_at(mount, face, lean)
        seen = views.face_views(facing, cover)
        in_beam, in_diffuse = views.lit_ground_views(mount, face, lean, sun)
        lit = in_beam + sky_share * (in_diffuse - in_beam)
        cold = seen.sky * (sky.sky_coldness(facing) if choices.sky == "auto" else 1.0)
        mirrored = columns[f"mirror_{face}"] = emissivity * seen.neighbour
        infrared = (1 - mirrored) * ambient + cold * (from_sky - ambient)
        columns[f"infrared_{face}"] = infrared + lit * (sky.black_body(ground) - ambient)
        if face == "back":
            direct = light.beam_on_back(readings) * views.unshaded_share(lean, sun, cover)
            rear = lit * albedo * ghi + seen.sky * diffuse + direct
            columns["rear_irradiance"] = rear * choices.sunlit_ground

    gusts, stirred = np.zeros(len(wind)), wind
    if choices.sunlit_ground and choices.thermals:
        air = air_properties(temp_air, pressure_at(altitude))  # type: ignore[arg-type]
        gusts, height = convective_velocity(ground - temp_air, low_wind, air), mount.mid_height
        stirred = stirred_wind(readings.wind_speed, gusts, wind_height, height, mount.roughness)
        stirred /= mount.wind_ratio(height)
    heading = mount.heading(readings.wind_direction)
    columns |= {
        "irradiance": (
            light.transmitted(readings, tilt) if choices.reflection else readings.poa_global
        ),
        "wind_speed": stirred,
        "heading": or_else(heading, 90.0),
        "steadiness": ~np.isnan(heading) * wind**2 / np.maximum(wind**2 + gusts**2, 1e-18),
        "stance": np.interp(lean, mount.leans, np.arange(len(mount.leans))),
    }
    return np.column_stack(np.broadcast_arrays(*(columns[name] for name in Conditions._fields)))
