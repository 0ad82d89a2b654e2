"""The energy balance as a temperature model for pvlib's ModelChain."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from types import NoneType

import numpy as np
import pandas as pd
from pvlib.modelchain import ModelChain
from pvlib.pvsystem import Array as PVArray
from pvlib.pvsystem import SingleAxisTrackerMount

from pvtherm.balance.setting import Array
from pvtherm.case.file import AnyCase, load_case
from pvtherm.case.schema.case import Case
from pvtherm.cells import simulate_cells, warn_caller
from pvtherm.chain.light import array_table
from pvtherm.chain.mounting import check_mount, fixed_case, tilts_to_run, tracker_case
from pvtherm.chain.weather import chain_rows, on_chain_times, series_in
from pvtherm.errors import require
from pvtherm.weather.frame import FrameRows

_NO_WIND = (
    "the wind is 0 in every row, as pvlib makes it when the weather has no wind_speed. Give that "
    "column, or set weather.wind_speed in the case."
)


def temperature_model(
    case: AnyCase | None = None, weather: pd.DataFrame | None = None
) -> Callable[[ModelChain], ModelChain]:
    """Return a model for `ModelChain(..., temperature_model=...)`.

    `case` is a case folder or file, or its tables as a dict; it supplies the module, chord, rows,
    convection and wind height. The chain supplies the weather and each array's angles. Where the
    case is silent it also supplies the altitude, the albedo, the racking, the height and a
    tracker's pitch. A chain drops such columns as the sky's infrared, the humidity and the wind's
    direction: `weather` is a frame that has them at the chain's times, under any names that a
    weather file may use. Coolers are not applied.
    """
    require("weather", weather, "a pandas DataFrame", pd.DataFrame, NoneType)
    loaded, folder = load_case({} if case is None else case)
    return _Model(loaded, folder, None if weather is None else weather.copy())


@dataclass(frozen=True, eq=False)
class _Model:
    """A class and not a closure, so that its chain can be pickled."""

    case: Case
    folder: Path
    dropped: pd.DataFrame | None  # has the columns that the chain drops

    def __call__(self, chain: ModelChain) -> ModelChain:
        notes: list[str] = []
        cells = tuple(self._cells(chain, x, notes) for x in range(chain.system.num_arrays))
        warn_caller(notes)
        per_array = len(cells) > 1 or isinstance(chain.results.weather, tuple)
        chain.results.cell_temperature = cells if per_array else cells[0]
        return chain

    def _cells(self, chain: ModelChain, number: int, notes: list[str]) -> pd.Series:
        """One array's temperature. Warnings are added to `notes`."""
        array = chain.system.arrays[number]
        check_mount(self.case, array.mount)
        table = array_table(chain, number)
        cells = np.full(len(table), np.nan)
        if table.empty:
            return pd.Series(cells, table.index, name="temp_cell")
        dropped = table[[]]
        if self.dropped is not None:
            dropped = on_chain_times(self.dropped, table.index, self.case)
        if self.case.weather.wind_speed is None and (table["wind_speed"] == 0).all():
            notes.append(_NO_WIND)
        for series in series_in(table.index):
            rows = chain_rows(self.case, chain, number, table.iloc[series], dropped.iloc[series])
            if rows is None:
                continue
            if isinstance(array.mount, SingleAxisTrackerMount):
                case, of_mount = tracker_case(self.case, array)
                cells[series], of_model = simulate_cells(case, self.folder, rows)
                notes += of_mount + of_model
            else:
                cells[series] = self._at_each_tilt(array, rows, notes)
        return pd.Series(cells, table.index, name="temp_cell")

    def _at_each_tilt(self, array: PVArray, rows: FrameRows, notes: list[str]) -> Array:
        """Run all the weather at each of the mount's tilts, and give each row that of its tilt."""
        table = rows.weather.table
        tilt, azimuth = table["surface_tilt"], table["surface_azimuth"]
        tilts = tilts_to_run(tilt)
        if not tilts or azimuth.isna().all():
            return np.full(len(rows.stamps), np.nan)
        # Bearings count only from the side faced, so one azimuth serves if they turn with it.
        faced = float(azimuth.dropna().iloc[0])
        turn = (faced - azimuth).fillna(0.0)
        bearings = table.filter(["wind_direction", "solar_azimuth"]).add(turn, axis=0) % 360
        turned = replace(rows, weather=replace(rows.weather, table=table.assign(**bearings)))
        tilt = tilt.ffill().bfill().reindex(rows.stamps)  # at night a mount may give none
        cells = np.zeros(len(tilt))
        for node, at_node in zip(tilts, np.eye(len(tilts)), strict=True):
            case, of_mount = fixed_case(self.case, array, node, faced)
            at_tilt, of_model = simulate_cells(case, self.folder, turned)
            cells += np.interp(tilt, tilts, at_node) * at_tilt
            notes += of_mount + of_model
        return cells
