"""Light, sky, ground and wind together, as the `Conditions` of the energy balance."""

from dataclasses import dataclass

import numpy as np

from pvtherm.geometry.mounting.mount import Mount
from pvtherm.geometry.panel import Face
from pvtherm.solvers.correlations import sky
from pvtherm.solvers.correlations.ground import (
    air_warming,
    convective_velocity,
    sunlit_ground_temperature,
    unstable_wind,
)
from pvtherm.solvers.log_law import REFERENCE_HEIGHT, wind_ratio
from pvtherm.solvers.lumped.forcing import Conditions
from pvtherm.solvers.properties.air import air_properties
from pvtherm.solvers.properties.altitude import pressure_at
from pvtherm.solvers.surroundings import light, views
from pvtherm.solvers.surroundings.floors import FloorMaterial, UnderModules
from pvtherm.solvers.surroundings.infrared import SkyModel, sky_infrared
from pvtherm.solvers.surroundings.readings import USUAL_ALBEDO, Array, Readings, Station, or_else

GROUND_WIND_HEIGHT = 2.0  # m
_LOWEST_DEFAULT_SUN = 45.0  # degrees from the zenith; a sun of unknown place faces the panel

Columns = dict[str, Array | float]


@dataclass(frozen=True)
class Choices:
    """What the floor is, and which physics is counted. The defaults are the fullest."""

    floor: FloorMaterial
    sky: SkyModel = "auto"
    sunlit_ground: bool = True  # else it is dark, and at the air's temperature
    thermals: bool = True  # gusts over sunlit ground, and warmer air near it
    reflection: bool = True  # at glancing angles
    albedo: float | None = None  # in place of the readings'
    neighbours: tuple[float, float] = (0.0, 0.0)  # emissivities of what the front and back look at
    open_back: bool = True  # else the floor is nothing to it


