"""A metal absorber that is glued to a module's back, with tubes side by side. Units are SI."""

import math
from dataclasses import dataclass

from pvtherm.geometry.absorber import RollBond, Shape
from pvtherm.solvers.correlations.fins import fin_efficiency
from pvtherm.solvers.correlations.pipe import ROUND_FRICTION, ROUND_NUSSELT

# W/(m2 K) from an uncovered module to its surroundings. It hardly affects the sheet's resistance.
USUAL_LOSS = 15.0


@dataclass(frozen=True)
class Absorber:
    """A `shape` in one metal, behind a layer of adhesive."""

    shape: Shape
    conductivity: float
    adhesive_thickness: float
    adhesive_conductivity: float

    @property
    def bond_resistance(self) -> float:
        """Across the adhesive, m2 K/W."""
        return self.adhesive_thickness / self.adhesive_conductivity

    @property
    def diameter(self) -> float:
        """A tube's hydraulic diameter."""
        return 4 * self.shape.flow_area / self.shape.perimeter

    @property
    def wetted(self) -> float:
        """The tubes' inner area over the module's."""
        return self.shape.perimeter / self.shape.pitch

    @property
    def developed(self) -> tuple[float, float]:
        """Laminar Nu under a uniform heat input, and Darcy's f Re.

        A roll-bond channel is a circular segment, between a flat one and a semicircle (Shah and
        London 1978).
        """
        if not isinstance(self.shape, RollBond):
            return ROUND_NUSSELT, ROUND_FRICTION
        share = (2 * self.shape.half_angle / math.pi) ** 2
        return 3.580 + share * (4.089 - 3.580), 62.22 + share * (63.07 - 62.22)

    @property
    def fin_efficiency(self) -> float:
        """Hottel and Whillier's F = tanh(m (W - D)/2)/(m (W - D)/2), with m^2 = U/(k t)."""
        half_span = (self.shape.pitch - self.shape.root) / 2
        return float(fin_efficiency(USUAL_LOSS / 2, half_span, self.shape.fin, self.conductivity))

    @property
    def sheet_resistance(self) -> float:
        """By that formula, from the sheet's mean temperature to the tubes' wall, m2 K/W."""
        pitch, root = self.shape.pitch, self.shape.root
        return (pitch / (root + (pitch - root) * self.fin_efficiency) - 1) / USUAL_LOSS

    def film(self, liquid_conductivity: float) -> float:
        """h in a tube with developed laminar flow, W/(m2 K)."""
        return self.developed[0] * liquid_conductivity / self.diameter


def efficiency_factor(resistance: float) -> float:
    """Hottel and Whillier's F', for a `resistance` from the mean cell to the liquid."""
    return 1 / (1 + USUAL_LOSS * resistance)
