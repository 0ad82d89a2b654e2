"""The logarithmic profile of wind over rough ground, in a neutral atmosphere. Lengths are in m."""

import numpy as np

REFERENCE_HEIGHT = 10.0  # the height of "the" wind speed, in cases and in convection laws


def wind_ratio(height: float, roughness: float, reference: float = REFERENCE_HEIGHT) -> float:
    """The undisturbed wind at `height`, over that at the `reference` height.

    FAO 56 takes the wind at 2 m over short grass as 0.748 of that at 10 m:

    >>> print(f"{wind_ratio(2.0, roughness=0.015):.2f}")
    0.75
    """
    return float(np.log1p(height / roughness) / np.log1p(reference / roughness))
