"""What the laws share that take a module for a lone plate."""

from abc import abstractmethod

from numpy.typing import ArrayLike

from pvtherm.geometry.mesh import Floats
from pvtherm.geometry.mounting.mount import Mount
from pvtherm.geometry.panel import Face
from pvtherm.solvers.convection.flow import OPEN_ROOF, Flow
from pvtherm.solvers.convection.law import ConvectionLaw
from pvtherm.solvers.correlations.natural import inclined_plate, mixed


class PlateLaw(ConvectionLaw):
    """Forced convection from a plate, with `natural` convection or without.

    The floor takes the back's h, and an open roof the front's. Only conduction crosses the gap.
    """

    def __init__(self, description: str, natural: bool) -> None:
        self.description, self._natural = description, natural
        if natural:
            self.description += ", cube-summed with natural convection from an inclined plate"

    @abstractmethod
    def forced(self, face: Face, mount: Mount, flow: Flow) -> ArrayLike:
        """h of one face without buoyancy, W/(m2 K)."""

    def h(self, path: str, mount: Mount, flow: Flow) -> ArrayLike:
        if path == "across":
            return flow.air.conductivity / mount.over_level_floor().mid_height
        forced = self.forced("front" if path in ("front", OPEN_ROOF) else "back", mount, flow)
        if not self._natural:
            return forced
        return mixed(forced, natural_convection(path, mount, flow))


def natural_convection(path: str, mount: Mount, flow: Flow) -> Floats:
    """h of a face or an open roof in calm air, as of a lone plate, W/(m2 K)."""
    tilt = mount.floor_tilt if path == OPEN_ROOF else mount.tilt
    faces_up = path in ("front", OPEN_ROOF)
    nusselt = inclined_plate(flow.rayleigh(mount.chord), flow.air.prandtl, tilt, faces_up)
    return nusselt * flow.air.conductivity / mount.chord
