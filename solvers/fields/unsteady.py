"""Marches a state through time, and averages it."""

from collections import defaultdict, deque

import numpy as np

from pvtherm.geometry.mesh import Floats
from pvtherm.solvers import pulse
from pvtherm.solvers.errors import ConvergenceError
from pvtherm.solvers.fields.averaging import Batch, mean_fields, statistics
from pvtherm.solvers.fields.control import Control
from pvtherm.solvers.fields.grid import lengths
from pvtherm.solvers.fields.inertia import Inertia
from pvtherm.solvers.fields.solution import Fields, Monitor, Solution
from pvtherm.solvers.fields.state import State
from pvtherm.solvers.fields.steady import COURANT

_SWEEPS = 3  # iterations in each step, at least
_LEAST_BATCHES = 5
_WORST_PRECISION = 0.05  # an average that is less precise at the end of the run is no answer
_STEPS_PER_PASSAGE = 12  # of the wind past the body, at least, in three dimensions
_RENEWAL = 10  # steps between renewals of the pressure factors


class Clock:
    """Time steps by the second-order backward formula, with steps of any size."""

    def __init__(self, state: State) -> None:
        self.state, self.time = state, 0.0
        self._steps = 0
        self._older: dict[str, Floats] = {}
        self._last_step = self._rate = 0.0

    def advance(self, step: float) -> None:
        """Move on by `step` seconds. The very first step is backward Euler."""
        state, volumes = self.state, self.state.domain.fluid.volumes
        old = {name: values.copy() for name, values in state.unknowns().items()}
        older, ratio = (self._older, step / self._last_step) if self._older else (old, 0.0)
        rate = (1 + 2 * ratio) / (1 + ratio) / step
        past = {
            name: ((1 + ratio) * old[name] - ratio**2 / (1 + ratio) * older[name]) / step
            for name in old
        }
        if self._steps % _RENEWAL == 0 or abs(rate - self._rate) > 1e-9 * rate:
            self._relaxation = np.maximum(state.relaxation(COURANT) - volumes * rate, 0)
            state.flow.stale = True
        # Extrapolating the first guess keeps the order without many sweeps.
        ahead = (*state.flow.components, "flux", "excess")
        state.load({name: old[name] + ratio * (old[name] - older[name]) for name in ahead})
        for sweep in range(1, 4 * _SWEEPS + 1):
            before = state.primary()
            state.iterate(Inertia(volumes, self._relaxation, rate, past))
            # What is left unconverged can grow into a flutter that passes for turbulence.
            if sweep >= _SWEEPS and (
                state.change_since(before) < 0.05 * state.change_since(old) + 1e-5
            ):
                break
        self._older, self._last_step, self._rate = old, step, rate
        self._steps += 1
        self.time += step


def average(state: State, monitor: Monitor, control: Control) -> Solution:
    """March until the means of the monitored values are precise enough.

    The first half of the run is dropped. The uncertainty comes from the scatter of the means of
    the later windows (batch means), widened by any drift between their earlier and later halves.
    """
    unit = state.problem.length / state.problem.speed
    window = control.window * unit
    _disturb(state)
    clock, step, done = Clock(state), 0.0, 0
    history: dict[str, list[float]] = defaultdict(list)
    frames: deque[tuple[float, Fields]] = deque(maxlen=control.frames)
    batches: list[Batch] = []
    while True:
        batch = Batch()
        while batch.span < window:
            step = _next_step(state, step, control.courant, window / 20)
            clock.advance(step)
            fields = Fields.of(state)
            values = monitor(fields)
            if not np.abs(fields.arrays["u"]).max() < 100 * state.problem.speed:
                raise ConvergenceError(
                    f"the unsteady flow diverged after {clock.time:.3g} s. Halve solver.courant."
                )
            pulse.beat(f"{clock.time:.3g} s of flow, of {control.duration * unit:.3g} at most")
            batch.add(fields, values, step)
            for name, value in {"time": clock.time, **values}.items():
                history[name].append(value)
            if control.frames and (
                not frames or clock.time - frames[-1][0] >= 2 * window / control.frames
            ):
                frames.append((clock.time, fields))
        done += 1
        batches = [*batches, batch][-max(done // 2, 1) :]
        if len(batches) < _LEAST_BATCHES:
            continue
        means, errors = statistics(batches)
        widest = max((errors[n] / control.scale(n, means[n]) for n in means), default=0.0)
        if widest <= control.precision or clock.time >= control.duration * unit:
            break
    if widest > max(_WORST_PRECISION, control.precision):
        raise ConvergenceError(
            f"the time average is still uncertain by {widest:.0%} after {clock.time:.3g} s of "
            "flow. Raise solver.duration, or accept that with solver.precision."
        )
    mean = mean_fields(state.domain, batches)
    return Solution(mean, "averaged", means, dict(history), errors, dict(frames))


def _disturb(state: State) -> None:
    """Push the flow sideways, so that an unstable steady state does not pass for the answer.

    Large cells are spared: what started far upwind would arrive in the middle of the average.
    """
    flow, length = state.flow, state.problem.length
    x, y = flow.grid.centres.T[:2]
    surface = flow.grid.sum_over_faces(flow.grid.areas)
    near = surface < 2 * length ** (flow.grid.dimensions - 1)
    flow.v.values += (
        0.2 * near * np.abs(flow.u.values) * np.sin(np.pi * x / length + y / length + 1)
    )
    flow.restart()
    state.refresh()


def _next_step(state: State, step: float, courant: float, longest: float) -> float:
    """Keep the step while it is near its limit, since a new one needs new pressure factors."""
    volumes = state.domain.fluid.volumes
    if state.domain.fluid.dimensions == 2:
        rates = state.throughput() / volumes
    else:
        # A wall's thin cells go on past its ends, across the free wind. Nothing there changes as
        # quickly as they are crossed, so a cell counts as the cube of its volume.
        velocity = np.column_stack([part.values for part in state.flow.driven])
        rates = lengths(velocity) / np.cbrt(volumes)
        longest = min(longest, state.problem.length / state.problem.speed / _STEPS_PER_PASSAGE)
    limit = min(longest, courant / max(float(rates.max()), 1e-300))
    if step == 0:
        return limit / 8
    return step if 0.75 * limit <= step <= limit else min(0.9 * limit, 1.3 * step)
