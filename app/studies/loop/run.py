"""The loop study: a thermosiphon in its steady state."""

from typing import Any

import numpy as np
import pandas as pd

from pvtherm.balance.coolers.account import absorber_results, resistances, sources
from pvtherm.balance.coolers.materials import gather_materials
from pvtherm.balance.coolers.run import CooledRun, run_cooled
from pvtherm.balance.coolers.warnings import faults, run_warnings
from pvtherm.balance.setting import Setting, prepare
from pvtherm.case.schema.case import Case
from pvtherm.case.schema.convection import Convection
from pvtherm.outcome import Outcome
from pvtherm.runtime.context import Context
from pvtherm.solvers.constants import ZERO_CELSIUS
from pvtherm.solvers.lumped import ring
from pvtherm.studies.loop.check import check
from pvtherm.weather.data import WeatherData


def run(case: Case, context: Context) -> Outcome:
    """Solve the case's [loop] for its flow and temperatures."""
    warnings = check(case, context)
    setting = steady_setting(case, context)
    materials = gather_materials(case.loop, case, context, setting)
    with context.progress("Loop"):
        solved = run_cooled(case.loop, case, setting, materials)
    used = sources(solved)
    if case.loop.heat is None:
        used += setting.sources
    section = absorber_results(solved, "loop")
    return Outcome(
        summary=_summary(solved) | section.summary | {"sources": used},
        fields=section.fields,
        tables={"loop": _profile(solved)},
        warnings=setting.warnings + warnings + run_warnings(solved),
    )


def steady_setting(case: Case, context: Context) -> Setting:
    """The module in the one weather record that [loop] gives."""
    loop = case.loop
    record = {
        "poa_global": loop.irradiance,
        "temp_air": loop.temp_air,
        "wind_speed": loop.wind_speed,
    }
    weather = WeatherData(pd.DataFrame(record, index=pd.to_datetime(["2001-06-21 12:00"])))
    changes: dict[str, object] = {"balance": case.balance.model_copy(update={"mode": "steady"})}
    if loop.heat is not None:  # the module's faces play no part, so need no wind field
        changes["convection"] = Convection(model="constant")
    return prepare(case.model_copy(update=changes), context, weather)


def _summary(run: CooledRun) -> dict[str, Any]:
    at = run.at_peak  # there is only one instant
    state, flow = run.history.final.ring, at["mass_flow"]
    losses = {name: ring.friction(state, part, flow) for part, name in enumerate(ring.PARTS)}
    losses["minor losses"] = run.rig.minor_loss * ring.dynamic_pressure(state, ring.RISER, flow)
    return {
        "mass_flow": flow,
        "temp_inlet": at["temp_inlet"] - ZERO_CELSIUS,
        "temp_outlet": at["temp_outlet"] - ZERO_CELSIUS,
        "temp_cell_mean": at["temp_cell"] - ZERO_CELSIUS,
        "temp_cell_max": at["temp_cell_hottest"] - ZERO_CELSIUS,
        "temp_air": at["temp_air"] - ZERO_CELSIUS,
        "temp_cooler": at["temp_cooler"] - ZERO_CELSIUS,
        "heat": at["crossing"],
        "heat_removed": at["removed"],
        "power": None if run.rig.heat else at["power"],
        "fan_power": at["parasitic"],
        "buoyancy": float(ring.buoyancy(state, run.rig.liquid, at["temp_air"])),
        "reynolds_pipe": at["reynolds_pipe"],
        "cooler_conductance": at["cooler_conductance"],
        "static_pressure": run.static_pressure,
        "faults": list(faults(run)),
        "mass": sum(run.masses.values()),
        "masses": run.masses,
        "resistances": resistances(run),
        "pressure_losses": [{"name": name, "value": float(pa)} for name, pa in losses.items()],
        "balance_error": run.history.balance_error(run.weights),
    }


def _profile(run: CooledRun) -> pd.DataFrame:
    """The middle of each cell, going forward round the loop from the module's foot."""
    counts, state = np.diff(ring.FIRST_CELL), run.history.final
    length, rise = (
        np.repeat(run.rig.parts[:, column] / counts, counts) for column in (ring.LENGTH, ring.RISE)
    )
    cells = np.pad(state.cells, (0, ring.CELLS - ring.STRIPS), constant_values=np.nan)
    return pd.DataFrame(
        {
            "position": length.cumsum() - length / 2,
            "height": rise.cumsum() - rise / 2,
            "part": np.repeat(ring.PARTS, counts),
            "temp_liquid": state.liquid - ZERO_CELSIUS,
            "temp_cell": cells - ZERO_CELSIUS,
        }
    )
