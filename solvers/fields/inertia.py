"""The time derivative in each equation: a real one, or a pseudo-time step that steadies it."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from pvtherm.geometry.mesh import Floats
from pvtherm.solvers.compiled import kernel
from pvtherm.solvers.fields.linear import System


@dataclass
class Inertia:
    """d(x)/dt is `rate * x - past[name]`.

    `relaxation` (m2/s) is each cell's volume over its pseudo-time step, and under-relaxes it.
    """

    volumes: Floats
    relaxation: Floats
    rate: float = 0.0
    past: Mapping[str, Floats] = field(default_factory=dict)
    sweeps: int = 2  # of the linear solver in turbulent flow; less relaxation needs more

    @property
    def unsteady(self) -> bool:
        """Whether real time passes."""
        return self.rate > 0

    def add(self, name: str, system: System, values: Floats, mass: Floats | None = None) -> None:
        """Add both terms to a field's equation. `mass` replaces the cell volumes."""
        _relax(system, self.relaxation, values)
        if self.unsteady:
            mass = self.volumes if mass is None else mass
            system.diagonal[:] += mass * self.rate
            system.source[:] += mass * self.past[name]


@kernel
def _relax(system: System, relaxation: Floats, values: Floats) -> None:
    for c in range(len(relaxation)):
        system.diagonal[c] += relaxation[c]
        system.source[c] += relaxation[c] * values[c]
