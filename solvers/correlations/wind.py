"""Published wind correlations for one face of a plate.

They differ fourfold and mean different wind speeds, so they form an envelope, not a tolerance.
By hand, for 1.6 m/s along a plate of 2 m by 1 m, where Re = 2e5, Pr = 0.9^3 and k/L = 0.0125:

>>> air = Fluid(1.0, 0.729 * 0.025 / 1.6e-5, 0.025, 1.6e-5, 1 / 300)
>>> for name, correlation in WIND_CORRELATIONS.items():
...     print(name, f"{correlation.coefficient(1.6, 2.0, 1.0, air):.4g}")
flat_plate 3.341
flat_plate_turbulent 7.247
sparrow_tien 4.684
sparrow_ramsey_mass 5.299
mcadams 11.78
watmuff 7.6
test_lessmann_johary 12.65
sharples_charlesworth 11.78
sharples_charlesworth_2 11.82
kumar_mullick 13.09
sartori_laminar 3.426
sartori_turbulent 7.278
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pvtherm.solvers.log_law import wind_ratio
from pvtherm.solvers.properties.fluid import Array, Fluid

TRANSITION_REYNOLDS = 5e5


def laminar_plate(reynolds: ArrayLike, prandtl: float) -> Array:
    """Mean Nu = 0.664 Re^(1/2) Pr^(1/3) of a plate along the flow, for Re below 5e5.

    >>> print(f"{laminar_plate(1e5, 0.7):.1f}")  # as ht 1.2's Nu_horizontal_plate_laminar_Baehr
    186.4
    """
    return 0.664 * np.sqrt(reynolds) * np.cbrt(prandtl)


def turbulent_plate(reynolds: ArrayLike, prandtl: float) -> Array:
    """Mean Nu = 0.037 Re^0.8 Pr^(1/3) of a plate that is turbulent from its leading edge.

    >>> print(f"{turbulent_plate(1e5, 0.729):.1f}")  # 0.037 x 10,000 x 0.9
    333.0
    """
    return 0.037 * np.power(reynolds, 0.8) * np.cbrt(prandtl)


def flat_plate(reynolds: ArrayLike, prandtl: float) -> Array:
    """Mean Nu of a plate that is laminar up to Re 5e5 and turbulent beyond; continuous in Re.

    >>> print(f"{flat_plate(1e7, 1.0):.4g}")  # the textbook's 0.037 Re^0.8 - 871
    1.386e+04
    """
    laminar_part = np.minimum(reynolds, TRANSITION_REYNOLDS)
    beyond = turbulent_plate(reynolds, prandtl) - turbulent_plate(laminar_part, prandtl)
    return laminar_plate(laminar_part, prandtl) + beyond


@dataclass(frozen=True)
class WindCorrelation:
    """A law for h, W/(m2 K), with the wind speed that it means and the range that it claims."""

    source: str
    law: Callable[[Array, float, Fluid], Array]  # of speed, reference length and air
    range: str = "not stated"
    speed_limits: tuple[float, float] = (0.0, np.inf)  # m/s
    reynolds_limits: tuple[float, float] = (0.0, np.inf)
    height_above_plate: float | None = 0.0  # m, of the law's speed; None for the wind at 10 m
    on_hydraulic_length: bool = False  # the reference length is 4 area / perimeter
    includes_calm: bool = False  # its constant term already stands for natural convection

    @property
    def speed(self) -> str:
        """Which wind speed the law means."""
        if self.height_above_plate is None:
            return "wind at 10 m"
        if self.height_above_plate:
            return f"wind {self.height_above_plate:g} m above the panel"
        return "undisturbed wind at the panel's mid height"

    def wind_ratio(self, plate_height: float, roughness: float) -> float:
        """The speed that the law means, over the wind at 10 m. Both lengths are in m."""
        if self.height_above_plate is None:
            return 1.0
        return wind_ratio(plate_height + self.height_above_plate, roughness)

    def coefficient(self, speed: ArrayLike, length: float, width: float, air: Fluid) -> Array:
        """h for a plate `length` m along the wind, at the `speed` that the law means, m/s."""
        return self.law(np.asarray(speed, dtype=float), self._length(length, width), air)

    def in_range(
        self, speed: ArrayLike, length: float, width: float, air: Fluid
    ) -> NDArray[np.bool_]:
        """Whether each speed lies within the stated range."""
        speeds = np.asarray(speed, dtype=float)
        reynolds = speeds * self._length(length, width) / air.kinematic_viscosity
        (slowest, fastest), (low, high) = self.speed_limits, self.reynolds_limits
        return (speeds >= slowest) & (speeds <= fastest) & (reynolds >= low) & (reynolds <= high)

    def _length(self, length: float, width: float) -> float:
        return 2 * length * width / (length + width) if self.on_hydraulic_length else length


def from_nusselt(
    nusselt: Callable[[Array, float], Array],
) -> Callable[[Array, float, Fluid], Array]:
    """Turn Nu(Re, Pr) into h(speed, length, air)."""

    def law(speed: Array, length: float, air: Fluid) -> Array:
        reynolds = speed * length / air.kinematic_viscosity
        return nusselt(reynolds, air.prandtl) * air.conductivity / length

    return law


def _linear(
    source: str, calm: float, slope: float, limit: float = np.inf, height: float = 0.0
) -> WindCorrelation:
    return WindCorrelation(
        f"{source}: h = {calm} + {slope} V",
        lambda speed, length, air: calm + slope * speed,
        range=f"V up to {limit:g} m/s" if np.isfinite(limit) else "not stated",
        speed_limits=(0.0, limit),
        height_above_plate=height,
        includes_calm=True,
    )


WIND_CORRELATIONS = {
    "flat_plate": WindCorrelation(
        "Flat plate: Nu = 0.664 Re^(1/2) Pr^(1/3), turning turbulent at Re 5e5",
        from_nusselt(flat_plate),
        range="flow along the plate",
    ),
    "flat_plate_turbulent": WindCorrelation(
        "Turbulent flat plate: Nu = 0.037 Re^0.8 Pr^(1/3)",
        from_nusselt(turbulent_plate),
        range="Re above 5e5",
        reynolds_limits=(TRANSITION_REYNOLDS, np.inf),
    ),
    "sparrow_tien": WindCorrelation(
        "Sparrow and Tien 1977: Nu = 0.931 Re^(1/2) Pr^(1/3)",
        from_nusselt(lambda reynolds, prandtl: 0.931 * np.sqrt(reynolds) * np.cbrt(prandtl)),
        range="square plate, Re about 2e4 to 1e5",
        reynolds_limits=(2e4, 1e5),
    ),
    "sparrow_ramsey_mass": WindCorrelation(
        "Sparrow, Ramsey and Mass 1979: Nu = 0.86 Re^(1/2) Pr^(1/3) on 4 area / perimeter",
        from_nusselt(lambda reynolds, prandtl: 0.86 * np.sqrt(reynolds) * np.cbrt(prandtl)),
        range="Re about 2e4 to 9e4",
        reynolds_limits=(2e4, 9e4),
        on_hydraulic_length=True,
    ),
    "mcadams": _linear("McAdams (may include radiation)", 5.7, 3.8, limit=5),
    "watmuff": _linear("Watmuff 1977", 2.8, 3.0),
    "test_lessmann_johary": _linear(
        "Test, Lessmann and Johary 1981", 8.55, 2.56, limit=5, height=1.0
    ),
    "sharples_charlesworth": _linear("Sharples and Charlesworth 1998, roof", 6.5, 3.3, limit=6),
    "sharples_charlesworth_2": _linear("Sharples and Charlesworth 1998, roof", 8.3, 2.2, limit=6),
    "kumar_mullick": _linear("Kumar and Mullick 2010", 6.9, 3.87, limit=1.12),
    "sartori_laminar": WindCorrelation(
        "Sartori 2006, laminar: h = 3.83 (V/L)^0.5",
        lambda speed, length, air: 3.83 * np.sqrt(speed / length),
        range="laminar, Re below 5e5",
        reynolds_limits=(0.0, TRANSITION_REYNOLDS),
    ),
    "sartori_turbulent": WindCorrelation(
        "Sartori 2006, turbulent: h = 5.74 V^0.8 L^-0.2",
        lambda speed, length, air: 5.74 * speed**0.8 * length**-0.2,
        range="turbulent from the leading edge",
    ),
}
