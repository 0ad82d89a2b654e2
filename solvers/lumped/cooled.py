"""One implicit time step of a cooled module: its cells in strips, its jacket, and the ring.

The losses are linearised about each part's mean temperature, and the step is repeated until
those means settle. A step of zero frequency is the steady state.
"""

import math

import numpy as np
from numba.extending import register_jitable

from pvtherm.solvers.lumped.cooled_terms import (
    FLOW,
    TEMP_CELL,
    TEMP_FLOOR,
    TEMP_WALL,
    Faces,
    Links,
    State,
    advection_capacity,
    faces_at,
    links_at,
    pump_runs,
)
from pvtherm.solvers.lumped.faces import ConvectionTable
from pvtherm.solvers.lumped.floor import FloorStep
from pvtherm.solvers.lumped.forcing import Conditions
from pvtherm.solvers.lumped.laws import Array
from pvtherm.solvers.lumped.panel import Panel
from pvtherm.solvers.lumped.rig import FINS, PUMPED, THERMOSIPHON, Rig, Supply
from pvtherm.solvers.lumped.ring import (
    CELLS,
    COOLER,
    DOWNCOMER,
    FIRST_CELL,
    LENGTH,
    PANEL,
    PART_COUNT,
    RISER,
    SECTION,
    STILL,
    STRIPS,
    WALL_CAPACITY,
    buoyant_flow,
    cell_count,
    part_mean,
    pass_through,
)
from pvtherm.solvers.properties.liquids import HEAT_CAPACITY, lookup

START = 1e3  # 1/s: an instant, in which the rig keeps its temperatures and the floor settles


@register_jitable
def _assemble(rig: Rig, state: State, links: Links, temp_air: float, frequency: float) -> None:
    """Put the storage of every part, and the losses of the cooler and the pipes, into the ring."""
    ring = state.ring
    for part in range(PART_COUNT):
        temperature, geometry = state.point[part], rig.parts[part]
        volumetric = ring.density[part] * lookup(rig.liquid, HEAT_CAPACITY, temperature)
        volume = geometry[SECTION] * geometry[LENGTH]
        state.capacity[part] = geometry[WALL_CAPACITY] + volumetric * volume
        storage = frequency * state.capacity[part] / cell_count(part)
        loss = rig.pipe_heat_loss * geometry[LENGTH] if part in (RISER, DOWNCOMER) else 0.0
        gain = 0.0
        if part == (PANEL if rig.mode == FINS else COOLER):
            loss = links.cooler
            gain = loss * links.sink_excess / cell_count(part)
        ring.uptake[part] = storage + loss / cell_count(part)
        for cell in range(FIRST_CELL[part], FIRST_CELL[part + 1]):
            ring.source[cell] = storage * (state.liquid[cell] - temp_air) + gain


@register_jitable
def _solve_linear(
    rig: Rig,
    state: State,
    faces: Faces,
    links: Links,
    storage: float,
    cells: Array,
    temp_air: float,
    temp_inlet: float,
    old_flow: float,
    frequency: float,
) -> float:
    """Solve the linearised step into `cells` and the ring, as excesses, and return the flow.

    A strip obeys storage (T - T_old) = net - bare_slope T - coupling (T - T_jacket). That gives T
    from T_jacket, and is eliminated from the jacket's balance.
    """
    ring, point = state.ring, state.point
    strip = rig.area / STRIPS
    _assemble(rig, state, links, temp_air, frequency)
    # Cells, jacket and outer face form a star of resistances. This is its star-delta transform.
    jacket_slope = faces.jacket_slope * (1 + faces.cross_share)
    bare_slope = faces.bare_slope - faces.jacket_slope * faces.cross_share
    coupling = 1 / links.resistance + jacket_slope * faces.cross_share
    drop = point[TEMP_CELL] - point[PANEL]
    cross_flux = faces.cross_share * (faces.jacket_loss + jacket_slope * drop)
    share = coupling / (coupling + storage + bare_slope)
    net = faces.sun_on_cells - faces.power - faces.bare_loss + cross_flux
    net += bare_slope * (point[TEMP_CELL] - temp_air)
    outer = faces.sun_on_jacket - faces.jacket_loss - cross_flux
    outer += jacket_slope * (point[PANEL] - temp_air)
    ring.uptake[PANEL] += strip * (share * (storage + bare_slope) + jacket_slope)
    for index in range(STRIPS):
        cells[index] = net + storage * (state.cells[index] - temp_air)
        ring.source[index] += strip * (share * cells[index] + outer)

    flow, heat_capacity = point[FLOW], advection_capacity(rig, state)
    if rig.mode == THERMOSIPHON:
        flow = buoyant_flow(
            ring, rig.liquid, temp_air, heat_capacity, rig.minor_loss, flow, old_flow, frequency
        )
    else:
        rate = max(flow, STILL) * heat_capacity
        outlet = pass_through(ring, PANEL, rate, temp_inlet - temp_air)
        ring.entering[RISER] = ring.excess[STRIPS:] = outlet
    for index in range(STRIPS):
        cells[index] = share * (cells[index] / coupling + ring.excess[index])
    return flow


