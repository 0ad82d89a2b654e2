"""IEC TS 63126's temperature levels, and the published rules for an array's gap over a roof."""

import numpy as np
from numpy.typing import ArrayLike

from pvtherm.solvers.properties.fluid import Array

LEVEL_LIMITS = (70.0, 80.0, 90.0)  # C: the greatest T98 of levels 0, 1 and 2
_DECAY = 0.065  # m
_WIND_EXPONENT = 0.33


def t98(temperature: Array, share: Array) -> float:
    """The temperature that is exceeded for 2 % of the year, nights included.

    Each value lasts its `share` of the year. Any time that is left, as in a record of daylight,
    counts as cool.
    """
    hottest_first = np.argsort(-temperature)
    share = share[hottest_first]
    return float(np.interp(0.02, share.cumsum() - share / 2, temperature[hottest_first]))


def level(t98: float) -> int | None:
    """0 if IEC 61215 and 61730 suffice, else the level of IEC TS 63126 to test to: 1 or 2.

    Above 90 C there is none.
    """
    return int(np.searchsorted(LEVEL_LIMITS, t98)) if t98 <= LEVEL_LIMITS[-1] else None


def iec_wind(speed: Array, height: float) -> Array:
    """The wind at 10 m that the standard's curve takes, from that at `height` in m.

    This is the power law of NREL's PVDeg (`pvdeg.standards.standoff`): 1.70 times a wind at 2 m.
    """
    return speed * (10.0 / height) ** _WIND_EXPONENT


def iec_standoff(gap: ArrayLike, flush: float, open_rack: float) -> Array:
    """The standard's curve from a `flush` array's value to an `open_rack`'s, for a gap in m.

    T(x) = T_0 - (T_0 - T_inf)(1 - exp(-x / 6.5 cm)). It knows nothing of tilt or length.

    >>> print(f"{iec_standoff(0.065, 80.0, 60.0):.2f}")  # 60 + 20/e
    67.36
    """
    return open_rack + (flush - open_rack) * np.exp(-np.asarray(gap) / _DECAY)
