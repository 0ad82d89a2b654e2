"""The energy balance as a temperature model for pvlib's ModelChain."""

import warnings
from collections.abc import Callable
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from pvlib.modelchain import ModelChain
from pvlib.pvsystem import FixedMount, SingleAxisTrackerMount

from pvtherm.balance.setting import HOUR, prepare
from pvtherm.balance.surroundings import elapsed_seconds, with_water
from pvtherm.balance.warnings import model_warnings
from pvtherm.case.file import load_case, parse_case
from pvtherm.case.schema.case import Case
from pvtherm.errors import InputError
from pvtherm.runtime.context import Context
from pvtherm.runtime.workers import core_count
from pvtherm.solvers.constants import ZERO_CELSIUS
from pvtherm.solvers.correlations.wind import REFERENCE_HEIGHT
from pvtherm.weather.data import WeatherData

JUMP = 30 * 24 * HOUR  # s; stands in for a step back in time, as between a typical year's months


def temperature_model(
    case: str | PathLike[str] | dict[str, Any] | None = None,
) -> Callable[[ModelChain], ModelChain]:
    """Return a model for `ModelChain(..., temperature_model=...)`.

    `case` is a case folder or file, or its tables as a dict; it supplies the module, chord,
    clearance, rows, convection and wind height. The chain supplies the weather, each array's
    angles, and the altitude, the albedo and a tracker's pitch and height unless the case has them.
    Coolers are not applied.
    """
    if case is None or isinstance(case, dict):
        loaded, folder = parse_case(case or {}), Path.cwd()
    else:
        loaded, folder = load_case(Path(case))
    context = Context(folder, jobs=core_count())

    def pvtherm_temperature(chain: ModelChain) -> ModelChain:
        cells = tuple(
            _cell_temperature(loaded, context, chain, number)
            for number in range(chain.system.num_arrays)
        )
        per_array = len(cells) > 1 or isinstance(chain.results.weather, tuple)
        chain.results.cell_temperature = cells if per_array else cells[0]
        return chain

    return pvtherm_temperature


def _cell_temperature(case: Case, context: Context, chain: ModelChain, number: int) -> pd.Series:
    mount, table = chain.system.arrays[number].mount, _weather_table(chain, number)
    tables = case.model_dump(exclude_none=True)
    tables["mounting"] = _mounting(case, mount)
    if isinstance(mount, SingleAxisTrackerMount):
        _add_orientation(table, mount, chain)
    steps = np.diff(elapsed_seconds(table.index))
    seconds = np.cumsum([0.0, *np.where(steps > 0, steps, JUMP)])
    weather = WeatherData(
        with_water(case, table).set_axis(pd.to_datetime(seconds, unit="s")),
        step=float(np.median(steps[steps > 0])) if (steps > 0).any() else HOUR,
        wind_height=case.weather.wind_height or REFERENCE_HEIGHT,
        altitude=chain.location.altitude,
    )
    setting = prepare(parse_case(tables), context, weather)
    history = setting.simulate()
    for warning in setting.warnings + model_warnings(setting, history):
        warnings.warn(f"pvtherm: {warning}", stacklevel=2)
    cells = setting.on_all_rows(history.rows["temp_cell"] - ZERO_CELSIUS)
    return pd.Series(cells, table.index, name="temp_cell")


def _mounting(case: Case, mount: Any) -> dict[str, Any]:
    """The case's [mounting], turned as the chain's mount is."""
    angles = {"type", "tilt", "azimuth", "axis_azimuth", "max_angle", "backtrack"}
    if isinstance(mount, FixedMount):
        keys = case.mounting.model_dump(exclude={*angles, "hub_height"}, exclude_none=True)
        return keys | {
            "type": case.mounting.type if case.mount.roof else "ground",
            "tilt": float(mount.surface_tilt),
            "azimuth": float(mount.surface_azimuth) % 360,
        }
    if not isinstance(mount, SingleAxisTrackerMount):
        raise InputError(
            f"pvtherm cannot model a {type(mount).__name__}: use a FixedMount or a "
            "SingleAxisTrackerMount."
        )
    if case.mount.roof:
        raise InputError(
            f'The case has mounting.type = "{case.mounting.type}", and trackers on a roof are not '
            "modelled. Use a FixedMount, or remove that key."
        )
    if mount.axis_tilt:
        raise InputError(
            f"pvtherm models trackers with a level axis, and this one has axis_tilt = "
            f"{mount.axis_tilt:g}. Set it to 0."
        )
    keys = {"pitch": case.mount.chord / mount.gcr if mount.gcr else None}
    keys["hub_height"] = mount.module_height
    return (
        keys
        | case.mounting.model_dump(exclude={*angles, "clearance"}, exclude_none=True)
        | {
            "type": "tracker",
            "axis_azimuth": float(mount.axis_azimuth) % 360,
            "max_angle": min(float(np.abs(mount.max_angle).max()), 90.0),
            "backtrack": bool(mount.backtrack),
        }
    )


def _add_orientation(table: pd.DataFrame, mount: Any, chain: ModelChain) -> None:
    """Add the tracker's angles. At night, where pvlib gives none, it is dark and lies level."""
    sun = chain.results.solar_position
    if sun is None or not sun.index.equals(table.index):
        sun = chain.location.get_solarposition(table.index)
    angles = mount.get_orientation(sun["apparent_zenith"].to_numpy(), sun["azimuth"].to_numpy())
    table["surface_tilt"], table["surface_azimuth"] = (
        angles["surface_tilt"],
        angles["surface_azimuth"],
    )
    table.loc[table["surface_tilt"].isna() & table["poa_global"].isna(), "poa_global"] = 0.0


def _weather_table(chain: ModelChain, number: int) -> pd.DataFrame:
    """What the chain knows of one array's weather, under the names that the balance reads."""

    def of_array(result: Any) -> Any:
        return result[number] if isinstance(result, tuple) else result

    results = chain.results
    table = of_array(results.weather).astype(float)
    for name, values in of_array(results.total_irrad).items():
        table[name] = values
    if "poa_global" not in table:
        table["poa_global"] = of_array(results.effective_irradiance)
    table["poa_global"] = table["poa_global"].clip(lower=0)
    table["wind_speed"] = table["wind_speed"].where(table["wind_speed"] >= 0)
    albedo = of_array(results.albedo)
    table["albedo"] = chain.system.arrays[number].albedo if albedo is None else albedo
    sun = results.solar_position
    if sun is not None and sun.index.equals(table.index):
        table["aoi"], table["solar_zenith"] = of_array(results.aoi), sun["apparent_zenith"]
        table["solar_azimuth"] = sun["azimuth"]
    return table
