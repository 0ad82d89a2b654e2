"""Iterates a state until it no longer changes."""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np

from pvtherm.solvers.errors import ConvergenceError
from pvtherm.solvers.fields.anderson import Anderson
from pvtherm.solvers.fields.control import Control
from pvtherm.solvers.fields.inertia import Inertia
from pvtherm.solvers.fields.solution import Fields, Monitor
from pvtherm.solvers.fields.state import State

COURANT = 9.0  # of the local pseudo-time step
_LEAST_COURANT = 2.0  # a stalled iteration shortens its steps until they are below this
_PATIENCE = 25  # checks without progress that make a stall
_STRIDE = 4  # iterations between checks
_WINDOW = 5  # checks over which the monitored values must hold still
_RENEWAL = 16  # iterations between renewals of the pseudo-time step and the pressure factors


def iterate(
    state: State, monitor: Monitor, control: Control, warm: bool, courant: float = COURANT
) -> tuple[bool, dict[str, list[float]]]:
    """Seek the steady state; return whether it was reached, and the history.

    A `warm` state is already near the answer. Raises ConvergenceError if the iteration diverges.
    """
    history: dict[str, list[float]] = defaultdict(list)
    stepper = _Stepper(state, courant, warm)
    while stepper.count < control.iterations:
        residual = stepper.stride()
        values = monitor(Fields.of(state))
        for name, value in {"iteration": stepper.count, "residual": residual, **values}.items():
            history[name].append(value)
        if not residual < 10:
            raise ConvergenceError(f"the flow diverged after {stepper.count} iterations")
        if _settled(history, values, control):
            return True, dict(history)
        if stepper.can_ease and stepper.stalled(_PATIENCE, 10 * control.residual):
            stepper.ease()
        elif control.mode == "auto" and stepper.stalled(3 * _PATIENCE, 2 * control.residual):
            break
        else:
            stepper.accelerate()
    return False, dict(history)


class _Stepper:
    """Takes the iterations, and keeps their pseudo-time step, its renewal and their progress."""

    def __init__(self, state: State, courant: float, warm: bool) -> None:
        if warm and state.turbulence:  # near the answer, long steps are safe; small cells need them
            courant *= 1.6 * max(1.0, (state.domain.wet / 20_000) ** 0.5)
        self.count = 0
        self._state, self._courant, self._warm = state, courant, warm
        self._anderson: Anderson | None = None
        self._residuals: list[float] = []  # since the step was last shortened
        self._renew()

    def stride(self) -> float:
        """Take a few iterations, and return the last one's residual."""
        state = self._state
        # Without buoyancy the flow does not feel the temperature, which need not keep pace.
        passive = state.problem.gravity is None and state.turbulence is not None
        if self._renewal_is_due():
            self._renew()
        for _ in range(_STRIDE):
            if self.count in ((2,) if self._warm else (1, 2, 4, 8)):
                self._renew()
            before = state.primary()
            state.iterate(self._inertia, heat=not passive or self.count % 2 == 1)
            self.count += 1
        self._residuals.append(state.change_since(before))
        return self._residuals[-1]

    def accelerate(self) -> None:
        """Mix the recent iterates, once the first upheaval is over."""
        if self._anderson:
            self._anderson.mix()
        elif self.count > (8 if self._warm else 48):
            self._anderson = Anderson(self._state, self._state.temperature_scale())

    def stalled(self, span: int, near: float) -> bool:
        """Whether the last `span` checks have neither halved the residual nor brought it `near`."""
        earlier, recent = self._residuals[:-span], self._residuals[-span:]
        return bool(earlier) and min(recent) > max(min(earlier) / 2, near)

    @property
    def can_ease(self) -> bool:
        """Whether shorter steps may still help."""
        return self._courant > _LEAST_COURANT

    def ease(self) -> None:
        """Go on with shorter steps."""
        self._courant, self._anderson, self._residuals = self._courant / 2.5, None, []
        self._renew()

    def _renewal_is_due(self) -> bool:
        """New pressure factors cost three iterations, and matter only while the flow changes."""
        changing = bool(self._residuals) and self._residuals[-1] > 2e-3
        return self.count - self._renewed >= _RENEWAL * (1 if changing else 4)

    def _renew(self) -> None:
        state = self._state
        courant = self._courant if self._warm else min(self._courant, 2 + self.count / 2)
        sweeps = max(2, round(courant / 4))
        self._inertia = Inertia(state.domain.fluid.volumes, state.brake(courant), sweeps=sweeps)
        state.flow.stale, self._renewed = True, self.count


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
    # A few cells can flicker for ever. That leaves a floor under the residual, but not under h.
    return (
        len(residuals) >= 5 * _PATIENCE
        and float(np.median(residuals[-2 * _PATIENCE :])) < 5 * control.residual
        and still(2 * _PATIENCE, 5 * control.drift)
    )
