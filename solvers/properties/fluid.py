"""The properties of a fluid at one state."""

from dataclasses import dataclass
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from pvtherm.solvers.constants import GRAVITY

Array = NDArray[np.float64]
Number = TypeVar("Number", float, Array)


@dataclass(frozen=True)
class Fluid:
    """A fluid at one temperature and pressure."""

    density: float  # kg/m3
    heat_capacity: float  # J/(kg K)
    conductivity: float  # W/(m K)
    viscosity: float  # Pa s
    expansion: float  # 1/K

    @property
    def kinematic_viscosity(self) -> float:
        """Momentum diffusivity, m2/s."""
        return self.viscosity / self.density

    @property
    def diffusivity(self) -> float:
        """Thermal diffusivity, m2/s."""
        return self.conductivity / (self.density * self.heat_capacity)

    @property
    def prandtl(self) -> float:
        """Ratio of momentum to thermal diffusivity."""
        return self.viscosity * self.heat_capacity / self.conductivity

    def rayleigh(self, excess: Number, length: float) -> Number:
        """g beta dT L^3/(nu alpha), with the sign of the temperature `excess` (K)."""
        lift = GRAVITY * self.expansion * excess
        return lift * length**3 / (self.kinematic_viscosity * self.diffusivity)
