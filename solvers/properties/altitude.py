"""The air's pressure at a site."""

from pvtherm.solvers.constants import STANDARD_PRESSURE


def pressure_at(altitude: float) -> float:
    """Pressure of the standard atmosphere, Pa, at `altitude` in m, up to 11 km."""
    return float(STANDARD_PRESSURE * (1.0 - 2.25577e-5 * altitude) ** 5.25588)
