"""A design run through a setting."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from pvtherm.balance.coolers.checks import AnyDesign, aired
from pvtherm.balance.coolers.materials import Materials
from pvtherm.balance.coolers.parts import FILLING, masses
from pvtherm.balance.coolers.rig import build_rig, supply_of
from pvtherm.balance.setting import Setting
from pvtherm.case.schema.case import Case
from pvtherm.case.schema.cooling import FinSet, PumpedChannel
from pvtherm.solvers.lumped.cooled_history import CooledHistory, simulate_cooled
from pvtherm.solvers.lumped.hardware import flow_pressure, static_pressure
from pvtherm.solvers.lumped.laws import Array
from pvtherm.solvers.lumped.rig import Rig


@dataclass(frozen=True)
class CooledRun:
    """A design, its model, and its history in a setting."""

    design: AnyDesign
    case: Case
    setting: Setting
    materials: Materials
    rig: Rig
    history: CooledHistory

    def watt_hours(self, name: str) -> float:
        """The total of one of the history's powers."""
        return self.setting.watt_hours(self.history.means[name] / self.rig.area)

    @property
    def at_peak(self) -> dict[str, float]:
        """The history's readings when the cells are hottest."""
        peak = self.history.series["temp_cell"].argmax()
        return {name: float(values[peak]) for name, values in self.history.series.items()}

    @property
    def masses(self) -> dict[str, float]:
        """The added mass by part, kg."""
        return masses(self.design, self.case, self.materials.liquid)

    @property
    def static_pressure(self) -> float:
        """The liquid's pressure at the module's foot, Pa."""
        return static_pressure(self.rig.parts, self.materials.liquid.at(FILLING))

    @property
    def pressure(self) -> float:
        """The same, and what a pump adds to it if the outlet is open."""
        if not isinstance(self.design, PumpedChannel):
            return self.static_pressure
        liquid = self.materials.liquid.at(FILLING)
        return self.static_pressure + flow_pressure(self.rig.parts, liquid, self.design.mass_flow)

    @property
    def net_wh(self) -> float:
        """The yield, less any pump or fan."""
        return self.watt_hours("power") - self.watt_hours("parasitic")

    @property
    def weights(self) -> Array:
        """The time that each weather record stands for; a lone instant has a weight of 1."""
        duration = self.setting.forcing.duration
        return duration if duration.any() else np.ones_like(duration)

    def heat_share(self, condition: NDArray[np.bool_]) -> float:
        """The share of the heat moved that belongs to the records where `condition` holds."""
        heat = np.abs(self.history.means["removed"]) * self.weights
        return float(heat[condition].sum() / heat.sum()) if heat.any() else 0.0


def run_cooled(
    design: AnyDesign,
    case: Case,
    setting: Setting,
    materials: Materials,
    longest_step: float | None = None,
    changed: Callable[[Rig], Rig] = lambda rig: rig,
) -> CooledRun:
    """Build the design's model, perhaps `changed`, and follow it through the setting's weather.

    A control for gain runs its pump or fan in the records in which a module that always has it
    yields more, net, than one that never has.
    """
    rig = changed(build_rig(design, case, setting, materials))
    supply = supply_of(design, setting)

    def history(runs: bool | NDArray[np.bool_]) -> CooledHistory:
        return simulate_cooled(
            rig,
            setting.panel,
            setting.h_table,
            setting.forcing,
            supply._replace(flow=np.where(runs, supply.flow, 0.0)),  # type: ignore[arg-type]
            setting.steady,
            setting.initial_temperature,
            longest_step,
        )

    found = history(True)
    if _runs_for_gain(design):
        on, off = found.means, history(False).means
        found = history(on["power"] - on["parasitic"] > off["power"])
    return CooledRun(design, case, setting, materials, rig, found)


def _runs_for_gain(design: AnyDesign) -> bool:
    if isinstance(design, PumpedChannel):
        return design.control == "gain"
    keys = aired(design)
    return isinstance(keys, FinSet) and keys.airflow > 0 and keys.control == "gain"
