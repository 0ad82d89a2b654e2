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
    anderson, eased, renewed, renew = None, 0, 0, True
    passive = state.problem.gravity is None and state.turbulence is not None
    if warm and state.turbulence:  # near the answer, long steps are safe; small cells need them
        courant *= 1.6 * max(1.0, (state.domain.wet / 20_000) ** 0.5)
    early = (2,) if warm else (1, 2, 4, 8)
    for count in range(0, control.iterations, _STRIDE):
        for step in range(count, count + _STRIDE):
            if step in early or (step == count and renew):
                ramped = courant if warm else min(courant, 2 + step / 2)
                inertia = Inertia(
                    state.domain.fluid.volumes,
                    state.brake(ramped),
                    sweeps=max(2, round(ramped / 4)),
                )
                state.flow.stale, renewed = True, step
            before = state.primary()
            # Without buoyancy the flow does not feel the temperature, which need not keep pace.
            state.iterate(inertia, heat=not passive or step % 2 == 1)
        residual = state.change_since(before)
        values = monitor(Fields.of(state))
        for name, value in {"iteration": count + _STRIDE, "residual": residual, **values}.items():
            history[name].append(value)
        if not residual < 10:
            raise ConvergenceError(f"the flow diverged after {count + _STRIDE} iterations")
        if _settled(history, values, control):
            return True, dict(history)
        # New pressure factors cost three iterations, and matter only while the flow changes.
        renew = count + _STRIDE - renewed >= _RENEWAL * (1 if residual > 2e-3 else 4)
        since = history["residual"][eased:]
        if courant > _LEAST_COURANT and _stalled(since, _PATIENCE, 10 * control.residual):
            courant, anderson, eased, renew = courant / 2.5, None, len(history["residual"]), True
        elif control.mode == "auto" and _stalled(since, 3 * _PATIENCE, 2 * control.residual):
            break
        elif anderson:
            anderson.mix()
        elif count >= (8 if warm else 48):
            anderson = Anderson(state, state.temperature_scale())
    return False, dict(history)


def _stalled(residuals: list[float], span: int, near: float) -> bool:
    """Whether the last `span` checks have neither halved the residual nor brought it `near`."""
    return len(residuals) > span and min(residuals[-span:]) > max(min(residuals[:-span]) / 2, near)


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
