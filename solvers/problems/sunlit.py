"""The heat that a sunlit module gains, for the problems that solve its temperature."""

from dataclasses import dataclass

from pvtherm.geometry.mesh import Floats
from pvtherm.solvers import electrical
from pvtherm.solvers.correlations import sky
from pvtherm.solvers.fields.problem import Gain


@dataclass(frozen=True)
class Cells:
    """Cells under `irradiance` (W/m2). Called with their temperature, they are a `Gain`."""

    irradiance: float
    absorptance: float
    efficiency: float
    temperature_coefficient: float  # 1/K

    def output(self, temperature: Floats | float) -> Floats:
        """Electrical power, W/m2."""
        rating = self.efficiency, self.temperature_coefficient
        return electrical.output(*rating, self.irradiance, temperature)

    def __call__(self, temperature: Floats) -> tuple[Floats, float]:
        # Lost output warms the cells; so gentle a feedback needs no slope to converge.
        return self.absorptance * self.irradiance - self.output(temperature), 0.0


def radiation(
    emissivity: float, sky_view: Floats, neighbour_return: Floats, temp_air: float
) -> Gain:
    """A grey face's net infrared, between Swinbank's sky and ground as warm as the air.

    The next row is as warm as the face itself. `neighbour_return` is its emissivity times the
    face's view of it.
    """
    ground = float(sky.black_body(temp_air))
    deficit = ground - float(sky.black_body(sky.swinbank_sky_temperature(temp_air)))
    escaping = 1 - neighbour_return
    incoming = escaping * ground - sky_view * deficit

    def gain(temperature: Floats) -> tuple[Floats, Floats]:
        emitted = emissivity * escaping * sky.black_body(temperature)
        return emissivity * incoming - emitted, -4 * emitted / temperature

    return gain
