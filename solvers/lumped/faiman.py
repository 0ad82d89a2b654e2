"""Faiman's (2008) model, T_cell = T_air + G / (u0 + u1 V), fitted to computed temperatures."""

import numpy as np

from pvtherm.solvers.lumped.forcing import Array


def fit_faiman(irradiance: Array, wind: Array, rise: Array) -> tuple[float, float, float]:
    """Return u0, u1 and the rms error in K, by least squares weighted with irradiance.

    The weights make the yield, not the average hour, come out right.
    """
    from scipy.optimize import least_squares

    weights = np.sqrt(irradiance / irradiance.mean())

    def errors(u: Array) -> Array:
        u0, u1 = u
        return weights * (irradiance / (u0 + u1 * wind) - rise)

    fit = least_squares(errors, [25.0, 5.0], bounds=([1.0, 0.0], 1e4))
    return float(fit.x[0]), float(fit.x[1]), float(np.sqrt(np.mean(fit.fun**2)))
