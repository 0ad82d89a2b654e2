"""Light, sky, ground and wind together, as the `Conditions` of the energy balance."""

from dataclasses import dataclass

import numpy as np

from pvtherm.geometry.panel import Face
from pvtherm.solvers.correlations import sky
from pvtherm.solvers.correlations.ground import (
    air_warming,
    convective_velocity,
    stirred_wind,
    sunlit_ground_temperature,
)
from pvtherm.solvers.lumped.floor import Roofing
from pvtherm.solvers.lumped.forcing import Conditions
from pvtherm.solvers.mount import Mount
from pvtherm.solvers.properties.air import air_properties
from pvtherm.solvers.properties.altitude import pressure_at
from pvtherm.solvers.surroundings import light, views
from pvtherm.solvers.surroundings.infrared import SkyModel, sky_infrared
from pvtherm.solvers.surroundings.readings import Array, Readings, known, or_else

USUAL_ALBEDO = 0.2
GROUND_WIND_HEIGHT = 2.0  # m
_LOWEST_USUAL_SUN = 45.0  # degrees from the zenith

Columns = dict[str, Array | float]


@dataclass(frozen=True)
class Choices:
    """Which physics is counted. The defaults are the fullest."""

    sky: SkyModel = "auto"
    sunlit_ground: bool = True  # else it is dark, and at the air's temperature
    thermals: bool = True  # gusts over sunlit ground, and warmer air near it
    reflection: bool = True  # at glancing angles
    albedo: float | None = None  # in place of the readings'
    neighbours: tuple[float, float] = (0.0, 0.0)  # emissivities of what the front and back look at
    open_back: bool = True  # else the floor is nothing to it
    roof: Roofing | None = None


