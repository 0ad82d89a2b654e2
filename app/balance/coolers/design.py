"""A [cooling.NAME] design in the energy study."""

from typing import Any

import numpy as np

from pvtherm.balance.coolers.account import absorber_results, exposure, resistances, sources
from pvtherm.balance.coolers.checks import check_design
from pvtherm.balance.coolers.materials import gather_materials
from pvtherm.balance.coolers.rig import sun_on_cooler
from pvtherm.balance.coolers.run import CooledRun, run_cooled
from pvtherm.balance.coolers.uncertainty import UncertainInputs, gain_changes
from pvtherm.balance.coolers.warnings import faults, run_warnings
from pvtherm.balance.design import Design
from pvtherm.balance.setting import HOUR, Setting
from pvtherm.case.schema.case import Case
from pvtherm.case.schema.cooling import BackFins, PumpedChannel, Thermosiphon
from pvtherm.runtime.context import Context
from pvtherm.solvers.constants import ZERO_CELSIUS
from pvtherm.solvers.lumped.faces import FRONT
from pvtherm.solvers.lumped.laws import Array


def run_design(
    name: str,
    design: Thermosiphon | BackFins | PumpedChannel,
    case: Case,
    context: Context,
    setting: Setting,
    inputs: UncertainInputs,
) -> Design:
    """Follow one design through the setting's weather, and vary each of the uncertain `inputs`."""
    warnings = check_design(f"cooling.{name}", design, case)
    run = run_cooled(design, case, setting, gather_materials(design, case, context, setting))
    means = run.history.means
    section = absorber_results(run, str(1 + [*case.cooling].index(name)))
    tried = {"faults": list(faults(run)), "sensitivities": gain_changes(run, inputs)}
    return Design(
        columns=_columns(run),
        power=means["power"],
        balance_error=run.history.balance_error(setting.forcing.duration),
        summary={"type": design.type} | _summary(run) | section.summary | tried,
        sources=sources(run),
        warnings=[f"cooling.{name}: {warning}" for warning in warnings + run_warnings(run)],
        parasitic=means["parasitic"],
        useful_heat=means["removed"] if isinstance(design, PumpedChannel) else 0.0,
        fields=section.fields,
    )


def _columns(run: CooledRun) -> dict[str, Array]:
    series = run.history.series
    columns = {
        "temp_cell": series["temp_cell"] - ZERO_CELSIUS,
        "temp_module": series["temp_back"] - ZERO_CELSIUS,
        "power": series["power"] - series["parasitic"],
        "heat_removed": series["removed"],
    }
    if not isinstance(run.design, BackFins):
        columns["mass_flow"] = series["mass_flow"]
        columns |= {name: series[name] - ZERO_CELSIUS for name in ("temp_inlet", "temp_outlet")}
    return columns


def _optical_loss(run: CooledRun) -> float:
    """What the cooler's shade costs with the cells at 25 C, Wh. One on the back hides that face."""
    setting, panel = run.setting, run.setting.panel
    lost = (1 - run.rig.transmittance) * setting.condition("irradiance")
    if run.rig.face != FRONT and not panel.insulated_back:
        lost = lost + panel.bifaciality * setting.condition("rear_irradiance")
    return setting.watt_hours(panel.efficiency * setting.span_means(lost))


def _summary(run: CooledRun) -> dict[str, Any]:
    series, means, duration = run.history.series, run.history.means, run.setting.forcing.duration
    summary = {
        "mass": sum(run.masses.values()),
        "masses": run.masses,
        "optical_loss_wh": _optical_loss(run),
        "parasitic_wh": run.watt_hours("parasitic"),
        "heat_removed_wh": run.watt_hours("removed"),
        "temp_cell_hottest": float(series["temp_cell_hottest"].max()) - ZERO_CELSIUS,
        "resistances": resistances(run),
    }
    if isinstance(run.design, BackFins):
        return summary | {"wind_exposure": exposure(run)}
    summary |= {"static_pressure": run.static_pressure, "pressure": run.pressure}
    summary["pressure_limit"] = run.design.pressure_limit
    if isinstance(run.design, PumpedChannel):
        heat = means["removed"].clip(min=0) * run.weights
        warm = np.average(means["temp_outlet"], weights=heat) - ZERO_CELSIUS if heat.any() else None
        return summary | {
            "useful_heat_wh": summary["heat_removed_wh"],
            "temp_useful_heat": warm,
            "hours_pumping": float(means["mass_flow"] @ duration) / run.design.mass_flow / HOUR,
        }
    return summary | {
        "wind_exposure": exposure(run),
        "shaded": run.design.cooler.shaded,
        "sun_on_cooler_wh": float(sun_on_cooler(run.design, run.setting) @ duration) / HOUR,
        "mass_flow_max": float(np.abs(series["mass_flow"]).max()),
        "hours_stalled": float(means["stalled"] @ duration) / HOUR,
        "hours_reversed": float(means["reversed"] @ duration) / HOUR,
    }
