"""What the two published rules say of a roof's gap, in the case's own weather."""

from typing import Any

import numpy as np
from pvlib import temperature

from pvtherm.balance.setting import Setting
from pvtherm.solvers import electrical
from pvtherm.solvers.constants import ZERO_CELSIUS
from pvtherm.solvers.correlations.standoff import iec_standoff, iec_wind
from pvtherm.solvers.lumped.forcing import Array
from pvtherm.studies.energy.period import temperatures

NOCT = 45.0  # C
_INCH = 0.0254  # m
_NOCT_STEPS = _INCH * np.array([0.0, 0.5, 1.5, 2.5, 3.5])
_KEYS = ("t98", "temp_cell_max", "energy_wh")


def published_rules(setting: Setting, widest: float) -> dict[str, dict[str, Any]]:
    """Each rule's temperatures and yield against the gap, up to the `widest`.

    IEC TS 63126 runs between SAPM's insulated and open-rack cells, in the wind at 10 m as PVDeg
    finds it. SAM adds steps to the NOCT, and each of its values holds from its gap up to the next.
    It takes 0.51 of the file's wind, whatever the height of that.
    """
    rows = setting.period.records
    poa, temp_air, wind = (rows[x].to_numpy() for x in ("poa_global", "temp_air", "wind_speed"))

    def sapm(mounting: str) -> dict[str, Any]:
        constants = temperature.TEMPERATURE_MODEL_PARAMETERS["sapm"][f"{mounting}_glass_polymer"]
        at_10_m = iec_wind(wind, setting.period.station.wind_height)
        return _figures(setting, temperature.sapm_cell(poa, temp_air, at_10_m, **constants))

    def sam(gap: float) -> dict[str, Any]:
        module, inches = (NOCT, setting.panel.efficiency), gap / _INCH + 1e-6
        cells = temperature.noct_sam(poa, temp_air, wind, *module, mount_standoff=inches)
        return _figures(setting, cells)

    flush, open_rack = sapm("insulated_back"), sapm("open_rack")
    gaps, keys = np.linspace(0, widest, 31), [key for key in _KEYS if flush[key] is not None]
    iec = {key: iec_standoff(gaps, flush[key], open_rack[key]).tolist() for key in keys}
    starts = [*_NOCT_STEPS[widest > _NOCT_STEPS].tolist(), widest]
    steps = [sam(gap) for gap in starts]
    return {
        "iec_63126": {"gap": gaps.tolist()} | iec,
        "sam_noct": {"gap": starts} | {key: [step[key] for step in steps] for key in keys},
    }


def _figures(setting: Setting, temp_cell: Array) -> dict[str, Any]:
    rating = setting.panel.efficiency, setting.panel.temperature_coefficient
    power = electrical.output(*rating, setting.condition("irradiance"), temp_cell + ZERO_CELSIUS)
    energy = setting.watt_hours(setting.span_means(power))
    return temperatures(setting, temp_cell) | {"energy_wh": energy}
