"""From a weather table to what the panel meets: light, sky, ground and wind."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pvtherm.schema.case import Case
from pvtherm.solvers.constants import ZERO_CELSIUS
from pvtherm.solvers.correlations import sky
from pvtherm.solvers.correlations.ground import (
    convective_velocity,
    row_shelter,
    sunlit_ground_temperature,
    sunlit_ground_views,
)
from pvtherm.solvers.correlations.wind import REFERENCE_HEIGHT, log_law_ratio
from pvtherm.solvers.lumped.forcing import Conditions
from pvtherm.solvers.lumped.panel import RATED_IRRADIANCE
from pvtherm.solvers.properties.air import air_properties, pressure_at

Array = NDArray[np.float64]

BLOCK = 65_536  # rows at a time, so that years of minutes need little memory
USUAL_ALBEDO = 0.2
USUAL_CLOUD = 0.32  # the average sky of Fuentes's model
CLEAR_DIFFUSE_SHARE = 0.15  # of a clear sky's global irradiance
LOWEST_SUN = 80.0  # degrees from the zenith; beyond it sunlight says little about cloud
GROUND_WIND_HEIGHT = 2.0  # m
SKY_EMISSIVITY_LIMITS = (0.35, 1.35)  # ir_down outside these is not the sky's radiation


def surroundings(
    case: Case, table: pd.DataFrame, seconds: Array, wind_height: float, altitude: float
) -> Array:
    """A row of `Conditions` for each row of `table`, which has no missing required value."""
    cloud = _cloud(table, seconds, case.mounting.tilt)
    values = np.empty((len(table), len(Conditions._fields)))
    for first in range(0, len(table), BLOCK):
        block = slice(first, first + BLOCK)
        values[block] = _conditions(case, table.iloc[block], cloud[block], wind_height, altitude)
    return values


def _conditions(
    case: Case, table: pd.DataFrame, cloud: Array, wind_height: float, altitude: float
) -> Array:
    temp_air = _column(table, "temp_air") + ZERO_CELSIUS
    wind = _column(table, "wind_speed")
    wind = wind * log_law_ratio(REFERENCE_HEIGHT, wind_height, case.site.roughness)
    sky_infrared = _sky_infrared(case, table, cloud, temp_air, altitude)

    tilt = case.mounting.tilt
    view = sky.cold_sky_view_factor if case.balance.sky == "auto" else sky.sky_view_factor
    ambient = sky.black_body(temp_air)
    front = ambient + view(tilt) * (sky_infrared - ambient)
    back = ambient + view(180 - tilt) * (sky_infrared - ambient)
    rear_light = np.zeros(len(table))
    if case.balance.ground == "sunlit":
        ghi, albedo = _horizontal_irradiance(table, tilt), _albedo(case, table)
        low_wind = wind * log_law_ratio(GROUND_WIND_HEIGHT, REFERENCE_HEIGHT, case.site.roughness)
        ground = sunlit_ground_temperature((1 - albedo) * ghi, sky_infrared, temp_air, low_wind)
        lit_front, lit_back = sunlit_ground_views(
            tilt, case.chord, case.mounting.clearance, case.mounting.pitch
        )
        glow = sky.black_body(ground) - ambient
        front += lit_front * glow
        back += lit_back * glow
        rear_light = lit_back * albedo * ghi + _sun_and_sky_on_back(table, tilt)
        if has_thermals(case):
            air = air_properties(temp_air, pressure_at(altitude))  # type: ignore[arg-type]
            wind = np.hypot(wind, convective_velocity(ground - temp_air, low_wind, air))

    columns = {
        "irradiance": _transmitted(case, table),
        "rear_irradiance": rear_light,
        "temp_air": temp_air,
        "wind_speed": wind * shelter(case),
        "front_share": front_share(_column(table, "wind_direction"), case.mounting.azimuth),
        "infrared_front": front,
        "infrared_back": back,
    }
    return np.column_stack([columns[name] for name in Conditions._fields])


def has_thermals(case: Case) -> bool:
    """Whether gusts join the wind. Published correlations are used as their authors gave them."""
    balance = case.balance
    return balance.thermals and balance.ground == "sunlit" and case.convection.model == "field"


def shelter(case: Case) -> float:
    """The share of the wind that other rows leave."""
    mounting = case.mounting
    if mounting.pitch is None:
        return 1.0
    return row_shelter(
        mounting.tilt, case.chord, mounting.clearance, mounting.pitch, case.site.roughness
    )


def front_share(direction: Array, azimuth: float) -> Array:
    """1 for wind from within 60 degrees of the way the panel faces, 0 from behind.

    Wind along the row, or from an unknown direction (NaN), gives one half.
    """
    share = np.full(len(direction), 0.5)
    known = ~np.isnan(direction)
    share[known] = np.clip(0.5 + np.cos(np.radians(direction[known] - azimuth)), 0.0, 1.0)
    return share


def measured_infrared(table: pd.DataFrame) -> Array:
    """`ir_down`, with NaN where it is missing or cannot be the sky's radiation."""
    infrared = _column(table, "ir_down")
    emissivity = infrared / sky.black_body(_column(table, "temp_air") + ZERO_CELSIUS)
    low, high = SKY_EMISSIVITY_LIMITS
    return np.where((emissivity > low) & (emissivity < high), infrared, np.nan)


