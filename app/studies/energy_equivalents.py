"""The Faiman and PVsyst coefficients that best match a case, for use in other tools."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from pvtherm.solvers.lumped.balance import simulate
from pvtherm.solvers.lumped.forcing import Conditions, Forcing
from pvtherm.studies.energy_setting import TABULATED_WIND, Setting

Array = NDArray[np.float64]

DIMMEST_LIGHT = 100.0  # W/m2
MOST_ROWS = 2000
LEAST_WIND_SPREAD = 0.5  # m/s of standard deviation; less cannot separate u0 from u1
TRIAL_WINDS = TABULATED_WIND * np.array([0.05, 0.1, 0.2, 0.3, 0.4, 0.6])


def equivalent_models(setting: Setting) -> dict[str, Any] | None:
    """Fit T_cell = T_air + G / (u0 + u1 V) to the steady balance in the weather's sunlit rows.

    V is the weather's own wind, at its own height. If it hardly varies, each row is tried at
    several winds. PVsyst's model is the same curve, with its factors for absorption and efficiency
    taken out. There is no fit without sunlight.
    """
    poa = setting.weather.table["poa_global"].to_numpy()[setting.valid]
    rows = np.flatnonzero(poa >= DIMMEST_LIGHT)
    if not rows.size:
        return None
    if rows.size > MOST_ROWS:
        rows = np.random.default_rng(0).choice(rows, MOST_ROWS, replace=False)
    wind = setting.condition("wind_speed")[rows] / setting.wind_factor
    if wind.std() < LEAST_WIND_SPREAD:
        rows, wind = np.repeat(rows, len(TRIAL_WINDS)), np.tile(TRIAL_WINDS, len(rows))
    u0, u1, rmse = fit_faiman(poa[rows], wind, _steady_rise(setting, rows, wind))

    panel = setting.panel
    heating = panel.absorptance * (1 - panel.efficiency)
    return {
        "faiman": {"u0": u0, "u1": u1, "rmse": rmse},
        "pvsyst": {
            "u_c": u0 * heating,
            "u_v": u1 * heating,
            "module_efficiency": panel.efficiency,
            "alpha_absorption": panel.absorptance,
            "rmse": rmse,
        },
        "wind_height": setting.weather.wind_height,
    }


def fit_faiman(irradiance: Array, wind: Array, rise: Array) -> tuple[float, float, float]:
    """Return u0, u1 and the rms error in K, by least squares weighted with irradiance.

    The weights make the yield, not the average hour, come out right.
    """
    from scipy.optimize import least_squares

    weights = np.sqrt(irradiance / irradiance.mean())

    def errors(u: Array) -> Array:
        return weights * (irradiance / (u[0] + u[1] * wind) - rise)

    fit = least_squares(errors, [25.0, 5.0], bounds=([1.0, 0.0], 1e4))
    return float(fit.x[0]), float(fit.x[1]), float(np.sqrt(np.mean(fit.fun**2)))


def _steady_rise(setting: Setting, rows: NDArray[np.intp], wind: Array) -> Array:
    """The cells' steady excess over the air, K, in those rows with that wind."""
    values = setting.forcing.values[rows]
    values[:, Conditions._fields.index("wind_speed")] = wind * setting.wind_factor
    apart = Forcing(values, np.zeros(len(rows)), np.full(len(rows), np.inf), False)
    history = simulate(setting.panel, setting.table, apart, steady=True)
    return history.rows["temp_cell"] - setting.condition("temp_air")[rows]
