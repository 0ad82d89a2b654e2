"""The Faiman and PVsyst coefficients that best match a case, for use in other tools."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from pvtherm.balance.forcing import module_forcing
from pvtherm.balance.setting import TABULATED_WIND, Setting
from pvtherm.case.schema.case import Case
from pvtherm.solvers.constants import ZERO_CELSIUS
from pvtherm.solvers.lumped.balance import simulate
from pvtherm.solvers.lumped.faiman import fit_faiman
from pvtherm.solvers.properties.fluid import Array

DIMMEST_LIGHT = 100.0  # W/m2
MOST_RECORDS = 2000
LEAST_WIND_SPREAD = 0.5  # m/s of standard deviation; less cannot separate u0 from u1
TRIAL_WINDS = TABULATED_WIND * np.array([0.05, 0.1, 0.2, 0.3, 0.4, 0.6])


def equivalent_models(case: Case, setting: Setting) -> dict[str, Any] | None:
    """Fit T_cell = T_air + G / (u0 + u1 V) to the steady balance in the weather's sunlit records.

    V is the weather's own wind, at its own height. If it hardly varies, each record is tried at
    several winds. PVsyst's model is the same curve, with its factors for absorption and efficiency
    taken out. There is no fit without sunlight.
    """
    table = setting.weather.table
    records = np.flatnonzero(setting.valid & (table["poa_global"].to_numpy() >= DIMMEST_LIGHT))
    if not records.size:
        return None
    if records.size > MOST_RECORDS:
        records = np.sort(np.random.default_rng(0).choice(records, MOST_RECORDS, replace=False))
    sample = table.iloc[records]
    if sample["wind_speed"].std(ddof=0) < LEAST_WIND_SPREAD:
        winds = np.tile(TRIAL_WINDS, len(records))
        sample = table.iloc[np.repeat(records, len(TRIAL_WINDS))].assign(wind_speed=winds)
    poa, wind = sample["poa_global"].to_numpy(), sample["wind_speed"].to_numpy()
    u0, u1, rmse = fit_faiman(poa, wind, _steady_rise(case, setting, sample))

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


def _steady_rise(case: Case, setting: Setting, sample: pd.DataFrame) -> Array:
    """The cells' steady excess over the air, K, in each record of `sample`."""
    duration, time_gap = np.zeros(len(sample)), np.full(len(sample), np.inf)
    period = replace(setting.period, records=sample, duration=duration, time_gap=time_gap)
    period = replace(period, means=False, steady=True)
    apart = module_forcing(case, setting.mount, setting.law, period)
    history = simulate(setting.panel, setting.h_table, apart, steady=True)
    return history.series["temp_cell"] - ZERO_CELSIUS - sample["temp_air"].to_numpy()
