"""What the two published rules say of a roof's gap, in the case's own weather."""

from typing import Any

import numpy as np
from pvlib import temperature

from pvtherm.balance.setting import Setting
from pvtherm.solvers import electrical
from pvtherm.solvers.constants import ZERO_CELSIUS
from pvtherm.solvers.correlations.standoff import iec_standoff
from pvtherm.solvers.log_law import wind_ratio
from pvtherm.solvers.lumped.forcing import Array
from pvtherm.studies.energy.period import temperatures

NOCT = 45.0  # C
_INCH = 0.0254  # m
_NOCT_STEPS = _INCH * np.array([0.0, 0.5, 1.5, 2.5, 3.5])
_KEYS = ("t98", "temp_cell_max", "energy_wh")


def published_rules(setting: Setting, widest: float) -> dict[str, dict[str, Any]]:
    """Each rule's temperatures and yield against the gap, up to the `widest`.

    IEC TS 63126 runs between SAPM's insulated and open-rack cells. SAM adds steps to the NOCT, and
    each of its values holds from its gap up to the next.
    """
    rows, station = setting.period.records, setting.period.station
    wind = rows["wind_speed"] / wind_ratio(station.wind_height, station.roughness)
    weather = rows["poa_global"].to_numpy(), rows["temp_air"].to_numpy(), wind.to_numpy()
    sapm = temperature.TEMPERATURE_MODEL_PARAMETERS["sapm"]
    flush, open_rack = (
        _figures(setting, temperature.sapm_cell(*weather, **sapm[f"{name}_glass_polymer"]))
        for name in ("insulated_back", "open_rack")
    )
    gaps, keys = np.linspace(0, widest, 31), [key for key in _KEYS if flush[key] is not None]
    iec = {key: iec_standoff(gaps, flush[key], open_rack[key]).tolist() for key in keys}

    starts = [*_NOCT_STEPS[widest > _NOCT_STEPS].tolist(), widest]
    stepped = [
        _figures(
            setting,
            temperature.noct_sam(
                *weather, NOCT, setting.panel.efficiency, mount_standoff=gap / _INCH + 1e-6
            ),
        )
        for gap in starts
    ]
    return {
        "iec_63126": {"gap": gaps.tolist()} | iec,
        "sam_noct": {"gap": starts} | {key: [own[key] for own in stepped] for key in keys},
    }


def _figures(setting: Setting, temp_cell: Array) -> dict[str, Any]:
    rating = setting.panel.efficiency, setting.panel.temperature_coefficient
    power = electrical.output(*rating, setting.condition("irradiance"), temp_cell + ZERO_CELSIUS)
    energy = setting.watt_hours(setting.span_means(power))
    return temperatures(setting, temp_cell) | {"energy_wh": energy}