class Outdoors:
    """The sky, the open ground or water, and the wind, which was read `wind_height` m up."""

    def __init__(
        self,
        readings: Readings,
        cloud: Array,
        mount: Mount,
        choices: Choices,
        wind_height: float,
        altitude: float,
    ) -> None:
        self._readings, self._mount, self._choices = readings, mount, choices
        self._wind_height, self._altitude = wind_height, altitude
        self._lean = lean = mount.lean_of(readings.surface_tilt, readings.surface_azimuth)
        self._wind = readings.wind_speed / mount.wind_ratio(wind_height)
        self._low_wind = self._wind * mount.wind_ratio(GROUND_WIND_HEIGHT)
        self._ambient = sky.black_body(readings.temp_air)
        from_sky = sky_infrared(readings, cloud, altitude, choices.sky)
        self._sky_excess = from_sky - self._ambient

        beam, self._diffuse = light.on_the_ground(readings, np.abs(lean))
        self._ghi = ghi = beam + self._diffuse
        given = choices.albedo
        self._albedo = or_else(readings.albedo, USUAL_ALBEDO) if given is None else given
        self._afloat, self._ground = known(readings.temp_water), readings.temp_air
        if self._afloat:
            self._ground = readings.temp_water
        elif choices.sunlit_ground:
            absorbed = (1 - self._albedo) * ghi
            self._ground = sunlit_ground_temperature(
                absorbed, from_sky, readings.temp_air, self._low_wind
            )
        usual_sun = lean.clip(max=_LOWEST_USUAL_SUN)
        self._sun = or_else(light.sun_in_section(readings, mount.azimuth), usual_sun)
        # In the dark, the ground cools as far as it sees the sky.
        dark = 1.0 * (readings.solar_zenith > 0)
        self._sky_share = np.divide(self._diffuse, ghi, out=dark, where=ghi > 0)

    def round_module(self) -> Array:
        """A row of the module's `Conditions` for each reading."""
        return _stacked(self._air() | self._front() | self._back())

    def on_bare_roof(self) -> Array:
        """The same for a roof that no module covers."""
        irradiance, sky_excess = self._on_floor()
        columns = {"irradiance": irradiance, "infrared_front": self._ambient + sky_excess}
        return _stacked(self._air() | columns | {"rear_irradiance": 0.0, "infrared_back": 0.0})

    def _air(self) -> Columns:
        readings, mount, wind = self._readings, self._mount, self._wind
        gusts, stirred, warming = np.zeros(len(wind)), wind, np.zeros(1)
        if self._choices.sunlit_ground and self._choices.thermals:
            air = air_properties(readings.temp_air, pressure_at(self._altitude))  # type: ignore[arg-type]
            gusts = convective_velocity(self._ground - readings.temp_air, self._low_wind, air)
            profile = readings.wind_speed, gusts, self._wind_height, mount.mid_height
            stirred = stirred_wind(*profile, mount.roughness) / mount.wind_ratio(mount.mid_height)
            warming = warming if mount.roof else air_warming(*profile, mount.roughness, air)
        heading = mount.heading(readings.wind_direction)
        return {
            "temp_air": readings.temp_air,
            "warming": warming,
            "wind_speed": stirred * mount.wind_gain,
            "heading": or_else(heading, 90.0),
            "steadiness": ~np.isnan(heading) * wind**2 / np.maximum(wind**2 + gusts**2, 1e-18),
            "stance": np.interp(self._lean, mount.leans, np.arange(len(mount.leans))),
        }

    def _front(self) -> Columns:
        readings, tilt = self._readings, np.abs(self._lean)
        seen = views.views_at(self._mount, "front", self._lean)
        warm = seen.ground if self._afloat else self._lit(self._mount, "front", self._lean)[0]
        columns = self._infrared("front", seen, tilt)
        columns["infrared_front"] += warm * (sky.black_body(self._ground) - self._ambient)
        reflects = self._choices.reflection
        irradiance = light.transmitted(readings, tilt) if reflects else readings.poa_global
        return columns | {"irradiance": irradiance}

    def _back(self) -> Columns:
        """The back, and the floor that it sees. Both are reckoned as if that floor were level."""
        choices, mount = self._choices, self._mount.levelled()
        lean = self._lean - (self._mount.tilt - mount.tilt)
        seen, (lit, open_to_sky) = (
            views.views_at(mount, "back", lean),
            self._lit(mount, "back", lean),
        )
        columns = self._infrared("back", seen, 180 - np.abs(lean))
        on_floor, sky_excess = self._on_floor()
        albedo = 1 - choices.roof.absorptance if choices.roof else self._albedo
        rear = lit * albedo * on_floor + seen.sky * self._diffuse
        if mount == self._mount and not mount.deflected:
            unshaded = views.unshaded_share(lean, self._sun, views.cover_at(mount, "back", lean))
            rear += light.beam_on_back(self._readings) * unshaded
        columns["rear_irradiance"] = rear * choices.sunlit_ground
        if not (choices.open_back and (choices.roof or self._afloat or choices.sunlit_ground)):
            return columns

        returned = 1.0 if self._mount.gap == 0 else views.floor_return(mount, lean)
        infrared = (1 - returned) * self._ambient
        columns["infrared_back"] -= seen.ground * self._ambient
        columns |= {"floor_view": seen.ground, "floor_return": returned}
        if choices.roof:
            infrared += np.minimum(open_to_sky / seen.ground, 1 - returned) * sky_excess
            columns["floor_sun"] = choices.roof.absorptance * on_floor * lit / seen.ground
            below: Array | float = choices.roof.temp_inside
        elif self._afloat:
            below = self._ground
        else:  # the sun's warmth, on soil that is wet enough to evaporate, adds to the panel's
            columns["infrared_back"] += lit * (sky.black_body(self._ground) - self._ambient)
            below = self._readings.temp_air
        return columns | {"infrared_floor": infrared, "temp_below": below}

    def _on_floor(self) -> tuple[Array, Array]:
        """Sunlight on the open floor, and the sky's infrared there less the air's, W/m2."""
        if self._mount.gap is None:
            return self._ghi, self._sky_excess
        tilt = self._mount.tilt
        return self._readings.poa_global, self._cold(sky.sky_view_factor(tilt), tilt)

    def _lit(self, mount: Mount, face: Face, lean: Array) -> tuple[Array, Array]:
        """A face's view of the floor, weighted by its share of all light; and of the sky's."""
        if face == "back" and self._mount.gap == 0:
            return np.zeros(1), np.zeros(1)
        sun = self._sun - (self._mount.tilt - mount.tilt)
        in_beam, in_diffuse = views.lit_ground_views(mount, face, lean, sun)
        return in_beam + self._sky_share * (in_diffuse - in_beam), in_diffuse

    def _infrared(self, face: Face, seen: views.Views, facing: Array) -> Columns:
        """From the sky, from the next row, and from all else at the air's temperature."""
        mirrored = self._choices.neighbours[face == "back"] * seen.neighbour
        infrared = (1 - mirrored) * self._ambient + self._cold(seen.sky, facing)
        return {f"mirror_{face}": mirrored, f"infrared_{face}": infrared}

    def _cold(self, view: Array, facing: Array | float) -> Array:
        """The sky's infrared less the air's, on a surface with this view of it."""
        coldness = sky.sky_coldness(facing) if self._choices.sky == "auto" else 1.0
        return view * coldness * self._sky_excess


def _stacked(columns: Columns) -> Array:
    values = Conditions._field_defaults | columns
    return np.column_stack(np.broadcast_arrays(*(values[name] for name in Conditions._fields)))
