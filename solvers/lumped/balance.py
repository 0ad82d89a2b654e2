"""The uncooled module through time: C dT/dt = absorbed - electrical - front loss - back loss.

Each step is implicit, and weights its two ends so that it is exact for a linear balance under
linearly changing weather (an exponentially fitted theta method). That makes it second order,
conservative, and free of overshoot at any step and any heat capacity.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pvtherm.solvers.compiled import inlined, time_loop
from pvtherm.solvers.constants import RATED_TEMPERATURE
from pvtherm.solvers.errors import ConvergenceError
from pvtherm.solvers.lumped.faces import (
    BACK,
    FRONT,
    ConvectionTable,
    convection_coefficient,
    face_loss,
)
from pvtherm.solvers.lumped.forcing import Conditions, Forcing, conditions_at, substeps
from pvtherm.solvers.lumped.panel import Panel, absorbed, electrical, on_cells

Array = NDArray[np.float64]

LONGEST_STEP = 60.0  # s, well under a module's time constant
LAST_CHANGE = 0.02  # K; a Newton update this small leaves an error near 1e-6 K
HELD = 1e12  # W/(m2 K); an inertia that holds the cells still while the faces adjust

HEAT_TERMS = (
    "absorbed",
    "electrical",
    "convection_front",
    "convection_back",
    "radiation_front",
    "radiation_back",
)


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


COLUMNS = (*State._fields, "h_front", "h_back")
STATE_SIZE = len(State._fields)
_TEMP_FRONT, _ELECTRICAL, _STORED, _REFERENCE = map(
    COLUMNS.index, ("temp_front", "electrical", "stored", "reference")
)


@dataclass(frozen=True)
class History:
    """A run through the weather, per square metre."""

    rows: dict[str, Array]  # COLUMNS at each row's instant, or as its mean
    electrical: Array  # W/m2, mean over each row's span
    reference: Array  # likewise, with the cells at the rated temperature
    totals: dict[str, float]  # J/m2: HEAT_TERMS, and "stored" from the change in temperature

    @property
    def balance_error(self) -> float:
        """Heat unaccounted for, as a fraction of all that came in."""
        gains = [self.totals["absorbed"]]
        gains += [-heat for term, heat in self.totals.items() if term != "absorbed"]
        incoming = sum(gain for gain in gains if gain > 0)
        return abs(sum(gains)) / incoming if incoming > 1.0 else 0.0


def simulate(
    panel: Panel,
    table: ConvectionTable,
    forcing: Forcing,
    steady: bool = False,
    initial_temperature: float | None = None,
    longest_step: float = LONGEST_STEP,
) -> History:
    """Follow the module through `forcing`, from `initial_temperature` (K) or else from balance."""
    count = len(forcing.duration)
    rows, outputs = np.empty((len(COLUMNS), count)), np.empty((2, count))
    totals = np.zeros(STATE_SIZE)
    if steady:
        panel, initial_temperature = panel._replace(heat_capacity=0.0), None
    start = math.nan if initial_temperature is None else float(initial_temperature)
    reached = _march(panel, table, forcing, start, float(longest_step), rows, outputs, totals)
    if reached < count:
        raise ConvergenceError(
            f"The energy balance has no solution at row {reached + 1} of the usable weather: "
            "check that the panel can lose heat by convection or radiation."
        )
    heat = {term: float(totals[COLUMNS.index(term)]) for term in (*HEAT_TERMS, "stored")}
    return History(dict(zip(COLUMNS, rows, strict=True)), outputs[0], outputs[1], heat)


@inlined
def _solve(
    panel: Panel,
    table: ConvectionTable,
    conditions: Conditions,
    old: State,
    inertia: float,
    carried: float,
) -> State:
    """Solve inertia (T - T_old) = stored(T) + carried, with both faces, by Newton's method.

    Zero inertia gives the steady state. The temperature is NaN if there is no solution.
    """
    cell, front, back = old.temp_cell, old.temp_front, old.temp_back
    sun = absorbed(panel, conditions)
    light = on_cells(panel, conditions)
    reference = electrical(panel, light, RATED_TEMPERATURE)
    conv_b = rad_b = slope_b = 0.0
    change = math.inf
    for _ in range(60):
        power = electrical(panel, light, cell)
        conv_f, rad_f, slope_f = face_loss(table, FRONT, panel.emissivity_front, front, conditions)
        if not panel.insulated_back:
            conv_b, rad_b, slope_b = face_loss(table, BACK, panel.emissivity_back, back, conditions)
        # Each face in series with its resistance, linearised and referred to the cells.
        series_f = 1.0 / (1.0 + panel.resistance_front * slope_f)
        series_b = 1.0 / (1.0 + panel.resistance_back * slope_b)
        conductance = slope_f * series_f + slope_b * series_b
        if power > 0.0:
            conductance += reference * panel.temperature_coefficient
        if change < LAST_CHANGE:
            stored = sun - power - conv_f - conv_b - rad_f - rad_b
            heat = (sun, power, conv_f, conv_b, rad_f, rad_b, stored)
            return State(cell, front, back, *heat, reference, conductance)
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
def _uniform(temperature: float) -> State:
    return State(temperature, temperature, temperature, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)


@inlined
def _step(
    panel: Panel, table: ConvectionTable, conditions: Conditions, old: State, seconds: float
) -> tuple[State, float]:
    """The state `seconds` later, under `conditions`, and the weight of that end of the step."""
    if panel.heat_capacity == 0.0:
        return _solve(panel, table, conditions, old, 0.0, 0.0), 0.5
    z = max(old.conductance, 1e-3) * seconds / panel.heat_capacity
    weight = 0.5 + z / 12 if z < 0.05 else -1.0 / math.expm1(-z) - 1.0 / z
    inertia = panel.heat_capacity / (weight * seconds)
    return _solve(panel, table, conditions, old, inertia, old.stored * (1 / weight - 1)), weight


@time_loop
def _march(
    panel: Panel,
    table: ConvectionTable,
    forcing: Forcing,
    start: float,
    longest_step: float,
    rows: Array,
    outputs: Array,
    totals: Array,
) -> int:
    """Fill `rows`, `outputs` and `totals`, and return the number of rows solved."""
    state = _uniform(forcing.values[0, 2] if math.isnan(start) else start)
    mean = np.empty(STATE_SIZE)
    for row in range(len(forcing.duration)):
        gap, duration = forcing.gap[row], forcing.duration[row]
        conditions = conditions_at(forcing, row, 0.0)
        if gap > 0.0 or forcing.means:  # the weather jumps
            remembers = panel.heat_capacity > 0.0 and (row > 0 or not math.isnan(start))
            state = _solve(panel, table, conditions, state, HELD if remembers else 0.0, 0.0)
        if row > 0 and gap > 0.0:
            pieces = min(substeps(gap, longest_step), 20)
            for _ in range(pieces):
                state = _step(panel, table, conditions, state, gap / pieces)[0]

        mean[:] = 0.0
        first, count = state.temp_cell, substeps(duration, longest_step)
        for piece in range(count):
            conditions = conditions_at(forcing, row, (piece + 1) / count)
            old = state
            state, weight = _step(panel, table, conditions, old, duration / count)
            for term in range(STATE_SIZE):
                mean[term] += (weight * state[term] + (1.0 - weight) * old[term]) / count
        if math.isnan(state.temp_cell):
            return row

        for term in range(STATE_SIZE):
            rows[term, row] = mean[term] if forcing.means else state[term]
            if term != _STORED:
                totals[term] += mean[term] * duration
        totals[_STORED] += panel.heat_capacity * (state.temp_cell - first)
        outputs[0, row], outputs[1, row] = mean[_ELECTRICAL], mean[_REFERENCE]
        for face in range(2):
            h = convection_coefficient(table, face, rows[_TEMP_FRONT + face, row], conditions)
            rows[STATE_SIZE + face, row] = 0.0 if face == BACK and panel.insulated_back else h
    return len(forcing.duration)
