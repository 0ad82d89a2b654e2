"""Irradiance in the panel's plane, and its direct, sky and ground parts, with pvlib."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pandas as pd
from pvlib import atmosphere, irradiance

from pvtherm.geometry.mounting.mount import Mount
from pvtherm.weather.data import DEFAULT_ALBEDO, PLANE_PARTS, WeatherData
from pvtherm.weather.night import darkened
from pvtherm.weather.sun import Sun, clock_warnings, sun_position
from pvtherm.weather.time_columns import Array

_LOW_SUN = 87.0  # degrees of zenith, beyond which a horizontal reading says nothing of the beam
_BISECTIONS = 7

Plane = tuple[Array, Array]  # tilt and azimuth, degrees: one of each, or one for each row


def with_sun(data: WeatherData, mount: Mount, model: str) -> WeatherData:
    """Add the sun's angles and in-plane irradiance to weather of a known place and time zone."""
    assert data.latitude is not None and data.longitude is not None
    table = data.table.copy()
    sun = sun_position(data.centres, data.latitude, data.longitude)
    albedo = table.get("albedo", pd.Series(np.nan, table.index)).fillna(DEFAULT_ALBEDO).to_numpy()
    measured = next(name for name in ("ghi", "dhi", "poa_global") if name in table)
    warnings = clock_warnings(table[measured].to_numpy(), sun, data.step)
    if not warnings:
        table = darkened(table, sun.zenith > 90)
    plane = mount.arrangement.orientation(mount, sun.zenith, sun.azimuth)
    if mount.arrangement.follows_sun:
        table["surface_tilt"], table["surface_azimuth"] = plane
    in_plane = "poa_global" in table
    if in_plane and warnings:
        ignored = " Until then, the angle of the sun on the glass is left out."
        return replace(data, table=table, warnings=[*data.warnings, warnings[0] + ignored])
    if not in_plane:
        ghi, dni, dhi = _horizontal(table, sun)
        warnings += _closure_warnings(ghi, dni, dhi, sun, wrong_clock=bool(warnings))
        table[PLANE_PARTS] = _transposed(ghi, dni, dhi, sun, albedo, plane, model)
        table["poa_global"] = table[PLANE_PARTS].sum(axis=1, skipna=False)
        table["ghi"], table["dni"], table["dhi"] = table.get("ghi", ghi), dni, dhi
    elif PLANE_PARTS[0] not in table:
        table[PLANE_PARTS] = _estimated_parts(table["poa_global"].to_numpy(), sun, albedo, plane)
    table["aoi"] = irradiance.aoi(*plane, sun.zenith, sun.azimuth)
    table["solar_zenith"], table["solar_azimuth"] = sun.zenith, sun.azimuth
    table = table.drop(columns="bhi", errors="ignore")
    return replace(data, table=table, transposed=not in_plane, warnings=data.warnings + warnings)


def _horizontal(table: pd.DataFrame, sun: Sun) -> tuple[Array, Array, Array]:
    """Global, direct normal and diffuse irradiance: any two give the third, and Erbs splits one."""
    given = table.filter(["ghi", "dni", "dhi", "bhi"]).clip(lower=0)
    ghi, dni, dhi, bhi = (
        given[name].to_numpy() if name in given else None for name in ("ghi", "dni", "dhi", "bhi")
    )
    cosine = np.maximum(np.cos(np.radians(sun.zenith)), 0)
    if dni is not None:
        bhi = dni * cosine
    if ghi is None:
        assert bhi is not None and dhi is not None
        ghi = bhi + dhi
    if bhi is None:
        bhi = np.maximum(ghi - (_erbs_diffuse(ghi, sun) if dhi is None else dhi), 0)
    if dni is None:
        dni = np.minimum(bhi / np.maximum(cosine, 1e-3), sun.dni_extra) * (sun.zenith < _LOW_SUN)
        dhi = None
    return ghi, dni, np.maximum(ghi - dni * cosine, 0) if dhi is None else dhi


def _erbs_diffuse(ghi: Array, sun: Sun) -> Array:
    """pvlib's Erbs model takes a day of the year only for the sun's distance, here scaled out."""
    day = 1
    scale = irradiance.get_extra_radiation(day) / sun.dni_extra
    return irradiance.erbs(ghi * scale, sun.zenith, day, max_zenith=_LOW_SUN)["dhi"] / scale


def _transposed(
    ghi: Array, dni: Array, dhi: Array, sun: Sun, albedo: Array, plane: Plane, model: str
) -> Array:
    """The direct, sky and ground parts, one to a column. Twilight is taken as isotropic."""
    airmass = atmosphere.get_relative_airmass(sun.zenith) if model == "perez" else None
    with np.errstate(all="ignore"):
        parts = irradiance.get_total_irradiance(
            *(*plane, sun.zenith, sun.azimuth, dni, ghi, dhi),
            dni_extra=sun.dni_extra,
            airmass=airmass,
            albedo=albedo,
            model=model,
        )
    modelled = (sun.zenith < _LOW_SUN) & (dhi > 0)
    sky = np.where(modelled, parts["poa_sky_diffuse"], irradiance.isotropic(plane[0], dhi))
    return np.column_stack([parts["poa_direct"], sky, parts["poa_ground_diffuse"]])


def _estimated_parts(poa: Array, sun: Sun, albedo: Array, plane: Plane) -> Array:
    """Split a measured in-plane irradiance into parts that sum to it.

    Bisection finds the clearness at which Erbs and Hay-Davies give that irradiance. With the sun
    down or behind the panel, all of it is diffuse.
    """
    parts = np.column_stack([0 * poa, poa, 0 * poa])
    lit = (poa > 0) & (sun.zenith < _LOW_SUN)
    sun, albedo, target = Sun(*(angle[lit] for angle in sun)), albedo[lit], poa[lit]
    plane = (plane[0][lit], plane[1][lit]) if plane[0].ndim else plane
    cosine = np.cos(np.radians(sun.zenith))
    clearness = np.full(len(target), 0.5)
    for halving in range(_BISECTIONS):
        ghi = clearness * sun.dni_extra * cosine
        dhi = _erbs_diffuse(ghi, sun)
        trial = _transposed(ghi, (ghi - dhi) / cosine, dhi, sun, albedo, plane, "haydavies")
        total = trial.sum(axis=1)
        clearness += np.where(total < target, 0.25, -0.25) / 2**halving
    parts[lit] = trial * (target / total)[:, None]
    return parts


def _closure_warnings(ghi: Array, dni: Array, dhi: Array, sun: Sun, wrong_clock: bool) -> list[str]:
    """A wrong clock explains parts that fall short of the global, but not parts that exceed it."""
    summed = dni * np.maximum(np.cos(np.radians(sun.zenith)), 0) + dhi
    known = np.isfinite(ghi + summed)
    total = ghi[known].sum()
    share = summed[known].sum() / total if total else 1.0
    if abs(share - 1) < 0.1 or (wrong_clock and share < 1):
        return []
    return [
        f"Direct and diffuse irradiance add up to {share:.0%} of the global. "
        "If the direct is on the horizontal, name it in weather.columns.bhi. To use the global "
        'alone, set weather.columns.dni and .dhi to "".'
    ]
