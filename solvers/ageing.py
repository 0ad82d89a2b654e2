"""How fast heat ages a module."""

import numpy as np
from numpy.typing import NDArray

from pvtherm.solvers.constants import RATED_TEMPERATURE

_BOLTZMANN = 8.617333e-5  # eV/K


def arrhenius(temperature: NDArray[np.float64], activation_energy: float) -> NDArray[np.float64]:
    """The rate of one thermally activated process at a temperature in K, over that at 25 C.

    The energy is in eV. Light, humidity and thermal cycling are left out.
    """
    return np.exp(activation_energy / _BOLTZMANN * (1 / RATED_TEMPERATURE - 1 / temperature))
