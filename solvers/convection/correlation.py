"""A law from one wind correlation, on both faces."""

from pvtherm.geometry.mesh import Floats
from pvtherm.geometry.mounting.mount import Mount
from pvtherm.geometry.panel import Face
from pvtherm.solvers.convection.flow import Flow
from pvtherm.solvers.convection.law import Limits
from pvtherm.solvers.convection.plate import PlateLaw
from pvtherm.solvers.correlations.wind import WindCorrelation


class CorrelationLaw(PlateLaw):
    """The plate is a chord long and `width` m wide, over ground of `roughness` length.

    By default `natural` convection is added if the correlation has no term for calm air.
    """

    kind = "correlation"

    def __init__(
        self,
        name: str,
        correlation: WindCorrelation,
        width: float,
        roughness: float,
        natural: bool | None = None,
    ) -> None:
        description = f"{correlation.source}, on both faces, with the {correlation.speed}"
        super().__init__(description, not correlation.includes_calm if natural is None else natural)
        self._name, self._correlation = name, correlation
        self._width, self._roughness = width, roughness

    def forced(self, face: Face, mount: Mount, flow: Flow) -> Floats:
        speed = self._speed(mount, flow)
        return self._correlation.coefficient(speed, mount.chord, self._width, flow.air)

    def beyond_range(self, mount: Mount, flow: Flow) -> Limits:
        limit = f"the correlation {self._name} is outside its range ({self._correlation.range})"
        speed = self._speed(mount, flow)
        return {limit: ~self._correlation.in_range(speed, mount.chord, self._width, flow.air)}

    def _speed(self, mount: Mount, flow: Flow) -> Floats:
        return flow.speed * self._correlation.wind_ratio(mount.mid_height, self._roughness)
