"""The state of a cooled module, and its heat terms and conductances at a given point."""

from typing import NamedTuple

import numpy as np
from numba.extending import register_jitable

from pvtherm.solvers.correlations.pipe import TURBULENT_REYNOLDS, gnielinski, turbulent_share
from pvtherm.solvers.lumped.air_side import AirState, air_side_state
from pvtherm.solvers.lumped.faces import BACK, FRONT, ConvectionTable, at_heading
from pvtherm.solvers.lumped.floor import FloorStep
from pvtherm.solvers.lumped.forcing import Conditions
from pvtherm.solvers.lumped.laws import CHANNEL, GAP, Array, nusselt_at
from pvtherm.solvers.lumped.panel import Panel, absorbed, electrical, loss_through, on_cells
from pvtherm.solvers.lumped.rig import DAYLIGHT, FINS, PUMPED, Rig, Supply
from pvtherm.solvers.lumped.ring import (
    CELLS,
    COOLER,
    DIAMETER,
    LENGTH,
    PANEL,
    PART_COUNT,
    SECTION,
    STRIPS,
    Ring,
    new_ring,
    reynolds,
)
from pvtherm.solvers.properties.liquids import (
    CONDUCTIVITY,
    DENSITY,
    HEAT_CAPACITY,
    VISCOSITY,
    lookup,
)

# A step is linearised about `State.point`: the mean temperature of each part of the ring,
# at the part's number; then those of the cells, the air passages' wall and the floor; and the flow.
TEMP_CELL, TEMP_WALL, TEMP_FLOOR, FLOW = range(PART_COUNT, PART_COUNT + 4)
LEAST_RESISTANCE = 1e-7  # m2 K/W; stands for perfect contact
_PEAK_OVER_MEAN = 1.5  # of a parabola
_NO_AIR = AirState(0.0, 0.0, 0.0, 0.0, outer_ratio=1.0, outer_resistance=0.0)


class State(NamedTuple):
    """The unknowns, in K, which a step updates in place."""

    cells: Array  # by strip, going up the module
    liquid: Array  # by cell of the ring; the fins' base takes the panel's cells
    point: Array  # the operating point: K, and kg/s for the FLOW
    capacity: Array  # J/K of each part, as the last step took it
    ring: Ring


def new_state(parts: Array) -> State:
    """Allocate the state of a rig with this geometry."""
    point, capacity = np.zeros(FLOW + 1), np.zeros(PART_COUNT)
    return State(np.zeros(STRIPS), np.zeros(CELLS), point, capacity, new_ring(parts))


class Faces(NamedTuple):
    """The module's heat terms at the point, in W/m2, and slopes in W/(m2 K)."""

    sun_on_cells: float
    sun_on_jacket: float
    power: float
    bare_loss: float  # through the face without the jacket
    bare_slope: float
    bare_temperature: float  # K
    jacket_loss: float  # through the jacket's outer face
    jacket_slope: float
    cross_share: float  # the share of the jacket's loss by which the flux from the cells falls
    temp_floor: float  # K


class Links(NamedTuple):
    """The conductances along the heat's way at the point, and the x of their laws."""

    resistance: float  # m2 K/W, from the cells to the jacket
    film: float  # the part of that in the liquid's film, and along any absorber
    resistance_hottest: float  # at the outlet, and midway between any tubes
    sink_excess: float  # K by which sun and warmed air raise the cooler's or the fins' heat sink
    cooler: float  # W/K, from the cooler's liquid, or the fins' base, to the air
    gap_graetz: float
    channel_graetz: float
    air: AirState


@register_jitable
def _film(rig: Rig, state: State, part: int, kind: int) -> tuple[float, float, float]:
    """A liquid film's mean and outlet resistance, in m2 K/W, and its Graetz number."""
    temperature = state.point[part]
    diameter = rig.parts[part, DIAMETER]
    conductivity = lookup(rig.liquid, CONDUCTIVITY, temperature)
    heat_capacity = lookup(rig.liquid, HEAT_CAPACITY, temperature)
    prandtl = state.ring.viscosity[part] * heat_capacity / conductivity
    number = reynolds(state.ring, part, state.point[FLOW])
    graetz = number * prandtl * diameter / rig.parts[part, LENGTH]
    nusselt, exponent = nusselt_at(rig.laws, kind, graetz)
    share = turbulent_share(number)
    if share > 0.0:
        nusselt += share * max(gnielinski(max(number, TURBULENT_REYNOLDS), prandtl) - nusselt, 0.0)
    resistance = diameter / (nusselt * conductivity)
    return resistance, resistance * (1 + (1 - share) * exponent), graetz if share < 1.0 else 0.0


@register_jitable
def _without_film(rig: Rig, sink_excess: float, air: AirState) -> Links:
    solid = max(rig.laminate_resistance + rig.contact_resistance, LEAST_RESISTANCE)
    return Links(solid, 0.0, solid, sink_excess, air.conductance, 0.0, 0.0, air)


