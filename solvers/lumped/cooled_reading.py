"""What is recorded of a cooled module after each step."""

from typing import NamedTuple

from numba.extending import register_jitable

from pvtherm.solvers.lumped.cooled_terms import (
    FLOW,
    TEMP_WALL,
    Faces,
    Links,
    State,
    advection_capacity,
)
from pvtherm.solvers.lumped.faces import BACK
from pvtherm.solvers.lumped.rig import FINS, PUMPED, THERMOSIPHON, Rig
from pvtherm.solvers.lumped.ring import (
    CELLS,
    COOLER,
    DOWNCOMER,
    LENGTH,
    PANEL,
    RISER,
    STRIPS,
    part_mean,
    pressure_loss,
    reynolds,
)

STALLED = 5e-4  # kg/s per m2 of module, which carries about 2 W/(m2 K)


class Reading(NamedTuple):
    """The rig at one moment, in K, W and kg/s. The inlet is the module's foot."""

    temp_air: float
    temp_cell: float  # the mean
    temp_cell_hottest: float
    temp_back: float
    temp_jacket: float  # the mean of the liquid on the module, or the fins' base
    temp_inlet: float
    temp_outlet: float
    temp_cooler: float  # the mean of its liquid
    temp_wall: float  # of the air passages
    temp_coldest: float  # of all the liquid
    temp_hottest: float
    mass_flow: float  # positive up the module
    stalled: float  # 1 or 0
    reversed: float  # 1 or 0
    absorbed: float
    power: float
    lost: float  # by the module's faces and the pipes
    removed: float  # by the cooler, the fins or the pumped liquid
    stored: float
    crossing: float  # from the cells into the jacket
    parasitic: float  # for the pump or the fan
    cooler_conductance: float  # W/K
    film: float  # m2 K/W, as in `Links`
    reynolds_pipe: float
    gap: float  # the x of each passage's law; 0 where it is not in use
    channel: float
    natural: float
    forced: float


@register_jitable
def read(
    rig: Rig, state: State, faces: Faces, links: Links, stored: float, temp_air: float
) -> Reading:
    """Take a reading from a state, and from the terms of the step that led to it."""
    ring, flow = state.ring, state.point[FLOW]
    cell, jacket = part_mean(state.cells, PANEL), part_mean(state.liquid, PANEL)
    foot = temp_air + ring.entering[PANEL if flow >= 0.0 else DOWNCOMER]
    top = temp_air + ring.entering[RISER if flow >= 0.0 else PANEL]
    stalled = abs(flow) < STALLED * rig.area
    if stalled:
        foot, top = state.liquid[0], state.liquid[STRIPS - 1]
    last = STRIPS - 1 if flow >= 0.0 else 0
    flux_at_outlet = (state.cells[last] - state.liquid[last]) / links.resistance
    hottest_cell = (top if flow >= 0.0 else foot) + flux_at_outlet * links.resistance_hottest
    coldest, hottest = min(foot, top), max(foot, top)
    for index in range(CELLS if rig.mode == THERMOSIPHON else STRIPS):
        coldest, hottest = min(coldest, state.liquid[index]), max(hottest, state.liquid[index])
        if index < STRIPS:
            hottest_cell = max(hottest_cell, state.cells[index])

    flux = (cell - jacket) / links.resistance - faces.cross_share * faces.jacket_loss
    lost = rig.area * (faces.bare_loss + faces.jacket_loss)
    cooler = jacket if rig.mode == FINS else part_mean(state.liquid, COOLER)
    removed = links.cooler * (cooler - temp_air - links.sink_excess)
    parasitic = links.air.fan_power
    if rig.mode == PUMPED:
        warming = ring.entering[RISER] - ring.entering[PANEL]
        removed = flow * advection_capacity(rig, state) * warming
        pressure = pressure_loss(ring, rig.minor_loss, flow) + rig.supply_pressure_drop
        parasitic = pressure * flow / ring.density[PANEL] / rig.pump_efficiency
    for part in (RISER, DOWNCOMER):
        pipe = rig.pipe_heat_loss * rig.parts[part, LENGTH]
        lost += pipe * (part_mean(state.liquid, part) - temp_air)
    back = cell - flux * rig.laminate_resistance if rig.face == BACK else faces.bare_temperature
    return Reading(
        temp_air=temp_air,
        temp_cell=cell,
        temp_cell_hottest=hottest_cell,
        temp_back=back,
        temp_jacket=jacket,
        temp_inlet=foot,
        temp_outlet=top,
        temp_cooler=cooler,
        temp_wall=state.point[TEMP_WALL],
        temp_coldest=coldest,
        temp_hottest=hottest,
        mass_flow=flow,
        stalled=1.0 if stalled else 0.0,
        reversed=1.0 if flow < 0.0 and not stalled else 0.0,
        absorbed=rig.area * (faces.sun_on_cells + faces.sun_on_jacket),
        power=rig.area * faces.power,
        lost=lost,
        removed=removed,
        stored=stored,
        crossing=rig.area * flux,
        parasitic=parasitic,
        cooler_conductance=links.cooler,
        film=links.film,
        reynolds_pipe=0.0 if rig.mode == FINS else reynolds(ring, RISER, flow),
        gap=0.0 if stalled else links.gap_graetz,
        channel=0.0 if stalled else links.channel_graetz,
        natural=links.air.elenbaas,
        forced=links.air.re_star,
    )
