"""IEC TS 63126's temperature levels, and the published rules for an array's gap over a roof."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pvtherm.solvers.properties.fluid import Array

LEVEL_LIMITS = (70.0, 80.0, 90.0)  # C: the greatest T98 of levels 0, 1 and 2
_DECAY = 0.065  # m
_HOURS = 24


def t98(temperature: Array, duration: Array, clock_hour: NDArray[np.integer]) -> float:
    """The temperature that is exceeded for 2 % of the time, nights included.

    Each value lasts its `duration`, and also stands for the time that is missing at its hour of
    the day. An hour that is always missing, as in a record of daylight, counts as cool.
    """
    weights = duration / np.bincount(clock_hour, duration)[clock_hour].clip(min=1e-9)
    hottest_first = np.argsort(-temperature)
    weights = weights[hottest_first] / _HOURS
    return float(np.interp(0.02, weights.cumsum() - weights / 2, temperature[hottest_first]))


def level(t98: float) -> int:
    """0 if IEC 61215 and 61730 suffice, else the level of IEC TS 63126 to test to: 1 or 2."""
    return int(np.searchsorted(LEVEL_LIMITS[:-1], t98))


def iec_standoff(gap: ArrayLike, flush: float, open_rack: float) -> Array:
    """The standard's curve from a `flush` array's value to an `open_rack`'s, for a gap in m.

    T(x) = T_0 - (T_0 - T_inf)(1 - exp(-x / 6.5 cm)). It knows nothing of tilt or length.

    >>> print(f"{iec_standoff(0.065, 80.0, 60.0):.2f}")  # 60 + 20/e
    67.36
    """
    return open_rack + (flush - open_rack) * np.exp(-np.asarray(gap) / _DECAY)
