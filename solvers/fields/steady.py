"""Iterates a state until it no longer changes."""

from collections import defaultdict, deque
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from pvtherm.solvers import pulse
from pvtherm.solvers.errors import ConvergenceError
from pvtherm.solvers.fields.anderson import Anderson
from pvtherm.solvers.fields.averaging import Batch, mean_fields, statistics
from pvtherm.solvers.fields.control import Control
from pvtherm.solvers.fields.inertia import Inertia
from pvtherm.solvers.fields.solution import Fields, Monitor
from pvtherm.solvers.fields.state import State

COURANT = 9.0  # of the local pseudo-time step
_LEAST_COURANT = 3.0  # a stalled iteration shortens its steps until they are below this
_PATIENCE = 15  # checks without progress that make a stall
_BRIEF = 6  # checks in each window of an average that ends a search of limited length
_CYCLE = 25  # checks; the unit of time for which a small limit cycle is watched
_WIDEST_INTERVAL = 0.2  # the widest interval on the mean of a wavering iteration
_SETTLING, _DIVERGED = 100, 0.1  # after so many iterations, such a residual is no real flow's
_STRIDE = 4  # iterations between checks
_WINDOW = 5  # checks over which the monitored values must hold still
_RENEWAL = 16  # iterations between renewals of the pseudo-time step and the pressure factors


class Ending(NamedTuple):
    """How a search ended: `steady`; or wavering by `swing` about a `mean`; or neither."""

    history: dict[str, list[float]]
    steady: bool = False
    mean: Fields | None = None
    swing: float = 0.0


def iterate(
    state: State, monitor: Monitor, control: Control, warm: bool, courant: float = COURANT
) -> Ending:
    """Seek the steady state, or in "auto" mode the mean of an iteration that wavers about it.

    A `warm` state is already near the answer. Raises ConvergenceError if the iteration diverges.
    """
    history: dict[str, list[float]] = defaultdict(list)
    stepper = _Stepper(state, courant, warm, 10 * control.residual)
    wavering = None
    while stepper.count < control.iterations:
        residual = stepper.stride()
        if not residual < (10 if stepper.count < _SETTLING else _DIVERGED):
            raise ConvergenceError(f"the flow diverged after {stepper.count} iterations")
        fields = Fields.of(state)
        values = monitor(fields)
        for name, value in {"iteration": stepper.count, "residual": residual, **values}.items():
            history[name].append(value)
        if _settled(history, values, control):
            return Ending(dict(history), steady=True)
        if wavering:
            if wavering.add(fields, values):
                return wavering.ending(dict(history))
        elif control.mode == "auto" and stepper.count >= (control.search or np.inf):
            wavering = _Wavering(state, control, _BRIEF)
        elif stepper.courant > _LEAST_COURANT and stepper.stalled(_PATIENCE, 3 * control.residual):
            stepper.shorten()
        elif control.mode == "auto" and stepper.stalled(2 * _PATIENCE, control.residual):
            wavering = _Wavering(state, control, _PATIENCE)
        stepper.accelerate()
    return Ending(dict(history))


class _Wavering:
    """Averages an iteration that has stopped converging, as one does round a flapping jet."""

    def __init__(self, state: State, control: Control, window: int) -> None:
        self._state, self._control, self._window = state, control, window
        self._batches = [Batch()]
        self._values = deque[Mapping[str, float]](maxlen=3 * window)

    def add(self, fields: Fields, values: Mapping[str, float]) -> bool:
        """Count one iterate; return whether three windows of them now agree on the means."""
        self._batches[-1].add(fields, values, 1.0)
        self._values.append(values)
        if self._batches[-1].span < self._window:
            return False
        if len(self._batches) == 3:
            means, errors = statistics(self._batches)
            allowed = min(self._control.swing, _WIDEST_INTERVAL)
            if all(errors[n] <= allowed * self._control.scale(n, means[n]) for n in means):
                return True
        self._batches = [*self._batches[-2:], Batch()]
        return False

    def ending(self, history: dict[str, list[float]]) -> Ending:
        """The mean, unless some value strays from its mean by more than the control allows."""
        means, scale = statistics(self._batches)[0], self._control.scale
        strays = (abs(x[n] - means[n]) / scale(n, means[n]) for x in self._values for n in means)
        swing = max(strays, default=0.0)
        if swing > self._control.swing:
            return Ending(history)
        return Ending(history, mean=mean_fields(self._state.domain, self._batches), swing=swing)


