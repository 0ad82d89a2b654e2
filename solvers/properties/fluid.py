"""The properties of a fluid at one state."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Fluid:
    """A fluid at one temperature and pressure."""

    density: float  # kg/m3
    heat_capacity: float  # J/(kg K)
    conductivity: float  # W/(m K)
    viscosity: float  # Pa s
    expansion: float  # 1/K

    @property
    def kinematic_viscosity(self) -> float:
        """Momentum diffusivity, m2/s."""
        return self.viscosity / self.density

    @property
    def diffusivity(self) -> float:
        """Thermal diffusivity, m2/s."""
        return self.conductivity / (self.density * self.heat_capacity)

    @property
    def prandtl(self) -> float:
        """Ratio of momentum to thermal diffusivity."""
        return self.viscosity * self.heat_capacity / self.conductivity