@register_jitable
def _move_point(
    rig: Rig, state: State, links: Links, cells: Array, temp_air: float, relaxation: float
) -> float:
    """Move the point's temperatures towards the solution, and return the largest distance, in K."""
    point = state.point
    distance = 0.0
    for index in range(TEMP_WALL + 1):
        if index < PART_COUNT:
            excess = part_mean(state.ring.excess, index)
        elif index == TEMP_CELL:
            excess = part_mean(cells, PANEL)
        elif rig.mode == THERMOSIPHON:
            above = part_mean(state.ring.excess, COOLER) - links.sink_excess
            excess = links.sink_excess + above * links.cooler / links.air.conductance
        else:
            excess = part_mean(state.ring.excess, PANEL)
        change = temp_air + excess - point[index]
        point[index] += relaxation * min(max(change, -50.0), 50.0)
        if index not in (RISER, DOWNCOMER) and not abs(change) <= distance:
            distance = abs(change)
    return distance


@register_jitable
def step(
    rig: Rig,
    panel: Panel,
    table: ConvectionTable,
    state: State,
    conditions: Conditions,
    supply: Supply,
    frequency: float,
) -> tuple[Faces, Links, float]:
    """Advance the state by 1/`frequency` seconds under constant conditions.

    Returns the terms at the new state, and the heat stored in W, which is NaN if the step failed.
    """
    point, temp_air = state.point, conditions.temp_air
    temp_inlet = temp_air if math.isnan(supply.temp_inlet) else supply.temp_inlet
    inertia = frequency * panel.floor.heat_capacity if frequency < START else 0.0
    below = FloorStep(panel.floor, point[TEMP_FLOOR], inertia, 0.0, 0.0, 0.0)
    if rig.mode == PUMPED:
        runs = pump_runs(rig, panel, table, conditions, below, temp_inlet)
        point[FLOW] = supply.flow if runs else 0.0
    old_flow, cells = point[FLOW], np.empty(STRIPS)
    storage = frequency * panel.heat_capacity
    tolerance = 0.05 if frequency > 0.0 else 1e-5
    distance, sweeps = math.inf, 0
    while True:
        if distance >= tolerance:
            links = links_at(rig, state, conditions, supply)
        temp_cell, temp_jacket = point[TEMP_CELL], point[PANEL]
        faces = faces_at(rig, panel, table, conditions, below, temp_cell, temp_jacket, links)
        if not distance >= tolerance or sweeps == 300:
            break
        point[FLOW] = _solve_linear(
            rig, state, faces, links, storage, cells, temp_air, temp_inlet, old_flow, frequency
        )
        relaxation = 1.0 if sweeps < 4 else 0.5 if sweeps < 60 else 0.15
        distance = _move_point(rig, state, links, cells, temp_air, relaxation)
        sweeps += 1
        if sweeps == 40:  # the rounding in a stalled flow keeps a steady state from settling finer
            tolerance = max(tolerance, 2e-3)
    point[TEMP_FLOOR] = faces.temp_floor
    gained = _accept(rig, state, cells, temp_air, panel.heat_capacity)
    return faces, links, gained * frequency if distance < tolerance else math.nan


@register_jitable
def _accept(rig: Rig, state: State, cells: Array, temp_air: float, heat_capacity: float) -> float:
    """Make the solution the state, and return the heat that the rig has gained, in J."""
    warming = temp_air + part_mean(cells, PANEL) - part_mean(state.cells, PANEL)
    gained = heat_capacity * rig.area * warming
    for part in range(PART_COUNT if rig.mode == THERMOSIPHON else 1):
        warming = temp_air + part_mean(state.ring.excess, part) - part_mean(state.liquid, part)
        gained += state.capacity[part] * warming
    for index in range(STRIPS):
        state.cells[index] = temp_air + cells[index]
    for index in range(CELLS):
        state.liquid[index] = temp_air + state.ring.excess[index]
    return gained
