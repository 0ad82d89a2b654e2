"""The uncooled module through time: C dT/dt = absorbed - electrical - front loss - back loss.

Each step is implicit, and weights its two ends so that it is exact for a linear balance under
linearly changing weather (an exponentially fitted theta method). That makes it second order,
conservative, and free of overshoot at any step and any heat capacity. The floor beneath takes the
same steps, with the same weights.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pvtherm.solvers.compiled import inlined, time_loop
from pvtherm.solvers.constants import RATED_TEMPERATURE
from pvtherm.solvers.errors import ConvergenceError
from pvtherm.solvers.lumped import bounds
from pvtherm.solvers.lumped.faces import (
    BACK,
    FRONT,
    ConvectionTable,
    convection_coefficient,
    face_loss,
)
from pvtherm.solvers.lumped.floor import FloorState, FloorStep, floor_state, with_convection
from pvtherm.solvers.lumped.forcing import Conditions, Forcing, conditions_at, substeps
from pvtherm.solvers.lumped.panel import Panel, absorbed, electrical, on_cells
from pvtherm.solvers.properties.fluid import Array

LONGEST_STEP = 60.0  # s, well under a module's time constant
LAST_CHANGE = 0.02  # K; a Newton update this small leaves an error near 1e-6 K
NEW_FLOW = 0.5  # K; a smaller change of the back leaves the floor's coefficients as they are
ENDLESS_INERTIA = 1e12  # W/(m2 K); it holds the cells still while the faces adjust

HEAT_TERMS = (
    "absorbed",
    "electrical",
    "convection_front",
    "convection_back",
    "radiation_front",
    "radiation_back",
)
FLOOR_TERMS = ("absorbed", "convection", "radiation", "conduction")


class State(NamedTuple):
    """Temperatures in K and heat terms in W/m2 at one moment."""

    temp_cell: float
    temp_front: float
    temp_back: float
    absorbed: float
    electrical: float
    convection_front: float
    convection_back: float
    radiation_front: float
    radiation_back: float
    stored: float  # what the other terms leave over
    reference: float  # the output if the cells were at the rated temperature
    conductance: float  # W/(m2 K): how fast `stored` falls as the cells warm
    temp_floor: float
    floor_absorbed: float  # this and the rest are on the floor's area, and kept only as totals
    floor_convection: float
    floor_radiation: float
    floor_conduction: float
    floor_stored: float


_TEMP_FRONT, _ELECTRICAL, _STORED, _REFERENCE, _KEPT, _FLOOR_STORED = map(
    State._fields.index,
    ("temp_front", "electrical", "stored", "reference", "floor_absorbed", "floor_stored"),
)
STATE_SIZE = len(State._fields)
COLUMNS = (*State._fields[:_KEPT], "h_front", "h_back")


@dataclass(frozen=True)
class History:
    """A run through the weather, per square metre."""

    series: dict[str, Array]  # COLUMNS at each record's instant, or as its mean
    electrical: Array  # W/m2, mean over each record's span
    reference: Array  # likewise, with the cells at the rated temperature
    totals: dict[str, float]  # J/m2: HEAT_TERMS, and "stored" from the change in temperature
    floor_totals: dict[str, float]  # likewise FLOOR_TERMS, for each square metre of floor

    @property
    def balance_error(self) -> float:
        """Heat unaccounted for, in the module and the floor, over all that entered the module."""
        module, floor = (
            [heat if term == "absorbed" else -heat for term, heat in totals.items()]
            for totals in (self.totals, self.floor_totals)
        )
        incoming = sum(gain for gain in module if gain > 0)
        return (abs(sum(module)) + abs(sum(floor))) / incoming if incoming > 1.0 else 0.0


def simulate(
    panel: Panel,
    table: ConvectionTable,
    forcing: Forcing,
    steady: bool = False,
    initial_temperature: float | None = None,
    longest_step: float = LONGEST_STEP,
) -> History:
    """Follow the module through `forcing`, from `initial_temperature` (K) or else from balance."""
    bounds.check_views(forcing)
    count = len(forcing.duration)
    series, outputs = np.empty((len(COLUMNS), count)), np.empty((2, count))
    totals = np.zeros(STATE_SIZE)
    if steady:
        floor, initial_temperature = panel.floor._replace(heat_capacity=0.0), None
        panel = panel._replace(heat_capacity=0.0, floor=floor)
    start = math.nan if initial_temperature is None else float(initial_temperature)
    reached = _march(panel, table, forcing, start, float(longest_step), series, outputs, totals)
    if reached < count:
        raise ConvergenceError(
            f"The energy balance has no solution at row {reached + 1} of the usable weather: "
            "check that the panel can lose heat by convection or radiation."
        )
    total = dict(zip(State._fields, totals.tolist(), strict=True))
    heat = {term: total[term] for term in (*HEAT_TERMS, "stored")}
    beneath = {term: total[f"floor_{term}"] for term in (*FLOOR_TERMS, "stored")}
    by_name = dict(zip(COLUMNS, series, strict=True))
    bounds.check_uncooled(panel, forcing, by_name, initial_temperature)
    return History(by_name, outputs[0], outputs[1], heat, beneath)


@inlined
def _solve(
    panel: Panel,
    table: ConvectionTable,
    conditions: Conditions,
    old: State,
    inertia: float,
    carried: float,
    below: FloorStep,
) -> State:
    """Solve inertia (T - T_old) = stored(T) + carried, with both faces, by Newton's method.

    Zero inertia gives the steady state. The temperature is NaN if there is no solution.
    """
    cell, front, back = old.temp_cell, old.temp_front, old.temp_back
    sun = absorbed(panel, conditions)
    light = on_cells(panel, conditions)
    reference = electrical(panel, light, RATED_TEMPERATURE)
    conv_b = rad_b = slope_b = 0.0
    floor, change = FloorState(conditions.temp_below, 0.0, 0.0, 0.0, 0.0, 0.0), math.inf
    for _ in range(60):
        power = electrical(panel, light, cell)
        conv_f, rad_f, slope_f = face_loss(table, FRONT, panel.emissivity_front, front, conditions)
        if not panel.insulated_back:
            conv_b, rad_b, slope_b = face_loss(table, BACK, panel.emissivity_back, back, conditions)
            if change > NEW_FLOW:
                below = with_convection(below, table, back, conditions)
            floor = floor_state(below, panel.emissivity_back, back, conditions)
            conv_b, rad_b = conv_b - floor.convection_returned, rad_b - floor.radiation_returned
            slope_b -= floor.slope_returned
        # Each face in series with its resistance, linearised and referred to the cells.
        series_f = 1.0 / (1.0 + panel.resistance_front * slope_f)
        series_b = 1.0 / (1.0 + panel.resistance_back * slope_b)
        conductance = slope_f * series_f + slope_b * series_b
        if power > 0.0:
            conductance += reference * panel.temperature_coefficient
        if change < LAST_CHANGE:
            stored = sun - power - conv_f - conv_b - rad_f - rad_b
            heat = (sun, power, conv_f, conv_b, rad_f, rad_b, stored)
            return State(
                cell,
                front,
                back,
                *heat,
                reference,
                conductance,
                *_floor_terms(panel, floor, conditions),
            )
        loss_f = (conv_f + rad_f + slope_f * (cell - front)) * series_f
        loss_b = (conv_b + rad_b + slope_b * (cell - back)) * series_b
        residual = sun - power - loss_f - loss_b + carried - inertia * (cell - old.temp_cell)
        rise = min(max(residual / (inertia + max(conductance, 1e-3)), -40.0), 40.0)
        cell += rise
        new_front = cell - panel.resistance_front * (loss_f + slope_f * series_f * rise)
        new_back = cell - panel.resistance_back * (loss_b + slope_b * series_b * rise)
        change = abs(rise) + abs(new_front - front) + abs(new_back - back)
        front, back = new_front, new_back
    return _uniform(math.nan)


@inlined
def _floor_terms(
    panel: Panel, floor: FloorState, conditions: Conditions
) -> tuple[float, float, float, float, float, float]:
    """The last fields of a `State`."""
    sun = conditions.floor_sun
    conducted = panel.floor.conductance * (floor.temperature - conditions.temp_below)
    stored = sun - floor.convection - floor.radiation - conducted
    return floor.temperature, sun, floor.convection, floor.radiation, conducted, stored


@inlined
def _uniform(temperature: float) -> State:
    heat, beneath = (0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0), (0.0, 0.0, 0.0, 0.0, 0.0)
    return State(temperature, temperature, temperature, *heat, temperature, *beneath)


@inlined
def _jump(
    panel: Panel,
    table: ConvectionTable,
    conditions: Conditions,
    old: State,
    cells: bool,
    floor: bool,
) -> State:
    """The state just after the weather jumps. The `cells` and the `floor` may remember the old."""
    inertia = ENDLESS_INERTIA if floor and panel.floor.heat_capacity > 0.0 else 0.0
    below = FloorStep(panel.floor, old.temp_floor, inertia, 0.0, 0.0, 0.0)
    return _solve(panel, table, conditions, old, ENDLESS_INERTIA if cells else 0.0, 0.0, below)


@inlined
def _step(
    panel: Panel, table: ConvectionTable, conditions: Conditions, old: State, seconds: float
) -> tuple[State, float]:
    """The state `seconds` later, under `conditions`, and the weight of that end of the step."""
    if panel.heat_capacity == 0.0:
        return _jump(panel, table, conditions, old, False, False), 0.5
    z = max(old.conductance, 1e-3) * seconds / panel.heat_capacity
    weight = 0.5 + z / 12 if z < 0.05 else -1.0 / math.expm1(-z) - 1.0 / z
    pace, past = 1 / (weight * seconds), 1 / weight - 1
    store = panel.floor.heat_capacity
    carried = old.floor_stored * past if store > 0.0 else 0.0
    below = FloorStep(panel.floor, old.temp_floor, store * pace, carried, 0.0, 0.0)
    inertia = panel.heat_capacity * pace
    return _solve(panel, table, conditions, old, inertia, old.stored * past, below), weight


@time_loop
def _march(
    panel: Panel,
    table: ConvectionTable,
    forcing: Forcing,
    start: float,
    longest_step: float,
    series: Array,
    outputs: Array,
    totals: Array,
) -> int:
    """Fill `series`, `outputs` and `totals`, and return the number of records solved."""
    state = _uniform(conditions_at(forcing, 0, 1.0).temp_air if math.isnan(start) else start)
    mean = np.empty(STATE_SIZE)
    for record in range(len(forcing.duration)):
        gap, duration = forcing.time_gap[record], forcing.duration[record]
        conditions = conditions_at(forcing, record, 0.0)
        if gap > 0.0 or forcing.means:  # the weather jumps
            remembers = panel.heat_capacity > 0.0 and (record > 0 or not math.isnan(start))
            state = _jump(panel, table, conditions, state, remembers, record > 0)
        if record > 0 and gap > 0.0:
            pieces = min(substeps(gap, longest_step), 20)
            for _ in range(pieces):
                state = _step(panel, table, conditions, state, gap / pieces)[0]

        mean[:] = 0.0
        first, count = state, substeps(duration, longest_step)
        for piece in range(count):
            conditions = conditions_at(forcing, record, (piece + 1) / count)
            old = state
            state, weight = _step(panel, table, conditions, old, duration / count)
            for term in range(STATE_SIZE):
                mean[term] += (weight * state[term] + (1.0 - weight) * old[term]) / count
        if math.isnan(state.temp_cell):
            return record

        for term in range(STATE_SIZE):
            if term < _KEPT:
                series[term, record] = mean[term] if forcing.means else state[term]
            if term not in (_STORED, _FLOOR_STORED):
                totals[term] += mean[term] * duration
        totals[_STORED] += panel.heat_capacity * (state.temp_cell - first.temp_cell)
        totals[_FLOOR_STORED] += panel.floor.heat_capacity * (state.temp_floor - first.temp_floor)
        outputs[0, record], outputs[1, record] = mean[_ELECTRICAL], mean[_REFERENCE]
        for face in range(2):
            h = convection_coefficient(table, face, series[_TEMP_FRONT + face, record], conditions)
            series[_KEPT + face, record] = 0.0 if face == BACK and panel.insulated_back else h
    return len(forcing.duration)
