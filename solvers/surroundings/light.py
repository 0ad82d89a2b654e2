"""Sunlight on a panel's two faces and on the ground, in W/m2. Tilts are in degrees."""

import numpy as np

from pvtherm.solvers.correlations.sky import sky_view_factor
from pvtherm.solvers.surroundings.readings import Array, Readings, known, or_else

CLEAR_DIFFUSE_SHARE = 0.15  # of a clear sky's global irradiance
_GRAZING = 0.1  # the least cosine at which light on a plane tells of the beam

Tilt = Array | float


def clear_sky(zenith: Array, aoi: Array, tilt: Tilt) -> tuple[Array, Array, Array]:
    """Haurwitz's cloudless global irradiance, and its beam and diffuse parts on the panel."""
    import pandas as pd
    from pvlib.clearsky import haurwitz

    zenith = np.minimum(zenith, 89.0)
    ghi = haurwitz(pd.Series(zenith))["ghi"].to_numpy()
    ghi = np.where(ghi > 0, ghi, np.nan)
    facing = np.maximum(np.cos(np.radians(aoi)), 0.0)
    beam = (1 - CLEAR_DIFFUSE_SHARE) * ghi * facing / np.cos(np.radians(zenith))
    return ghi, beam, CLEAR_DIFFUSE_SHARE * ghi * sky_view_factor(tilt)


def transmitted(readings: Readings, tilt: Tilt) -> Array:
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


def on_the_ground(readings: Readings, tilt: Tilt) -> tuple[Array, Array]:
    """The beam and the diffuse light on open ground: measured, or from that on the panel.

    Where nothing tells them apart, all of it counts as beam.
    """
    cosine = np.maximum(np.cos(np.radians(readings.solar_zenith)), 0.0)
    beam = readings.poa_direct * cosine / np.maximum(np.cos(np.radians(readings.aoi)), _GRAZING)
    from_sky = readings.poa_global - readings.poa_direct - readings.poa_ground_diffuse
    diffuse = np.maximum(from_sky, 0.0) / sky_view_factor(tilt)
    guess = or_else(beam + diffuse, readings.poa_global * sky_view_factor(tilt))
    total = np.maximum(or_else(readings.ghi, guess), 0.0)
    diffuse = or_else(readings.dhi, total * diffuse / np.maximum(beam + diffuse, 1e-9))
    diffuse = np.clip(np.nan_to_num(diffuse), 0.0, total)
    return total - diffuse, diffuse


def on_box(readings: Readings, tilt: float, azimuth: float, albedo: float) -> Array:
    """Sunlight on an upright box that faces as the panel does, for each pair of its sides.

    Each row holds the top with the underside, the front with the back, and the two ends. The sky
    and the ground are uniform. A sun whose place is unknown stands square to the panel.
    """
    beam, diffuse = on_the_ground(readings, tilt)
    zenith = np.radians(or_else(readings.solar_zenith, tilt))
    bearing = np.radians(or_else(readings.solar_azimuth, azimuth) - azimuth)
    upright = beam * np.sin(zenith) / np.maximum(np.cos(zenith), _GRAZING)
    direct = [beam, upright * np.abs(np.cos(bearing)), upright * np.abs(np.sin(bearing))]
    return np.column_stack(direct) + (diffuse + albedo * (beam + diffuse))[:, None]


def beam_on_back(readings: Readings) -> Array:
    """The sun's beam on a back that nothing shades, where the weather gives it."""
    behind = np.maximum(-np.cos(np.radians(readings.aoi)), 0.0)
    return np.maximum(np.nan_to_num(readings.dni * behind), 0.0)


def sun_in_section(readings: Readings, azimuth: float) -> Array:
    """The sun's angle from the zenith towards `azimuth`, as seen along the rows; else NaN."""
    zenith = np.radians(np.minimum(readings.solar_zenith, 89.0))
    towards = np.cos(np.radians(readings.solar_azimuth - azimuth))
    return np.degrees(np.arctan(np.tan(zenith) * towards))
