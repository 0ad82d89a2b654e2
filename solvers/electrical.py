"""A module's electrical output."""

from typing import Any

import numpy as np
from numba.extending import register_jitable

from pvtherm.solvers.constants import RATED_TEMPERATURE


@register_jitable
def output(efficiency: float, coefficient: float, irradiance: Any, temp_cell: Any) -> Any:
    """Power at the maximum power point, W/m2: linear in irradiance and in temperature (PVWatts).

    `efficiency` holds at 25 C, and changes by `coefficient` (1/K) of itself for each kelvin of
    `temp_cell`. The output never falls below zero. Numbers and arrays are both welcome.
    """
    derating = 1.0 + coefficient * (temp_cell - RATED_TEMPERATURE)
    return efficiency * irradiance * np.maximum(derating, 0.0)