@register_jitable
def links_at(rig: Rig, state: State, conditions: Conditions, supply: Supply) -> Links:
    """Evaluate the films and the air side at the state's point."""
    air, sink_excess = _NO_AIR, 0.0
    if rig.mode != PUMPED:
        wall, arriving = state.point[TEMP_WALL], conditions.temp_air + conditions.warming
        wind = conditions.wind_speed * at_heading(rig.exposure, conditions)
        fan_runs = conditions.irradiance > DAYLIGHT and supply.flow > 0.0
        air = air_side_state(rig.air, rig.laws, wall, arriving, wind, fan_runs)
        by_sun = supply.sun / air.conductance if supply.sun > 0.0 else 0.0
        sink_excess = conditions.warming + by_sun
    dry = _without_film(rig, sink_excess, air)
    if rig.mode == FINS:
        return dry

    for part in range(PART_COUNT):
        state.ring.density[part] = lookup(rig.liquid, DENSITY, state.point[part])
        state.ring.viscosity[part] = lookup(rig.liquid, VISCOSITY, state.point[part])
    film, film_at_outlet, gap_graetz = _film(rig, state, PANEL, GAP)
    film = film / rig.wetted + rig.sheet_resistance
    hottest = dry.resistance + film_at_outlet / rig.wetted + _PEAK_OVER_MEAN * rig.sheet_resistance
    conductance = channel_graetz = 0.0
    if rig.mode != PUMPED:
        inside, _, channel_graetz = _film(rig, state, COOLER, CHANNEL)
        cooler = rig.parts[COOLER]
        wetted = 4 * cooler[SECTION] / cooler[DIAMETER] * cooler[LENGTH]
        conductance = 1 / (inside / wetted + rig.wall_resistance + 1 / air.conductance)
    mean = dry.resistance + film
    return Links(mean, film, hottest, sink_excess, conductance, gap_graetz, channel_graetz, air)


@register_jitable
def faces_at(
    rig: Rig,
    panel: Panel,
    table: ConvectionTable,
    conditions: Conditions,
    below: FloorStep,
    temp_cell: float,
    temp_jacket: float,
    links: Links,
) -> Faces:
    """Evaluate the sun, the output and the losses of both faces.

    With a flux q from the cells and q_out through the jacket's outer face, and f the rig's
    `influence`:

        T_cell - T_jacket = q R_link + f q_out R_film
        T_jacket - T_face = q_out (R_cover + R_film) + f q R_film

    f is 0.346 between the walls of a liquid sheet, and -1 for an absorber, whose metal both faces
    share.
    """
    if rig.heat > 0.0:
        return Faces(rig.heat / rig.area, 0.0, 0.0, 0.0, 0.0, temp_cell, 0.0, 0.0, 0.0, temp_cell)
    front = rig.face == FRONT
    bare_loss = bare_slope = jacket_loss = jacket_slope = 0.0
    bare_temperature = temp_cell
    under_bare = under_jacket = below.temperature
    if not (front and panel.insulated_back):
        face = BACK if front else FRONT
        emissivity = panel.emissivity_back if front else panel.emissivity_front
        resistance = panel.resistance_back if front else panel.resistance_front
        bare_loss, bare_slope, bare_temperature, under_bare = loss_through(
            table, face, emissivity, resistance, temp_cell, conditions, below
        )
    cross_share = rig.influence * links.film / links.resistance
    outer_ratio = 1.0
    resistance = rig.cover_resistance + links.film * (1 - rig.influence * cross_share)
    inside = temp_jacket - cross_share * (temp_cell - temp_jacket)
    if rig.mode == FINS:
        outer_ratio, resistance = links.air.outer_ratio, links.air.outer_resistance
        inside -= (1 - outer_ratio) * (inside - conditions.temp_air - links.sink_excess)
    if front or not panel.insulated_back:
        jacket_loss, jacket_slope, _, under_jacket = loss_through(
            table, rig.face, rig.cover_emissivity, resistance, inside, conditions, below
        )

    sun, from_front = absorbed(panel, conditions), panel.absorptance * conditions.irradiance
    if front:  # what the cover and the liquid stop, they absorb
        on_jacket = (1 - rig.transmittance) * from_front
        heating = sun - on_jacket
    else:  # light from behind ends on the jacket's outer face, which passes on a share of it
        on_jacket = (sun - from_front) * (1 - resistance * jacket_slope) * outer_ratio
        heating = from_front
    from_behind = on_cells(panel, conditions) - conditions.irradiance if front else 0.0
    power = electrical(panel, rig.transmittance * conditions.irradiance + from_behind, temp_cell)
    bare = (bare_loss, bare_slope, bare_temperature)
    jacket = (outer_ratio * jacket_loss, outer_ratio**2 * jacket_slope, cross_share)
    temp_floor = under_bare if front else under_jacket
    return Faces(heating, on_jacket, power, *bare, *jacket, temp_floor)


@register_jitable
def pump_runs(
    rig: Rig,
    panel: Panel,
    table: ConvectionTable,
    conditions: Conditions,
    below: FloorStep,
    temp_inlet: float,
) -> bool:
    """Whether it is day, and a module as cold as the supply would have heat to spare."""
    if not rig.thermostat:
        return True
    if conditions.irradiance <= DAYLIGHT:
        return False
    links = _without_film(rig, 0.0, _NO_AIR)
    at = faces_at(rig, panel, table, conditions, below, temp_inlet, temp_inlet, links)
    return at.sun_on_cells + at.sun_on_jacket - at.power - at.bare_loss - at.jacket_loss > 0.0


@register_jitable
def advection_capacity(rig: Rig, state: State) -> float:
    """The one specific heat, in J/(kg K), with which the flow carries heat through every part."""
    return lookup(rig.liquid, HEAT_CAPACITY, state.point[PANEL])