def sky_source(case: Case, table: pd.DataFrame) -> dict[str, str]:
    """Say where the sky's infrared comes from."""
    if case.balance.sky != "auto":
        detail = {"swinbank": "Swinbank's clear sky", "air": "a sky at the air's temperature"}
        return {
            "quantity": "sky infrared",
            "kind": "correlation",
            "detail": detail[case.balance.sky],
        }
    clear = "Berdahl and Martin's" if "temp_dew" in table else "Swinbank's"
    cloud = "from the sunlight that is lacking" if "solar_zenith" in table else "as on average"
    estimate = f"{clear} clear sky at the site's altitude, with cloud {cloud}"
    if "ir_down" in table:
        estimate = f"the weather's ir_down; where that is missing, {estimate}"
    return {"quantity": "sky infrared", "kind": "correlation", "detail": estimate}


def _sky_infrared(
    case: Case, table: pd.DataFrame, cloud: Array, temp_air: Array, altitude: float
) -> Array:
    """Long-wave radiation on a level surface, W/m2."""
    if case.balance.sky == "air":
        return sky.black_body(temp_air)
    if case.balance.sky == "swinbank":
        return sky.black_body(sky.swinbank_sky_temperature(temp_air))
    temp_dew = np.minimum(_column(table, "temp_dew") + ZERO_CELSIUS, temp_air)
    clear = sky.clear_sky_emissivity(temp_air, temp_dew, altitude)
    estimate = sky.cloudy_sky_emissivity(clear, cloud) * sky.black_body(temp_air)
    return _or_else(measured_infrared(table), estimate) if "ir_down" in table else estimate


def _cloud(table: pd.DataFrame, seconds: Array, tilt: float) -> Array:
    """Cloud from the sunlight that is lacking, interpolated through the night.

    Without the sun's position, dim light may mean cloud or a low sun. The sky is then the average
    one in the dark, and clears in proportion as the light nears full sun.
    """
    if "solar_zenith" in table:
        clear_ghi, clear_beam, clear_diffuse = _clear_sky(table, tilt)
        high_sun = _column(table, "solar_zenith") < LOWEST_SUN
        clearness = _or_else(
            _column(table, "ghi") / clear_ghi,
            _column(table, "poa_global") / (clear_beam + clear_diffuse),
        )
        telling = high_sun & ~np.isnan(clearness)
        if telling.any():
            return np.interp(seconds, seconds[telling], np.clip(1 - clearness[telling], 0, 1))
    return USUAL_CLOUD * np.clip(1 - _column(table, "poa_global") / RATED_IRRADIANCE, 0, 1)


def _clear_sky(table: pd.DataFrame, tilt: float) -> tuple[Array, Array, Array]:
    """A cloudless sky's global irradiance, and its beam and diffuse parts on the panel."""
    from pvlib.clearsky import haurwitz

    zenith = np.minimum(_column(table, "solar_zenith"), 89.0)
    ghi = haurwitz(pd.Series(zenith))["ghi"].to_numpy()
    ghi = np.where(ghi > 0, ghi, np.nan)
    facing = np.maximum(np.cos(np.radians(_column(table, "aoi"))), 0.0)
    beam = (1 - CLEAR_DIFFUSE_SHARE) * ghi * facing / np.cos(np.radians(zenith))
    return ghi, beam, CLEAR_DIFFUSE_SHARE * ghi * sky.sky_view_factor(tilt)


def _transmitted(case: Case, table: pd.DataFrame) -> Array:
    """In-plane irradiance less the glass's extra reflection at an angle (Martin and Ruiz)."""
    poa = _column(table, "poa_global")
    if not case.balance.reflection or "aoi" not in table:
        return poa
    from pvlib.iam import martin_ruiz, martin_ruiz_diffuse

    beam = _column(table, "poa_direct")
    if "poa_direct" not in table:  # the beam has a clear sky's share, less under cloud
        _, clear_beam, clear_diffuse = _clear_sky(table, case.mounting.tilt)
        clear = clear_beam + clear_diffuse
        beam = poa * clear_beam / clear * np.minimum(poa / clear, 1.0)
    from_ground = np.nan_to_num(_column(table, "poa_ground_diffuse"))
    diffuse = martin_ruiz_diffuse(case.mounting.tilt)
    transmitted = (
        beam * martin_ruiz(_column(table, "aoi"))
        + (poa - beam - from_ground) * diffuse["sky"]
        + from_ground * diffuse["ground"]
    )
    return np.clip(_or_else(transmitted, poa), 0.0, poa)


def _sun_and_sky_on_back(table: pd.DataFrame, tilt: float) -> Array | float:
    """Beam and diffuse light on the back, where the weather tells them apart."""
    if "dni" not in table:
        return 0.0
    behind = np.maximum(-np.cos(np.radians(_column(table, "aoi"))), 0.0)
    diffuse = _column(table, "dhi") * sky.sky_view_factor(180 - tilt)
    return np.maximum(np.nan_to_num(_column(table, "dni") * behind + diffuse), 0.0)


def _horizontal_irradiance(table: pd.DataFrame, tilt: float) -> Array:
    """Sunlight on the ground: measured, or roughly from that on the panel."""
    guess = _column(table, "poa_global") * sky.sky_view_factor(tilt)
    return np.maximum(_or_else(_column(table, "ghi"), guess), 0.0)


def _albedo(case: Case, table: pd.DataFrame) -> Array | float:
    if case.weather.albedo is not None:
        return case.weather.albedo
    return _or_else(_column(table, "albedo"), USUAL_ALBEDO) if "albedo" in table else USUAL_ALBEDO


def _column(table: pd.DataFrame, name: str) -> Array:
    """A column's values, all NaN if the weather lacks it."""
    return table[name].to_numpy(dtype=float) if name in table else np.full(len(table), np.nan)


def _or_else(values: Array, fallback: Array | float) -> Array:
    return np.where(np.isnan(values), fallback, values)
