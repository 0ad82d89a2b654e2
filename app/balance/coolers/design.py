"""A [cooling.NAME] design in the energy study."""

from typing import Any

import numpy as np

from pvtherm.balance.coolers.checks import check_design
from pvtherm.balance.coolers.rig import gather_materials
from pvtherm.balance.coolers.run import CooledRun, resistances, run_cooled, run_warnings, sources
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
) -> Design:
    """Follow one design through the setting's weather."""
    warnings = check_design(f"cooling.{name}", design, case)
    run = run_cooled(design, case, setting, gather_materials(design, case, context, setting))
    means = run.history.means
    return Design(
        columns=_columns(run),
        power=means["power"],
        balance_error=run.history.balance_error(setting.forcing.duration),
        summary={"type": design.type} | _summary(run),
        sources=sources(run),
        warnings=[f"cooling.{name}: {warning}" for warning in warnings + run_warnings(run)],
        parasitic=means["parasitic"],
    )


def _columns(run: CooledRun) -> dict[str, Array]:
    rows = run.history.rows
    columns = {
        "temp_cell": rows["temp_cell"] - ZERO_CELSIUS,
        "temp_module": rows["temp_back"] - ZERO_CELSIUS,
        "power": rows["power"] - rows["parasitic"],
        "heat_removed": rows["removed"],
    }
    if not isinstance(run.design, BackFins):
        columns["mass_flow"] = rows["mass_flow"]
        columns |= {name: rows[name] - ZERO_CELSIUS for name in ("temp_inlet", "temp_outlet")}
    return columns


def _optical_loss(run: CooledRun) -> float:
    """What the cooler's shade costs with the cells at 25 C, Wh. One on the back hides that face."""
    setting, panel = run.setting, run.setting.panel
    lost = (1 - run.rig.transmittance) * setting.condition("irradiance")
    if run.rig.face != FRONT and not panel.insulated_back:
        lost = lost + panel.bifaciality * setting.condition("rear_irradiance")
    return setting.watt_hours(panel.efficiency * setting.span_means(lost))


def _summary(run: CooledRun) -> dict[str, Any]:
    rows, means, duration = run.history.rows, run.history.means, run.setting.forcing.duration
    summary = {
        "mass": sum(run.masses.values()),
        "masses": run.masses,
        "optical_loss_wh": _optical_loss(run),
        "parasitic_wh": run.watt_hours("parasitic"),
        "heat_removed_wh": run.watt_hours("removed"),
        "temp_cell_hottest": float(rows["temp_cell_hottest"].max()) - ZERO_CELSIUS,
        "resistances": resistances(run),
    }
    if isinstance(run.design, BackFins):
        return summary
    summary["static_pressure"] = run.static_pressure
    if isinstance(run.design, PumpedChannel):
        return summary | {
            "useful_heat_wh": summary["heat_removed_wh"],
            "hours_pumping": float(means["mass_flow"] @ duration) / run.design.mass_flow / HOUR,
        }
    return summary | {
        "mass_flow_max": float(np.abs(rows["mass_flow"]).max()),
        "hours_stalled": float(means["stalled"] @ duration) / HOUR,
        "hours_reversed": float(means["reversed"] @ duration) / HOUR,
    }