class Outdoors:
    """The sky, the open ground or water, and the wind, round one row of a mount."""

    def __init__(
        self, readings: Readings, cloud: Array, mount: Mount, choices: Choices, station: Station
    ) -> None:
        self._readings, self._mount = readings, mount
        self._choices, self._station = choices, station
        self._rotation = mount.rotation_of(readings.surface_tilt, readings.surface_azimuth)
        self._wind_at_10_m = readings.wind_speed / self._wind_ratio(station.wind_height)
        self._ground_wind = self._wind_at_10_m * self._wind_ratio(GROUND_WIND_HEIGHT)
        self._ambient = sky.black_body(readings.temp_air)
        from_sky = sky_infrared(readings, cloud, station.altitude, choices.sky)
        self._sky_excess = from_sky - self._ambient

        beam, self._diffuse = light.on_the_ground(readings, np.abs(self._rotation))
        self._ghi = ghi = beam + self._diffuse
        given = choices.albedo
        self._albedo = or_else(readings.albedo, USUAL_ALBEDO) if given is None else given
        land = readings.temp_air
        if choices.sunlit_ground:
            absorbed = (1 - self._albedo) * ghi
            land = sunlit_ground_temperature(absorbed, from_sky, land, self._ground_wind)
        self._temp_ground = choices.floor.open_temperature(readings, land)
        self._ground_excess = sky.black_body(self._temp_ground) - self._ambient
        default_sun = self._rotation.clip(max=_LOWEST_DEFAULT_SUN)
        self._sun = or_else(light.sun_in_section(readings, mount.azimuth), default_sun)
        # In the dark, the ground cools as far as it sees the sky.
        in_dark = np.where(readings.solar_zenith > 0, 1.0, 0.0)
        self._sky_share = np.divide(self._diffuse, ghi, out=in_dark, where=ghi > 0)

    def at_module(self) -> Array:
        """The module's `Conditions`, by reading and then by field."""
        return _stacked(self._air() | self._front() | self._back())

    def on_open_roof(self, temp_inside: float) -> Array:
        """The same for a roof that no module covers, and whose back sees nothing but the rooms."""
        irradiance, sky_excess = self._on_floor()
        above: Columns = {"irradiance": irradiance, "infrared_front": self._ambient + sky_excess}
        below: Columns = {"floor_view": 1.0, "floor_return": 1.0, "temp_below": temp_inside}
        return _stacked(self._air() | above | below | {"rear_irradiance": 0, "infrared_back": 0})

    def _wind_ratio(self, height: float) -> float:
        return wind_ratio(height, self._station.roughness)

    def _air(self) -> Columns:
        """The wind at the reference height, and the warmth that sunlit ground adds to the air.

        With thermals it is the equivalent neutral wind: the one whose log law gives, at the panel's
        mid height, the same speed as Monin and Obukhov's unstable profile does with its gusts.
        """
        readings, mount, station = self._readings, self._mount, self._station
        mean = speed = self._wind_at_10_m
        gusts, warming = np.zeros(len(mean)), np.zeros(1)
        if self._choices.sunlit_ground and self._choices.thermals:
            air = air_properties(readings.temp_air, pressure_at(station.altitude))  # type: ignore[arg-type]
            excess = self._temp_ground - readings.temp_air
            gusts = convective_velocity(excess, self._ground_wind, air)
            profile = readings.wind_speed, gusts, station.wind_height, mount.mid_height
            speed = unstable_wind(*profile, station.roughness) / self._wind_ratio(mount.mid_height)
            if self._choices.floor.is_open_ground:
                warming = air_warming(*profile, station.roughness, air)
        heading = mount.heading(readings.wind_direction)
        steadiness = mean**2 / np.maximum(mean**2 + gusts**2, 1e-18)
        rotations = mount.rotations
        return {
            "temp_air": readings.temp_air,
            "warming": warming,
            "wind_speed": speed * self._wind_ratio(REFERENCE_HEIGHT + mount.support.floor_height),
            "heading": or_else(heading, 90.0),
            "steadiness": np.where(np.isnan(heading), 0.0, steadiness),
            "rotation_index": np.interp(self._rotation, rotations, np.arange(len(rotations))),
        }

    def _front(self) -> Columns:
        readings, tilt = self._readings, np.abs(self._rotation)
        seen = views.views_at(self._mount, "front", self._rotation)
        lit_view, _ = self._lit_views(self._mount, "front", self._rotation, self._sun)
        columns = self._infrared("front", seen, tilt)
        warm_view = self._choices.floor.warm_view(seen.ground, lit_view)
        columns["infrared_front"] += warm_view * self._ground_excess
        if self._choices.reflection:
            return columns | {"irradiance": light.transmitted(readings, tilt)}
        return columns | {"irradiance": readings.poa_global}

    def _back(self) -> Columns:
        """The back, and the floor that it sees. Both are reckoned as if that floor were level."""
        choices, mount = self._choices, self._mount.over_level_floor()
        rotation, sun = (angle - self._mount.floor_tilt for angle in (self._rotation, self._sun))
        seen = views.views_at(mount, "back", rotation)
        if self._mount.support.is_flush:
            lit_view, sky_lit_view, returned = np.zeros(1), np.zeros(1), np.ones(1)
        else:
            lit_view, sky_lit_view = self._lit_views(mount, "back", rotation, sun)
            returned = views.floor_return(mount, rotation)
        on_floor, sky_excess = self._on_floor()
        columns = self._infrared("back", seen, 180 - np.abs(rotation))
        modelled = self._rear_irradiance(seen.sky, lit_view, on_floor)
        columns["rear_irradiance"] = or_else(self._readings.poa_back, modelled)
        if not (choices.open_back and choices.floor.has_balance):
            return columns

        sky_view = np.minimum(sky_lit_view / seen.ground, 1 - returned)
        fluxes = on_floor, sky_excess, self._ground_excess
        under = UnderModules(seen.ground, lit_view, sky_view, *fluxes)
        terms = choices.floor.terms(self._readings, under)
        columns["infrared_back"] -= seen.ground * self._ambient
        columns["infrared_back"] += terms.infrared_on_back
        return columns | {
            "floor_view": seen.ground,
            "floor_return": returned,
            "infrared_floor": (1 - returned) * self._ambient + terms.infrared_on_floor,
            "floor_sun": terms.absorbed_sun,
            "temp_below": terms.temp_below,
        }

    def _rear_irradiance(self, sky_view: Array, lit_view: Array, on_floor: Array) -> Array | float:
        """Sunlight on the back, from the floor, the sky and the sun's beam, W/m2."""
        if not self._choices.sunlit_ground:
            return 0.0
        albedo = self._choices.floor.albedo(self._albedo)
        diffuse = lit_view * albedo * on_floor + sky_view * self._diffuse
        if self._mount.back_is_enclosed:
            return diffuse
        gcr = views.gcr_at(self._mount, "back", self._rotation)
        unshaded = views.unshaded_share(self._rotation, self._sun, gcr)
        return diffuse + light.beam_on_back(self._readings) * unshaded

    def _on_floor(self) -> tuple[Array, Array]:
        """Sunlight on the open floor, and the sky's infrared there less the air's, W/m2."""
        mount = self._mount
        irradiance = mount.support.floor_irradiance(self._ghi, self._readings.poa_global)
        return irradiance, self._from_sky(sky.sky_view_factor(mount.floor_tilt), mount.floor_tilt)

    def _lit_views(
        self, mount: Mount, face: Face, rotation: Array, sun: Array
    ) -> tuple[Array, Array]:
        """A face's view of the floor, weighted by its share of all light; and of the sky's."""
        in_beam, in_diffuse = views.lit_ground_views(mount, face, rotation, sun)
        return in_beam + self._sky_share * (in_diffuse - in_beam), in_diffuse

    def _infrared(self, face: Face, seen: views.Views, tilt: Array) -> Columns:
        """From the sky, from the next row, and from all else at the air's temperature."""
        before, behind = self._choices.neighbours
        returned = (before if face == "front" else behind) * seen.neighbour
        infrared = (1 - returned) * self._ambient + self._from_sky(seen.sky, tilt)
        return {f"neighbour_return_{face}": returned, f"infrared_{face}": infrared}

    def _from_sky(self, view: Array, tilt: Array | float) -> Array:
        """The sky's infrared less the air's, on a surface with this view of it."""
        deficit_ratio = sky.sky_deficit_ratio(tilt) if self._choices.sky == "auto" else 1.0
        return view * deficit_ratio * self._sky_excess


def _stacked(columns: Columns) -> Array:
    values = Conditions._field_defaults | columns
    return np.column_stack(np.broadcast_arrays(*(values[name] for name in Conditions._fields)))
