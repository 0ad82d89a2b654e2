"""Dry air, from formulas that are cheap enough for a compiled time step."""

from numba.extending import register_jitable

from pvtherm.solvers.constants import STANDARD_PRESSURE
from pvtherm.solvers.properties.fluid import Fluid

GAS_CONSTANT = 287.05  # J/(kg K)


@register_jitable
def air_state(temperature: float, pressure: float) -> tuple[float, float, float, float]:
    """Density, heat capacity, conductivity and viscosity in SI units; callable from numba.

    `temperature` is in K and `pressure` in Pa. The polynomials and the virial correction are fits
    to CoolProp's air, within 0.2 % from 200 to 450 K and from 60 to 110 kPa.
    """
    x = temperature / 300.0 - 1.0
    virial = (0.2734 - 30056.0 / (temperature * temperature)) / temperature
    compressibility = 1.0 + virial * pressure / STANDARD_PRESSURE
    density = pressure / (compressibility * GAS_CONSTANT * temperature)
    heat_capacity = 1006.358 + x * (11.061 + x * 36.911)
    conductivity = 2.638544e-2 + x * (2.228679e-2 + x * (-3.66596e-3 + x * 1.20656e-3))
    viscosity = 1.853830e-5 + x * (1.446157e-5 + x * (-3.09252e-6 + x * 1.04746e-6))
    return density, heat_capacity, conductivity, viscosity


def air_properties(temperature: float, pressure: float = STANDARD_PRESSURE) -> Fluid:
    """Air at `temperature` (K; an array is welcome) and `pressure` (Pa).

    The expansion coefficient is the ideal gas's, 1/T.
    """
    density, heat_capacity, conductivity, viscosity = air_state(temperature, pressure)
    return Fluid(density, heat_capacity, conductivity, viscosity, expansion=1.0 / temperature)
