"""The sun's position at each row, and whether the file's daylight agrees with it."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import pandas as pd
from pvlib import irradiance, solarposition, spa

from pvtherm.weather.time_columns import DAY, Array

_HORIZON = -0.8333  # degrees: the sun's upper limb, refracted
_DAYLIGHT = 30.0  # W/m2, which even an overcast sky gives soon after sunrise
_BRIGHT = 100.0  # W/m2


class Sun(NamedTuple):
    """Apparent zenith, azimuth and hour angle, degrees, and irradiance above the air, W/m2."""

    zenith: Array
    azimuth: Array
    hour_angle: Array
    dni_extra: Array


def sun_position(times: pd.DatetimeIndex, latitude: float, longitude: float) -> Sun:
    """Within 0.01 degrees of pvlib's SPA, at a small part of its cost for long series.

    The SPA runs once a day, for the declination (the sun's elevation seen from the North Pole)
    and the equation of time. Both change slowly, and are interpolated.
    """
    days = (times - pd.Timestamp(0, tz="UTC")).total_seconds().to_numpy() / DAY
    nodes = np.unique(days // 1)
    nodes = np.union1d(nodes, nodes + 1)
    dates = pd.to_datetime(nodes, unit="D", utc=True)
    polar = solarposition.spa_python(dates, latitude=90, longitude=0)
    declination = np.radians(np.interp(days, nodes, polar["elevation"]))
    minutes = np.interp(days, nodes, polar["equation_of_time"])
    hour_angle = (360 * (days % 1) + longitude + minutes / 4) % 360 - 180
    omega, phi = np.radians(hour_angle), np.radians(latitude)
    elevation = 90 - np.degrees(solarposition.solar_zenith_analytical(phi, omega, declination))
    from_south = np.arctan2(
        np.sin(omega), np.cos(omega) * np.sin(phi) - np.tan(declination) * np.cos(phi)
    )
    elevation += spa.atmospheric_refraction_correction(1013.25, 12, elevation, 0.5667)
    dni_extra = np.interp(days, nodes, irradiance.get_extra_radiation(dates.day_of_year.to_numpy()))
    return Sun(90 - elevation, 180 + np.degrees(from_south), hour_angle, dni_extra)


def clock_warnings(sunlight: Array, sun: Sun, step: float) -> list[str]:
    """Warn if the daylight in the file is not centred on solar noon, or falls at night.

    Daylight is clipped at a low level first, so that clouds and the panel's aspect hardly count.
    """
    known = np.isfinite(sunlight)
    light = np.clip(sunlight[known], 0, _DAYLIGHT)
    direction = np.exp(1j * np.radians(sun.hour_angle[known]))
    night = 90 - sun.zenith[known] < _HORIZON - step / 480  # throughout the row's interval
    bright = sunlight[known] > _BRIGHT
    whole_days = bright.any() and abs(direction.mean()) < 0.1 and (light < 1).mean() > 0.2
    minutes = 4 * float(np.angle(light @ direction, deg=True)) if whole_days else 0.0
    allowed = 20 if known.sum() * step > 20 * DAY else 45
    if abs(minutes) > allowed:
        lag = f"{abs(minutes):.0f} minutes {'later' if minutes > 0 else 'earlier'}"
        evidence = f"the file's daylight comes about {lag} than the sun's"
    elif (bright & night).sum() > 0.02 * bright.sum():
        evidence = f"{(bright & night).sum():,} bright rows fall at night"
    else:
        return []
    return [
        f"The sun is off the clock: {evidence}. Check site.longitude (east is positive), the time "
        "zone (site.timezone, or weather.timezone to overrule the file) and weather.stamps."
    ]
