"""A plate-fin sink, and its section along the flow."""

from dataclasses import dataclass

from pvtherm.geometry.mesh import Floats
from pvtherm.solvers.problems.duct.duct import Duct, Sheet
from pvtherm.solvers.properties.fluid import Fluid


@dataclass(frozen=True)
class Sink:
    """Fins of some `height` on a base at `temp_base`, in air at `temp_air`; in m, K and W/(m K).

    A fan drives the air at `speed` between the fins. Without one, it rises along them at `tilt`.
    """

    spacing: float
    thickness: float
    height: float
    length: float
    conductivity: float
    temp_base: float
    temp_air: float
    speed: float | None = None
    tilt: float = 90.0

    @property
    def excess(self) -> float:
        """Base less air temperature, K."""
        return self.temp_base - self.temp_air

    def duct(self, air: Fluid, feed: float | None = None) -> Duct:
        """A passage between two half fins, each at its mean temperature over the height.

        The base feeds a fin with `feed` (W/(m2 K) of face) times their difference in temperature.
        The default is the limit of an efficient fin, 3 k t/(2 H^2).
        """
        slope = feed or 1.5 * self.conductivity * self.thickness / self.height**2

        def from_base(temperature: Floats) -> tuple[Floats, float]:
            return slope * (self.temp_base - temperature), -slope

        fin = Sheet(((self.thickness / 2, self.conductivity),), from_base)
        return Duct(
            self.spacing,
            self.length,
            air,
            fin,
            fin,
            self.temp_air,
            self.speed,
            None if self.speed else self.tilt,
            blunt=True,
            lengthwise=True,
        )
