"""A law with one h for each face, whatever the wind."""

from pvtherm.geometry.mounting.mount import Mount
from pvtherm.geometry.panel import Face
from pvtherm.solvers.convection.flow import Flow
from pvtherm.solvers.convection.plate import PlateLaw


class ConstantLaw(PlateLaw):
    """Each h is in W/(m2 K). An insulated back has none."""

    kind = "constant"

    def __init__(self, h_front: float, h_back: float | None, natural: bool) -> None:
        description = f"{h_front:g} W/(m2 K) on the front"
        if h_back is not None:
            description += f" and {h_back:g} on the back"
        super().__init__(description, natural)
        self._h = {"front": h_front, "back": h_back or 0.0}

    def forced(self, face: Face, mount: Mount, flow: Flow) -> float:
        return self._h[face]
