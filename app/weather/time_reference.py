"""Decide which clock a file keeps, and put its rows on one line of time."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from pvtherm.case.schema.site import Site
from pvtherm.case.schema.weather import Stamps, Weather
from pvtherm.errors import InputError
from pvtherm.weather import zones
from pvtherm.weather.intervals import row_intervals
from pvtherm.weather.origin import Origin, zone_in_heading
from pvtherm.weather.sensors import Column
from pvtherm.weather.time_columns import DAY, Array, Times
from pvtherm.weather.zones import HOUR, Zone

_COARSE_STEP = 3 * HOUR


@dataclass
class Timeline:
    """Each row's time in seconds since 1970: on the file's clock, and in UTC if `zone` is known."""

    wall: Array
    seconds: Array
    zone: Zone | None  # in which times are shown
    step: float
    typical_year: bool
    warnings: list[str]
    intervals: Array | None = None  # each row's, if they differ from `step`
    zone_guessed: bool = False

    def arrange(self, table: pd.DataFrame) -> pd.DataFrame:
        """The rows in order, once each, indexed by time."""
        table, seconds, warnings = zones.in_order(table, self.seconds)
        self.warnings += warnings
        return table.set_axis(self._index(seconds))

    @property
    def moments(self) -> pd.DatetimeIndex:
        """Each row's time, in the file's order."""
        return self._index(self.seconds)

    def _index(self, seconds: Array) -> pd.DatetimeIndex:
        index = zones.to_index(seconds)
        if self.zone is None:
            return index
        return index.tz_localize("UTC").tz_convert(zones.tzinfo(self.zone))


def build_timeline(
    times: Times,
    stamps: Stamps,
    columns: dict[str, Column],
    origin: Origin,
    options: Weather,
    site: Site,
) -> Timeline:
    """The clock's zone is weather.timezone, the file's, site.timezone or, last, a guess."""
    nominal = zones.as_one_year(times.wall, ends=stamps == "end")
    wall = times.wall if nominal is None else nominal
    marked = np.isfinite(times.offset)
    warnings: list[str] = []
    guessed = False
    if marked.any() and options.timezone is None:
        if not marked.all() or np.abs(times.offset).max() > 14 * HOUR:
            raise InputError(
                "some times lack a valid offset from UTC. Give all of them one, or set "
                "weather.timezone to read them all in one zone."
            )
        seconds = wall - times.offset
        zone = _first(float(times.offset.min()) / HOUR or None, origin.zone, 0.0)
    else:
        headings = [columns[part] for part in ("time", "hour", "date") if part in columns]
        stated = _first(*(zone_in_heading(f"{c.name} {c.unit}") for c in headings), origin.zone)
        zone = _first(options.timezone, stated, site.timezone)
        guessed, zone = (
            zone is None and origin.likely_zone is not None,
            _first(zone, origin.likely_zone),
        )
        if nominal is not None and zone is not None:
            zone = zones.standard_offset(zone, wall[0])
        seconds, warnings = zones.to_utc(wall, zone)
        if options.timezone is None:
            warnings += _other_zone(stated, site.timezone, wall[0])
    step = times.interval or zones.usual_step(seconds)
    if times.interval is None:
        warnings += _coarse(step, len(seconds))
    typical_year = nominal is not None or times.yearless
    intervals = (
        None if options.interval or origin.interval else row_intervals(seconds, step, stamps)
    )
    shown = _first(site.timezone, zone)
    return Timeline(wall, seconds, shown, step, typical_year, warnings, intervals, guessed)


def _first(*candidates: Zone | None) -> Zone | None:
    return next((zone for zone in candidates if zone is not None), None)


def _other_zone(stated: Zone | None, site: Zone | None, moment: float) -> list[str]:
    if not stated or site is None:
        return []
    hours = zones.standard_offset(stated, moment)
    if hours == zones.standard_offset(site, moment):
        return []
    return [
        f"The file's clock is read as UTC{hours:+g}, as it states, and times are shown in "
        "site.timezone. If the file is wrong, set weather.timezone."
    ]


def _coarse(step: float, rows: int) -> list[str]:
    if step >= DAY and rows > 2:
        raise InputError(
            "the rows are a day or more apart, and a panel's temperature needs hourly or finer "
            "weather. If day and month are swapped, set weather.date_order."
        )
    if step > _COARSE_STEP:
        return [f"The rows are {step / HOUR:.3g} h apart, too far to follow the sun and the peak."]
    return []
