"""Each module of an array whose ends are solved, through the weather, uncooled."""

from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import product
from typing import Any

import numpy as np

from pvtherm.balance.setting import PART_STEP, Setting, for_row, for_tile
from pvtherm.case.schema.case import Case
from pvtherm.coupling.wind.ends import module_counts
from pvtherm.outcome import Outcome
from pvtherm.runtime.context import Context
from pvtherm.solvers import pulse
from pvtherm.solvers.constants import ZERO_CELSIUS
from pvtherm.solvers.lumped.forcing import Array
from pvtherm.studies.energy.period import level_warnings, temperatures
from pvtherm.weather.readings import readings_of

Entry = dict[str, Any]


def add_modules(outcome: Outcome, case: Case, setting: Setting, context: Context) -> None:
    """Add every module, and warn if the hottest needs a higher level than their mean."""
    entries = outcome.summary["modules"] = each_module(case, setting, context)
    hottest = max(entries, key=lambda entry: entry["t98"] or 0.0)
    name = f"The module in row {hottest['row']}, column {hottest['column']}"
    mean = outcome.summary["designs"]["uncooled"]["t98"]
    outcome.warnings += level_warnings(name, hottest["t98"], mean)


def each_module(case: Case, setting: Setting, context: Context) -> list[Entry]:
    """Each module's totals.

    A `table` is one of the array's rows. `row` counts the lines of modules through all the tables,
    from the side faced, and `column` counts from the left of someone who looks at the fronts.
    """
    lines, columns = module_counts(case)
    pairs = list(product(range(1, lines + 1), range(1, (columns + 1) // 2 + 1)))
    entries = []
    with (
        context.progress("Modules", setting.mount.row_count * len(pairs)),
        ThreadPoolExecutor(context.jobs) as pool,
    ):
        for table in range(1, setting.mount.row_count + 1):
            row = for_row(case, setting, table)
            mirrored = partial(_mirrored_pair, row, _share_from_left(row), (lines, columns))
            for pair in pool.map(mirrored, pairs):
                entries += pair
                pulse.beat(finished=1)
    return sorted(entries, key=lambda entry: (entry["row"], entry["column"]))


def _mirrored_pair(
    row: Setting, from_left: Array, counts: tuple[int, int], place: tuple[int, int]
) -> list[Entry]:
    """The module at a `place`, and its mirror image at the other end of its line.

    A law counts columns from upwind. So each of the two takes the other's temperature while the
    wind is from the right.
    """
    (lines, columns), (line, left) = counts, place
    right = columns + 1 - left
    runs = {x: for_tile(row, (line, x), lines).simulate(PART_STEP) for x in {left, right}}
    entries = []
    for column, own in runs.items():  # the middle module is its own mirror image
        other = runs[columns + 1 - column]
        kelvin = from_left * own.series["temp_cell"] + (1 - from_left) * other.series["temp_cell"]
        share = row.span_means(from_left)
        electrical = share * own.electrical + (1 - share) * other.electrical
        entries.append(
            {"table": row.mount.row, "row": (row.mount.row - 1) * lines + line, "column": column}
            | {"energy_wh": row.watt_hours(electrical)}
            | temperatures(row, kelvin - ZERO_CELSIUS)
        )
    return entries


def _share_from_left(setting: Setting) -> Array:
    """Of the wind in each record. An unsteady wind, or one of unknown direction, is from both."""
    hand = setting.mount.from_left(readings_of(setting.period.records).wind_direction)
    return (1 + setting.condition("steadiness") * np.nan_to_num(hand)) / 2
