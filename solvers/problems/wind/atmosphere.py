"""The neutral atmospheric surface layer (Richards and Hoxey 1993)."""

import math
from dataclasses import dataclass

import numpy as np

from pvtherm.geometry.mesh import Floats
from pvtherm.solvers.fields.turbulence import BETA_STAR, KARMAN
from pvtherm.solvers.log_law import REFERENCE_HEIGHT, wind_ratio


@dataclass(frozen=True)
class SurfaceLayer:
    """A log-law wind of `speed` (m/s at 10 m) over ground of `roughness` length (m)."""

    speed: float
    roughness: float

    @property
    def friction_velocity(self) -> float:
        """u*, m/s."""
        return KARMAN * self.speed / math.log1p(REFERENCE_HEIGHT / self.roughness)

    @property
    def k(self) -> float:
        """Turbulent kinetic energy, the same at every height, m2/s2."""
        return self.friction_velocity**2 / math.sqrt(BETA_STAR)

    def at(self, height: float) -> float:
        """Wind speed at one height, m/s."""
        return self.speed * wind_ratio(height, self.roughness)

    def velocity(self, x: Floats, y: Floats, *z: Floats) -> Floats:
        """Wind speed, m/s."""
        return self.friction_velocity / KARMAN * np.log1p(y / self.roughness)

    def omega(self, x: Floats, y: Floats, *z: Floats) -> Floats:
        """Specific dissipation, 1/s."""
        return self.friction_velocity / (math.sqrt(BETA_STAR) * KARMAN * (y + self.roughness))
