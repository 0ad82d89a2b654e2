"""The correction for modules that lie flush on their support."""

from numpy.typing import ArrayLike

from pvtherm.geometry.mounting.mount import Mount
from pvtherm.geometry.mounting.support import LEAST_GAP
from pvtherm.solvers.convection.flow import Flow
from pvtherm.solvers.convection.law import WrappedLaw


class FlushBack(WrappedLaw):
    """No air moves behind the modules. Heat is conducted as across the narrowest gap."""

    def h(self, path: str, mount: Mount, flow: Flow) -> ArrayLike:
        if path == "across":
            return flow.air.conductivity / LEAST_GAP
        if path in ("back", "floor"):
            return 0.0
        return self.law.h(path, mount, flow)
