"""A cooled module through the weather, or in one steady state."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numba.extending import register_jitable

from pvtherm.solvers.compiled import time_loop
from pvtherm.solvers.errors import ConvergenceError
from pvtherm.solvers.lumped import bounds
from pvtherm.solvers.lumped.cooled import START, step
from pvtherm.solvers.lumped.cooled_terms import (
    FLOW,
    TEMP_WALL,
    Faces,
    Links,
    State,
    advection_capacity,
    new_state,
)
from pvtherm.solvers.lumped.faces import BACK, ConvectionTable
from pvtherm.solvers.lumped.forcing import Conditions, Forcing, conditions_at, substeps
from pvtherm.solvers.lumped.laws import Array
from pvtherm.solvers.lumped.panel import Panel
from pvtherm.solvers.lumped.rig import FINS, PUMPED, THERMOSIPHON, Rig, Supply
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

SHORT_STEP, LONG_STEP = 60.0, 300.0  # s; a run takes short steps while it needs few of them
FEW_STEPS = 20_000
DARK_STEPS = 4  # steps that are taken as one in the dark
FORGETS_AFTER = 12 * 3600.0  # s; after a longer gap the rig starts again from a steady state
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


_COLUMNS = len(Reading._fields)
_UNCONTROLLED = Supply(flow=1.0, temp_inlet=math.nan, sun=0.0)
_FLOW, _TEMP_INLET, _SUN = range(len(Supply._fields))  # columns of the supply through time


@dataclass(frozen=True)
class CooledHistory:
    """The fields of `Reading` for each weather record."""

    means: dict[str, Array]  # over each record's span
    series: dict[str, Array]  # at the record's instant, or the mean where the weather is one
    final: State

    def balance_error(self, weights: Array) -> float:
        """Heat unaccounted for, over the heat that came in, with the records weighted by time."""
        terms = ("absorbed", "power", "lost", "removed", "stored")
        absorbed, *spent = (float(self.means[term] @ weights) for term in terms)
        incoming = absorbed - sum(term for term in spent if term < 0)
        return abs(absorbed - sum(spent)) / incoming if incoming > 1e-3 * weights.sum() > 0 else 0.0


def simulate_cooled(
    rig: Rig,
    panel: Panel,
    table: ConvectionTable,
    forcing: Forcing,
    supply: Supply = _UNCONTROLLED,
    steady: bool = False,
    initial_temperature: float | None = None,
    longest_step: float | None = None,
) -> CooledHistory:
    """Follow a rig through `forcing`, from `initial_temperature` (K) or else from a steady state.

    The fields of `supply` may be arrays, with a value for each record.
    """
    count = len(forcing.duration)
    if longest_step is None:
        longest_step = min(max(forcing.duration.sum() / FEW_STEPS, SHORT_STEP), LONG_STEP)
    given = np.column_stack([np.broadcast_to(values, count) for values in supply]).astype(float)
    means, ends = np.zeros((2, count, _COLUMNS))
    state = new_state(rig.parts)
    start = math.nan if steady or initial_temperature is None else float(initial_temperature)
    reached = _march(
        rig, panel, table, forcing, given, state, steady, start, float(longest_step), means, ends
    )
    if reached < count:
        where = f" at row {reached + 1} of the usable weather" if count > 1 else ""
        raise ConvergenceError(
            f"The cooled module's balance does not settle{where}: check that it can lose its heat."
        )
    averaged = dict(zip(Reading._fields, means.T, strict=True))
    at_ends = dict(zip(Reading._fields, ends.T, strict=True))
    series = averaged if forcing.means else at_ends
    coldest_start = np.nanmin(np.append(given[:, _TEMP_INLET], [start, math.inf]))
    bounds.check_cells(panel, forcing, series["temp_cell"], coldest_start)
    return CooledHistory(averaged, series, state)


@register_jitable
def _advance(
    rig: Rig,
    panel: Panel,
    table: ConvectionTable,
    state: State,
    conditions: Conditions,
    supply: Array,
    frequency: float,
) -> Reading:
    """Take a step. A steady one forgets the past, and looks first for a forward flow."""
    if frequency == 0.0:
        _restart(state, conditions.temp_air + 5.0, 0.02 if rig.mode == THERMOSIPHON else 0.0)
    given = Supply(supply[_FLOW], supply[_TEMP_INLET], supply[_SUN])
    faces, links, stored = step(rig, panel, table, state, conditions, given, frequency)
    return _read(rig, state, faces, links, stored, conditions.temp_air)


@register_jitable
def _read(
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
    # numba cannot compile a condition among so many keyword arguments.
    at_rest = 1.0 if stalled else 0.0
    backward = 1.0 if flow < 0.0 and not stalled else 0.0
    reynolds_pipe = 0.0 if rig.mode == FINS else reynolds(ring, RISER, flow)
    gap, channel = (0.0, 0.0) if stalled else (links.gap_graetz, links.channel_graetz)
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
        stalled=at_rest,
        reversed=backward,
        absorbed=rig.area * (faces.sun_on_cells + faces.sun_on_jacket),
        power=rig.area * faces.power,
        lost=lost,
        removed=removed,
        stored=stored,
        crossing=rig.area * flux,
        parasitic=parasitic,
        cooler_conductance=links.cooler,
        film=links.film,
        reynolds_pipe=reynolds_pipe,
        gap=gap,
        channel=channel,
        natural=links.air.elenbaas,
        forced=links.air.re_star,
    )


@register_jitable
def _restart(state: State, temperature: float, flow: float) -> None:
    state.cells[:] = state.liquid[:] = state.point[:] = temperature
    state.point[FLOW] = flow


@time_loop
def _march(
    rig: Rig,
    panel: Panel,
    table: ConvectionTable,
    forcing: Forcing,
    supply: Array,
    state: State,
    steady: bool,
    start: float,
    longest_step: float,
    means: Array,
    ends: Array,
) -> int:
    """Fill `means` and `ends`, and return the number of records solved.

    A step takes the conditions at its end. Under a record's constant mean weather, the implicit
    step's result stands for the whole step; between instants, both its ends count alike.
    """
    for record in range(len(means)):
        first, last = conditions_at(forcing, record, 0.0), conditions_at(forcing, record, 1.0)
        gap, duration = forcing.time_gap[record], forcing.duration[record]
        lead_in, frequency = 0, 0.0
        if record == 0 and not math.isnan(start):
            _restart(state, start, 0.0)
            lead_in, frequency = 1, START
        elif gap > FORGETS_AFTER or (steady and gap > 0.0):
            lead_in = 1
        elif gap > 0.0:
            lead_in = substeps(gap, DARK_STEPS * longest_step)
            frequency = lead_in / gap

        dark = max(first.irradiance, last.irradiance) < 1.0
        count = substeps(duration, DARK_STEPS * longest_step if dark else longest_step)
        count = min(count, 1) if steady and forcing.means else count
        for piece in range(-lead_in, count):
            conditions = first
            if piece >= 0:
                conditions = conditions_at(forcing, record, (piece + 1) / count)
                frequency = 0.0 if steady else count / duration
            reading = _advance(rig, panel, table, state, conditions, supply[record], frequency)
            if math.isnan(reading.stored):
                return record
            for column in range(_COLUMNS):
                new = reading[column]
                old = ends[record - 1 if piece == -lead_in else record, column]
                if piece >= 0:
                    means[record, column] += (new if forcing.means else (new + old) / 2) / count
                elif count == 0:
                    means[record, column] = new
                ends[record, column] = new
    return len(means)
