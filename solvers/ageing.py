"""How fast heat ages a module."""

import numpy as np

from pvtherm.solvers.constants import RATED_TEMPERATURE
from pvtherm.solvers.properties.fluid import Array

_BOLTZMANN = 8.617333e-5  # eV/K


def arrhenius(temperature: Array, activation_energy: float) -> Array:
    """The rate of one thermally activated process at a temperature in K, over that at 25 C.

    The energy is in eV. Light, humidity and thermal cycling are left out.
    """
    return np.exp(activation_energy / _BOLTZMANN * (1 / RATED_TEMPERATURE - 1 / temperature))