class _Stepper:
    """Takes the iterations, and keeps their pseudo-time step, its renewal and their progress."""

    def __init__(self, state: State, courant: float, warm: bool, near: float) -> None:
        if warm and state.turbulence:  # near the answer, long steps are safe; small cells need them
            across = state.domain.wet ** (1 / state.flow.grid.dimensions)
            courant *= 2 * max(1.0, across / 20_000**0.5)
        self._state, self.courant, self._warm, self._near = state, courant, warm, near
        self.count = 0
        self._heat_solved = -1  # the count at which the temperature last caught up
        self._anderson: Anderson | None = None
        self._residuals: list[float] = []  # since the step was last shortened
        self._renew()

    def stride(self) -> float:
        """Take a few iterations, and return the last one's residual."""
        state = self._state
        if self._renewal_is_due():
            self._renew()
        for step in range(_STRIDE):
            if self.count in ((2,) if self._warm else (1, 2, 4, 8)):
                self._renew()
            if step == _STRIDE - 1:
                before = state.primary()
            state.iterate(self._inertia, heat=not state.passive)
            self.count += 1
        self._residuals.append(state.change_since(before))
        # Until the flow is nearly there, an h that follows it closely is of no use.
        if state.passive and (self._residuals[-1] < self._near or len(self._residuals) % 4 == 0):
            state.pass_flow_to_heat()
            state.heat.catch_up(self._inertia, renew=self._heat_solved <= self._renewed)
            self._heat_solved = self.count
        pulse.beat(f"iteration {self.count}, residual {self._residuals[-1]:.0e}")
        return self._residuals[-1]

    def accelerate(self) -> None:
        """Mix the recent iterates, once the starting transient is over."""
        if self._anderson:
            self._anderson.mix()
        elif self.count > (8 if self._warm else 48):
            self._anderson = Anderson(self._state)

    def stalled(self, span: int, near: float) -> bool:
        """Whether the last `span` checks have neither halved the residual nor brought it `near`."""
        earlier, recent = self._residuals[:-span], self._residuals[-span:]
        return bool(earlier) and min(recent) > max(min(earlier) / 2, near)

    def shorten(self) -> None:
        """Go on with shorter steps."""
        self.courant /= 2.5
        self._anderson, self._residuals = None, []
        self._renew()

    def _renewal_is_due(self) -> bool:
        """New pressure factors cost three iterations, and matter only while the flow changes."""
        changing = bool(self._residuals) and self._residuals[-1] > 2e-3
        return self.count - self._renewed >= _RENEWAL * (1 if changing else 4)

    def _renew(self) -> None:
        state = self._state
        courant = self.courant if self._warm else min(self.courant, 2 + self.count / 2)
        sweeps = max(2, round(courant / 4))
        self._inertia = Inertia(state.flow.grid.volumes, state.relaxation(courant), sweeps=sweeps)
        state.flow.stale = True
        self._renewed = self.count


def _settled(
    history: Mapping[str, list[float]], values: Mapping[str, float], control: Control
) -> bool:
    """Whether the residual is small and the monitored values hold still."""
    residuals = history["residual"]

    def still(checks: int, drift: float) -> bool:
        return len(residuals) >= checks and all(
            np.ptp(history[name][-checks:]) <= drift * control.scale(name, value)
            for name, value in values.items()
        )

    # A slow iteration creeps, so the window grows with the length of the run.
    if residuals[-1] < control.residual and still(max(_WINDOW, len(residuals) // 8), control.drift):
        return True
    # A few cells can cycle for ever. That leaves a floor under the residual, but not under h.
    return (
        len(residuals) >= 5 * _CYCLE
        and float(np.median(residuals[-2 * _CYCLE :])) < 5 * control.residual
        and still(2 * _CYCLE, 5 * control.drift)
    )
