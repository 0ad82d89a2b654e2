"""Sunlight on a panel's two faces and on the ground, in W/m2. Tilts are in degrees."""

import numpy as np

from pvtherm.solvers.correlations.sky import sky_view_factor
from pvtherm.solvers.surroundings.readings import Array, Readings, known, or_else

CLEAR_DIFFUSE_SHARE = 0.15  # of a clear sky's global irradiance


def clear_sky(zenith: Array, aoi: Array, tilt: float) -> tuple[Array, Array, Array]:
    """Haurwitz's cloudless global irradiance, and its beam and diffuse parts on the panel."""
    import pandas as pd
    from pvlib.clearsky import haurwitz

    zenith = np.minimum(zenith, 89.0)
    ghi = haurwitz(pd.Series(zenith))["ghi"].to_numpy()
    ghi = np.where(ghi > 0, ghi, np.nan)
    facing = np.maximum(np.cos(np.radians(aoi)), 0.0)
    beam = (1 - CLEAR_DIFFUSE_SHARE) * ghi * facing / np.cos(np.radians(zenith))
    return ghi, beam, CLEAR_DIFFUSE_SHARE * ghi * sky_view_factor(tilt)


def transmitted(readings: Readings, tilt: float) -> Array:
    """In-plane irradiance less the glass's extra reflection at an angle (Martin and Ruiz)."""
    poa, beam = readings.poa_global, readings.poa_direct
    if not known(readings.aoi):
        return poa
    from pvlib.iam import martin_ruiz, martin_ruiz_diffuse

    if not known(beam):  # the beam has a clear sky's share, less under cloud
        _, clear_beam, clear_diffuse = clear_sky(readings.solar_zenith, readings.aoi, tilt)
        clear = clear_beam + clear_diffuse
        beam = poa * clear_beam / clear * np.minimum(poa / clear, 1.0)
    from_ground = np.nan_to_num(readings.poa_ground_diffuse)
    diffuse = martin_ruiz_diffuse(tilt)
    passed = (
        beam * martin_ruiz(readings.aoi)
        + (poa - beam - from_ground) * diffuse["sky"]
        + from_ground * diffuse["ground"]
    )
    return np.clip(or_else(passed, poa), 0.0, poa)


def sun_and_sky_on_back(readings: Readings, tilt: float) -> Array | float:
    """Beam and diffuse light on the back, where the weather tells them apart."""
    if not known(readings.dni):
        return 0.0
    behind = np.maximum(-np.cos(np.radians(readings.aoi)), 0.0)
    diffuse = readings.dhi * sky_view_factor(180 - tilt)
    return np.maximum(np.nan_to_num(readings.dni * behind + diffuse), 0.0)


def on_the_ground(readings: Readings, tilt: float) -> Array:
    """Global horizontal irradiance: measured, or roughly from that on the panel."""
    guess = readings.poa_global * sky_view_factor(tilt)
    return np.maximum(or_else(readings.ghi, guess), 0.0)
