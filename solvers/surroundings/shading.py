"""The light that reaches a row's front among other rows, by pvlib's infinite sheds."""

import numpy as np

from pvtherm.geometry.mounting.mount import Mount
from pvtherm.solvers.correlations.sky import sky_view_factor
from pvtherm.solvers.surroundings.readings import USUAL_ALBEDO, Array, Readings, or_else
from pvtherm.solvers.surroundings.views import gcr_at

_BLOCK = 8192  # readings at a time; pvlib holds some eighty numbers for each
_SOLAR_CONSTANT = 1366.0  # W/m2
_LOW_SUN = 87.0  # degrees of zenith, beyond which the sky is taken as isotropic


def unshaded_shares(readings: Readings, mount: Mount, isotropic: bool) -> Array:
    """What the row ahead leaves of the open plane's direct, sky and ground light, in three columns.

    The sheds know no Perez sky, so any but an `isotropic` one is shaded as Hay and Davies's is: the
    circumsolar part goes with the beam.
    """
    rotation = mount.rotation_of(readings.surface_tilt, readings.surface_azimuth)
    shaded = np.flatnonzero((gcr_at(mount, "front", rotation) > 0) & (readings.poa_global > 0))
    shares = np.ones((len(readings.poa_global), 3))
    for first in range(0, len(shaded), _BLOCK):
        block = shaded[first : first + _BLOCK]
        shares[block] = _behind_a_row(readings.part(block), mount, isotropic)
    return shares


def _behind_a_row(readings: Readings, mount: Mount, isotropic: bool) -> Array:
    from pvlib.bifacial.infinite_sheds import get_irradiance_poa

    tilt, dhi = or_else(readings.surface_tilt, mount.tilt), readings.dhi.clip(min=0)
    sheds = get_irradiance_poa(
        tilt,
        or_else(readings.surface_azimuth, mount.azimuth),
        readings.solar_zenith,
        readings.solar_azimuth,
        gcr=mount.gcr,
        height=mount.mid_height,
        pitch=mount.pitch,
        ghi=readings.ghi.clip(min=0),
        dhi=dhi,
        dni=readings.dni.clip(min=0),
        albedo=or_else(readings.albedo, USUAL_ALBEDO).clip(min=0),
    )
    sky, circumsolar = readings.poa_sky_diffuse, np.zeros(len(dhi))
    if not isotropic:
        cosine = np.cos(np.radians(readings.solar_zenith.clip(max=_LOW_SUN)))
        circumsolar = np.minimum(dhi * readings.poa_direct / (_SOLAR_CONSTANT * cosine), sky)
    of_beam = 1 - sheds["shaded_fraction"]
    with np.errstate(all="ignore"):
        of_dome = sheds["poa_sky_diffuse"] / (dhi * sky_view_factor(tilt))
        of_sky = circumsolar / sky * of_beam + (1 - circumsolar / sky) * of_dome
        of_ground = sheds["poa_ground_diffuse"] / readings.poa_ground_diffuse
    return np.nan_to_num(np.column_stack([of_beam, of_sky, of_ground]), nan=1.0).clip(0, 1)
