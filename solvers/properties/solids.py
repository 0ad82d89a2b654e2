"""The layers of a PV laminate, with typical thicknesses and properties."""

from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Layer:
    """One uniform sheet."""

    name: str
    thickness: float  # m
    conductivity: float  # W/(m K)
    density: float  # kg/m3
    heat_capacity: float  # J/(kg K)

    @property
    def resistance(self) -> float:
        """Resistance to heat crossing the sheet, m2 K/W."""
        return self.thickness / self.conductivity


@dataclass(frozen=True)
class Laminate:
    """Layers from the sunlit face to the back. Sunlight turns to heat in `layers[cell_index]`."""

    layers: tuple[Layer, ...]
    cell_index: int

    @property
    def thickness(self) -> float:
        """Total thickness, m."""
        return sum(layer.thickness for layer in self.layers)

    @property
    def heat_capacity(self) -> float:
        """Heat capacity per area, J/(m2 K)."""
        return sum(layer.thickness * layer.density * layer.heat_capacity for layer in self.layers)

    @property
    def resistance_front(self) -> float:
        """From the cells' mid-plane to the front surface, m2 K/W."""
        return self._resistance_through(self.layers[: self.cell_index])

    @property
    def resistance_back(self) -> float:
        """From the cells' mid-plane to the back surface, m2 K/W."""
        return self._resistance_through(self.layers[self.cell_index + 1 :])

    def _resistance_through(self, layers: tuple[Layer, ...]) -> float:
        half_cell = self.layers[self.cell_index].resistance / 2
        return half_cell + sum(layer.resistance for layer in layers)


GLASS = Layer("glass", 3.2e-3, 1.0, 2500.0, 840.0)
THIN_GLASS = replace(GLASS, thickness=2.0e-3)
ENCAPSULANT = Layer("encapsulant", 0.45e-3, 0.35, 960.0, 2090.0)
CELLS = Layer("cells", 0.18e-3, 148.0, 2330.0, 700.0)
BACKSHEET = Layer("backsheet", 0.3e-3, 0.2, 1200.0, 1250.0)

LAMINATES = {
    "glass-backsheet": Laminate((GLASS, ENCAPSULANT, CELLS, ENCAPSULANT, BACKSHEET), 2),
    "glass-glass": Laminate((THIN_GLASS, ENCAPSULANT, CELLS, ENCAPSULANT, THIN_GLASS), 2),
}
