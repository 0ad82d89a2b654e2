"""A law for a roof with no modules on it."""

from pvtherm.geometry.mesh import Floats
from pvtherm.geometry.mounting.mount import Mount
from pvtherm.geometry.panel import Face
from pvtherm.solvers.convection.flow import Flow
from pvtherm.solvers.convection.plate import PlateLaw
from pvtherm.solvers.correlations.wind import WIND_CORRELATIONS
from pvtherm.solvers.log_law import wind_ratio

_FREE_STREAM = 1.0  # m above the roof


class BareRoofLaw(PlateLaw):
    """A flat plate in turbulent flow, as long as the roof, on a site of `roughness` length."""

    kind = "correlation"
    _plate = WIND_CORRELATIONS["flat_plate_turbulent"]

    def __init__(self, roughness: float) -> None:
        super().__init__(self._plate.source, natural=True)
        self._roughness = roughness

    def forced(self, face: Face, mount: Mount, flow: Flow) -> Floats:
        speed = flow.speed * wind_ratio(_FREE_STREAM, self._roughness)
        length = mount.support.floor_length
        return self._plate.coefficient(speed, length, length, flow.air)
