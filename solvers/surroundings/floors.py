"""What the floor under the modules is made of: soil, water or a building's envelope."""

import math
from abc import ABC, abstractmethod
from typing import NamedTuple

from pvtherm.solvers.correlations.ground import GROUND_EMISSIVITY
from pvtherm.solvers.surroundings.readings import Array, Readings

DRY_SOIL_ADMITTANCE = 620.0  # J/(m2 K s^(1/2)), of sandy soil (Oke 1987, table 2.1)
_DAILY = 2 * math.pi / 86_400  # rad/s


class UnderModules(NamedTuple):
    """How the floor that a module's back sees is exposed. Fluxes are in W/m2."""

    view: Array  # the back's view factor to the floor
    lit_view: Array  # the same, weighted by the floor's share of the sunlight
    sky_view: Array  # the floor's view factor to the sky
    irradiance: Array  # on the floor where nothing shades it
    sky_excess: Array  # the sky's infrared there, less that of a black body as warm as the air
    ground_excess: Array  # the same of the open ground's infrared


class FloorTerms(NamedTuple):
    """What a floor's balance is given. Infrared is in W/m2 over that of the air's temperature."""

    temp_below: Array | float  # K
    absorbed_sun: Array | float = 0.0
    infrared_on_floor: Array | float = 0.0
    infrared_on_back: Array | float = 0.0


class FloorMaterial(ABC):
    """A surface with a heat store, and a conductance to what lies below."""

    emissivity: float
    conductance: float  # W/(m2 K)
    heat_capacity = 0.0  # J/(m2 K)
    has_balance = True  # else it is at the air's temperature
    is_on_land = True  # else there is water all round
    is_open_ground = True  # so that the air near it is warmed as over the land around

    @abstractmethod
    def terms(self, readings: Readings, under: UnderModules) -> FloorTerms:
        """The floor's gains, and the temperature to which it conducts."""

    def albedo(self, of_ground: Array | float) -> Array | float:
        """The share of the sunlight that the floor reflects."""
        return of_ground

    def open_temperature(self, readings: Readings, of_land: Array) -> Array:
        """The temperature of the open surface round the array, K."""
        return of_land

    def warm_view(self, view: Array, lit_view: Array) -> Array:
        """The part of a face's view of that surface which is at its `open_temperature`."""
        return lit_view


class Soil(FloorMaterial):
    """The store and conductance that answer a daily wave as deep soil does (Bhumralkar 1975).

    No rain falls under a panel, so the default is dry.
    """

    emissivity = GROUND_EMISSIVITY

    def __init__(self, has_balance: bool = True, admittance: float = DRY_SOIL_ADMITTANCE) -> None:
        self.has_balance = has_balance
        self.conductance = admittance * math.sqrt(_DAILY / 2)
        self.heat_capacity = self.conductance / _DAILY

    def terms(self, readings: Readings, under: UnderModules) -> FloorTerms:
        """The sun's warmth, on soil that is wet enough to evaporate, adds to the panel's."""
        return FloorTerms(readings.temp_air, infrared_on_back=under.lit_view * under.ground_excess)


class StirredWater(FloorMaterial):
    """Water that keeps the temperature of the readings, in sun and in shade."""

    emissivity = 0.96
    conductance = 1e4
    is_on_land = False

    def terms(self, readings: Readings, under: UnderModules) -> FloorTerms:
        return FloorTerms(readings.temp_water)

    def open_temperature(self, readings: Readings, of_land: Array) -> Array:
        return readings.temp_water

    def warm_view(self, view: Array, lit_view: Array) -> Array:
        return view


class Envelope(FloorMaterial):
    """A building's skin, with a `resistance` in m2 K/W to rooms at `temp_inside` K."""

    is_open_ground = False

    def __init__(
        self,
        absorptance: float,
        emissivity: float,
        resistance: float,
        heat_capacity: float,
        temp_inside: float,
    ) -> None:
        self.emissivity, self.conductance = emissivity, 1 / resistance
        self.heat_capacity = heat_capacity
        self._absorptance, self._temp_inside = absorptance, temp_inside

    def terms(self, readings: Readings, under: UnderModules) -> FloorTerms:
        absorbed = self._absorptance * under.irradiance * under.lit_view / under.view
        return FloorTerms(self._temp_inside, absorbed, under.sky_view * under.sky_excess)

    def albedo(self, of_ground: Array | float) -> float:
        return 1 - self._absorptance
