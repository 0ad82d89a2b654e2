"""The state of the air that a convection law is asked about, and the paths that heat takes."""

from typing import NamedTuple

import numpy as np

from pvtherm.geometry.mesh import Floats
from pvtherm.solvers.properties.fluid import Fluid

# From each face and from the floor to the air, and from the floor across to the back.
PATHS = ("front", "back", "floor", "across")
OPEN_ROOF = "roof"  # one more path on a building: from the roof that no module covers to the air

HEADING_STEP = 15.0  # degrees
HEADINGS = np.arange(0, 181, HEADING_STEP)


class Flow(NamedTuple):
    """The headings are a list, which broadcasts against a last axis of 1 in the other arrays."""

    heading: Floats  # degrees: 0 for wind from the side faced, and 180 from behind
    speed: Floats  # m/s, 10 m above the ground or a flat roof
    excess: Floats  # K by which the surface is warmer than the air
    air: Fluid  # at the film temperature

    def reynolds(self, length: float) -> Floats:
        """Re on a length in m."""
        return self.speed * length / self.air.kinematic_viscosity

    def rayleigh(self, length: float) -> Floats:
        """Ra on a length in m. It is negative for a cold surface."""
        return self.air.rayleigh(self.excess, length)
