"""The energy balance as a temperature model for pvlib's ModelChain."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from types import NoneType
from typing import Any

import numpy as np
import pandas as pd
from pvlib.irradiance import aoi
from pvlib.location import Location
from pvlib.modelchain import ModelChain
from pvlib.pvsystem import FixedMount, SingleAxisTrackerMount

from pvtherm.balance.setting import HOUR
from pvtherm.balance.surroundings import elapsed_seconds, with_water
from pvtherm.case.file import AnyCase, load_case, parse_case
from pvtherm.case.schema.case import Case
from pvtherm.cells import cells_in, follows_time, untimed
from pvtherm.errors import InputError, require
from pvtherm.runtime.context import Context
from pvtherm.runtime.workers import core_count
from pvtherm.solvers.log_law import REFERENCE_HEIGHT
from pvtherm.weather.data import WeatherData
from pvtherm.weather.quantities import completed
from pvtherm.weather.sun import sun_position
from pvtherm.weather.values import calmed

JUMP = 30 * 24 * HOUR  # s; stands in for a step back in time, as between a typical year's months

_DROPPED = ("ir_down", "temp_dew", "relative_humidity", "wind_direction")
_NO_WIND = (
    "pvtherm: the wind is 0 in every row, as pvlib makes it when the weather has no wind_speed. "
    "Give that column, or set weather.wind_speed in the case."
)


def temperature_model(
    case: AnyCase | None = None, weather: pd.DataFrame | None = None
) -> Callable[[ModelChain], ModelChain]:
    """Return a model for `ModelChain(..., temperature_model=...)`.

    `case` is a case folder or file, or its tables as a dict; it supplies the module, chord,
    clearance, rows, convection and wind height. The chain supplies the weather, each array's
    angles, and the altitude, the albedo and a tracker's pitch and height unless the case has them.
    A chain drops ir_down, temp_dew, relative_humidity and wind_direction: `weather` is a frame that
    has them at the chain's times. Coolers are not applied.
    """
    require("weather", weather, "a pandas DataFrame", pd.DataFrame, NoneType)
    loaded, folder = load_case({} if case is None else case)
    return _Model(loaded, folder, None if weather is None else weather.filter(_DROPPED))


@dataclass(frozen=True, eq=False)
class _Model:
    """A class and not a closure, so that its chain can be pickled."""

    case: Case
    folder: Path
    dropped: pd.DataFrame | None

    def __call__(self, chain: ModelChain) -> ModelChain:
        cells = tuple(self._cells(chain, number) for number in range(chain.system.num_arrays))
        per_array = len(cells) > 1 or isinstance(chain.results.weather, tuple)
        chain.results.cell_temperature = cells if per_array else cells[0]
        return chain

    def _cells(self, chain: ModelChain, number: int) -> pd.Series:
        case, mount = self.case, chain.system.arrays[number].mount
        case = parse_case(case.model_dump(exclude_none=True) | {"mounting": _mounting(case, mount)})
        table = _weather_table(chain, number)
        if table.empty:
            return pd.Series(np.nan, table.index, float, "temp_cell")
        table = completed(table.assign(**self._extras(table.index)), case.weather)
        if not table["wind_speed"].any() and case.weather.wind_speed is None:
            warnings.warn(_NO_WIND, stacklevel=2)
        steps = np.full(len(table) - 1, HOUR)
        if follows_time(table.index):
            table, steps = with_water(case, table), np.diff(elapsed_seconds(table.index))
        else:
            case = untimed(case)
        seconds = np.cumsum([0.0, *np.where(steps > 0, steps, JUMP)])
        weather = WeatherData(
            table.set_axis(pd.to_datetime(seconds, unit="s")),
            step=float(np.median(steps[steps > 0])) if (steps > 0).any() else HOUR,
            wind_height=case.weather.wind_height or REFERENCE_HEIGHT,
            altitude=chain.location.altitude,
        )
        return cells_in(case, Context(self.folder, core_count()), weather).set_axis(table.index)

    def _extras(self, times: pd.Index) -> dict[str, Any]:
        if self.dropped is None:
            return {}
        own = self.dropped
        if not own.index.equals(times):
            own = own[~own.index.duplicated()]
            if not times.isin(own.index).all():
                raise InputError(
                    "The weather given to temperature_model lacks some of the chain's times."
                )
            own = own.reindex(times)
        return {name: values.to_numpy(float) for name, values in own.items()}


def _mounting(case: Case, mount: Any) -> dict[str, Any]:
    """The case's [mounting], turned as the chain's mount is."""
    angles = {"type", "tilt", "azimuth", "axis_azimuth", "max_angle", "backtrack"}
    if isinstance(mount, FixedMount):
        keys = case.mounting.model_dump(exclude={*angles, "hub_height"}, exclude_none=True)
        return keys | {
            "type": case.mounting.type if case.mount.support.is_building else "ground",
            "tilt": float(mount.surface_tilt),
            "azimuth": float(mount.surface_azimuth) % 360,
        }
    if not isinstance(mount, SingleAxisTrackerMount):
        raise InputError(
            f"pvtherm cannot model a {type(mount).__name__}: use a FixedMount or a "
            "SingleAxisTrackerMount."
        )
    if case.mount.support.is_building:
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


def _weather_table(chain: ModelChain, number: int) -> pd.DataFrame:
    """What the chain knows of one array's weather, under the names that the balance reads.

    A chain keeps the sun and the albedo of an earlier run, if this one starts from in-plane or
    effective irradiance. So the irradiance's own columns decide whether they are used.
    """

    def of_array(result: Any) -> Any:
        return result[number] if isinstance(result, tuple) else result

    results, array = chain.results, chain.system.arrays[number]
    table = of_array(results.weather).astype(float)
    for name, values in of_array(results.total_irrad).items():
        table[name] = values
    if "poa_global" not in table:
        table["poa_global"] = of_array(results.effective_irradiance)
    table["poa_global"] = table["poa_global"].clip(lower=0)
    table["wind_speed"] = calmed(table["wind_speed"]).where(lambda speed: speed >= 0)
    albedo = of_array(results.albedo) if "poa_ground_diffuse" in table else None
    table["albedo"] = array.albedo if albedo is None else albedo
    tracks = isinstance(array.mount, SingleAxisTrackerMount)
    if isinstance(table.index, pd.DatetimeIndex) and len(table):
        if tracks or "poa_direct" in table:
            _add_sun(table, array.mount, chain.location)
    elif tracks and len(table):
        raise InputError("A tracker follows the sun, so the chain's weather needs a DatetimeIndex.")
    return table


def _add_sun(table: pd.DataFrame, mount: Any, location: Location) -> None:
    """Add the sun, and a tracker's angles. At night, where pvlib gives none, it is dark."""
    times = table.index if table.index.tz else table.index.tz_localize("UTC")  # as pvlib reads it
    sun = sun_position(times, location.latitude, location.longitude)
    angles = mount.get_orientation(sun.zenith, sun.azimuth)
    plane = angles["surface_tilt"], angles["surface_azimuth"]
    if isinstance(mount, SingleAxisTrackerMount):
        table["surface_tilt"], table["surface_azimuth"] = plane
        table.loc[table["surface_tilt"].isna() & table["poa_global"].isna(), "poa_global"] = 0.0
    if "poa_direct" in table:
        table["aoi"] = aoi(*plane, sun.zenith, sun.azimuth)
        table["solar_zenith"], table["solar_azimuth"] = sun.zenith, sun.azimuth
