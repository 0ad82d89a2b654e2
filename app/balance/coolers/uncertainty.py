"""How a design's gain follows each uncertain input, tried one at a time on a sample of days."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

from pvtherm.balance.coolers.run import CooledRun, run_cooled
from pvtherm.balance.sample import SAMPLED_STEP, sampled
from pvtherm.balance.setting import Setting
from pvtherm.case.schema.case import Case
from pvtherm.solvers.lumped.balance import History
from pvtherm.solvers.lumped.rig import PUMPED, THERMOSIPHON, Rig
from pvtherm.solvers.sensitivity import Changes

_DAYS = 12

_OF_SETTING: dict[str, Callable[[Setting, float], Setting]] = {
    "convection": lambda old, x: replace(old, h_table=old.h_table._replace(h=old.h_table.h * x)),
    "temperature_coefficient": lambda old, x: replace(
        old, panel=old.panel._replace(temperature_coefficient=old.panel.temperature_coefficient * x)
    ),
}
# Whether a rig has the input, and the rig with that input so many times as large.
_OF_RIG: dict[str, tuple[Callable[[Rig], object], Callable[[Rig, float], Rig]]] = {
    "wind": (
        lambda rig: rig.exposure.any(),
        lambda rig, x: rig._replace(exposure=rig.exposure * x),
    ),
    "passages": (lambda rig: True, lambda rig, x: rig._replace(laws=rig.laws + math.log(x))),
    "bond": (
        lambda rig: rig.contact_resistance,
        lambda rig, x: rig._replace(contact_resistance=rig.contact_resistance * x),
    ),
    "cover": (
        lambda rig: rig.transmittance < 1,
        lambda rig, x: rig._replace(transmittance=max(1 - (1 - rig.transmittance) * x, 0.0)),
    ),
    "minor_loss": (
        lambda rig: rig.mode == THERMOSIPHON,
        lambda rig, x: rig._replace(minor_loss=rig.minor_loss * x),
    ),
    "power": (
        lambda rig: rig.mode == PUMPED or rig.air.fan_flow,
        lambda rig, x: rig._replace(
            pump_efficiency=rig.pump_efficiency / x,
            air=rig.air._replace(fan_flow=rig.air.fan_flow * x),
        ),
    ),
}


@dataclass(frozen=True)
class UncertainInputs:
    """What the designs share. Each setting stands beside the uncooled yield in it, Wh."""

    factors: dict[str, tuple[float, float]]
    sample: tuple[Setting, float]
    varied: dict[str, list[tuple[Setting, float]]]
    scale: float  # the whole weather's hours over the sample's


def uncertain_inputs(case: Case, setting: Setting, uncooled: History) -> UncertainInputs:
    """Sample the weather, and run the uncooled module with each uncertain input that it shares."""
    factors = {name: (1 / (1 + x), 1 + x) for name, x in case.uncertainty if x}
    sample = sampled(setting, uncooled.series["temp_cell"], _DAYS)

    def with_yield(varied: Setting) -> tuple[Setting, float]:
        return varied, varied.watt_hours(varied.simulate().electrical)

    varied = {
        name: [with_yield(change(sample, x)) for x in factors[name]]
        for name, change in _OF_SETTING.items()
        if name in factors
    }
    hours, sampled_hours = (float(x.forcing.duration.sum()) for x in (setting, sample))
    scale = hours / sampled_hours if hours else 1.0
    return UncertainInputs(factors, with_yield(sample), varied, scale)


def gain_changes(run: CooledRun, inputs: UncertainInputs) -> Changes:
    """The change of a run's gain, Wh, when each input is at its least and at its greatest."""

    def gain(setting: Setting, uncooled: float, name: str = "", factor: float = 1.0) -> float:
        def changed(rig: Rig) -> Rig:
            return _OF_RIG[name][1](rig, factor) if name else rig

        trial = run_cooled(run.design, run.case, setting, run.materials, SAMPLED_STEP, changed)
        return (trial.net_wh - uncooled) * inputs.scale

    found = {name: [gain(*end) for end in both] for name, both in inputs.varied.items()}
    for name, (applies, _) in _OF_RIG.items():
        if name in inputs.factors and applies(run.rig):
            found[name] = [gain(*inputs.sample, name, x) for x in inputs.factors[name]]
    usual = gain(*inputs.sample) if found else 0.0
    return {name: [value - usual for value in both] for name, both in found.items()}
