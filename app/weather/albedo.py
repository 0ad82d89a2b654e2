"""The gaps in a measured albedo."""

from __future__ import annotations

import pandas as pd

from pvtherm.weather.data import DEFAULT_ALBEDO
from pvtherm.weather.values import SUNLIGHT

_REACH = pd.Timedelta(days=1)  # snow may fall or melt in a longer time
_DAYLIGHT = 50.0  # W/m2; in less, an albedometer gives nothing and the albedo hardly matters


def with_albedo_filled(table: pd.DataFrame, name: str) -> tuple[pd.DataFrame, list[str]]:
    """Fill each gap from the nearest value within a day, and warn of those in daylight.

    Longer gaps stay, for the default. `name` is the column's in the file.
    """
    albedo = table["albedo"]
    if albedo.notna().all():
        return table, []
    filled = albedo.dropna().reindex(table.index, method="nearest", tolerance=_REACH)
    gaps = albedo.isna() & (table.filter(SUNLIGHT).max(axis=1) > _DAYLIGHT)
    table = table.assign(albedo=filled)
    if not gaps.any():
        return table, []
    far = (gaps & filled.isna()).sum()
    remedy = "The nearest value stands in"
    if far:
        remedy += f", or {DEFAULT_ALBEDO:g} in the {far:,} that have none within a day"
    return table, [
        f'"{name}" has no usable albedo in {gaps.sum():,} daylight rows. {remedy}. Set '
        "weather.albedo to use one value throughout."
    ]
