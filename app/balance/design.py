"""What a design, cooled or not, hands back from its run through the weather."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

UNCOOLED = "uncooled"


@dataclass(frozen=True)
class Design:
    """One design's run. Arrays have a value for each valid record, in the files' units."""

    columns: dict[str, Array]  # for the time series; at least temp_cell, temp_module and power
    power: Array  # W from the module, as the mean over each record's span
    balance_error: float
    summary: dict[str, Any] = field(default_factory=dict)
    sources: list[dict[str, str]] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    parasitic: Array | float = 0.0  # W for a pump or fan, like `power` and not yet taken from it
    useful_heat: Array | float = 0.0  # W that the coolant delivers, like `power`
    fields: dict[str, Any] = field(default_factory=dict)  # to be saved, as in an `Outcome`
