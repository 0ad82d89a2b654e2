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

_DAYS = 12

Changes = dict[str, list[float]]
"""By input: the change of a gain, in Wh, when that input is at its least and at its greatest."""

_OF_SETTING: dict[str, Callable[[Setting, float], Setting]] = {
    "convection": lambda own, x: replace(own, table=own.table._replace(h=own.table.h * x)),
    "temperature_coefficient": lambda own, x: replace(
        own, panel=own.panel._replace(temperature_coefficient=own.panel.temperature_coefficient * x)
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
class Doubts:
    """What the designs share. Each setting stands beside the uncooled yield in it, Wh."""

    factors: dict[str, tuple[float, float]]
    sample: tuple[Setting, float]
    varied: dict[str, list[tuple[Setting, float]]]
    scale: float  # the whole weather's hours over the sample's


def doubts_in(case: Case, setting: Setting, uncooled: History) -> Doubts:
    """Sample the weather, and run the uncooled module under each doubt that it shares."""
    factors = {name: (1 / (1 + x), 1 + x) for name, x in case.uncertainty if x}
    sample = sampled(setting, uncooled.rows["temp_cell"], _DAYS)

    def with_yield(own: Setting) -> tuple[Setting, float]:
        return own, own.watt_hours(own.simulate().electrical)

    varied = {
        name: [with_yield(change(sample, x)) for x in factors[name]]
        for name, change in _OF_SETTING.items()
        if name in factors
    }
    hours, sampled_hours = (float(own.forcing.duration.sum()) for own in (setting, sample))
    return Doubts(factors, with_yield(sample), varied, hours / sampled_hours if hours else 1.0)


def gain_changes(run: CooledRun, doubts: Doubts) -> Changes:
    """Each input's effect on the gain of a run through the whole weather."""

    def gain(own: tuple[Setting, float], name: str = "", factor: float = 1.0) -> float:
        def changed(rig: Rig) -> Rig:
            return _OF_RIG[name][1](rig, factor) if name else rig

        trial = run_cooled(run.design, run.case, own[0], run.materials, SAMPLED_STEP, changed)
        return (trial.net_wh - own[1]) * doubts.scale

    found = {name: [gain(own) for own in both] for name, both in doubts.varied.items()}
    for name, (applies, _) in _OF_RIG.items():
        if name in doubts.factors and applies(run.rig):
            found[name] = [gain(doubts.sample, name, x) for x in doubts.factors[name]]
    usual = gain(doubts.sample) if found else 0.0
    return {name: [value - usual for value in both] for name, both in found.items()}
