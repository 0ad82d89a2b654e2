"""Where the panel stands and how it is mounted."""

from functools import lru_cache
from typing import Any
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from pydantic import field_validator

from pvtherm.case.schema.base import Section, key
from pvtherm.geometry.section.shape import Point, Polygon
from pvtherm.runtime.limits import MAX_CORNERS, MAX_OBSTACLES
from pvtherm.solvers.mount import Mount

_FURTHEST = 100.0  # m


class Obstacle(Section):
    """A fence, baffle or torque tube that runs along the row. It deflects the wind, and no more."""

    name: str | None = key(
        None, 'What messages and pictures call it. Default: "obstacle 1", and so on.', max_length=40
    )
    points: tuple[tuple[float, float], ...] = key(
        ...,
        "Its corners in turn, as [x, y]. x runs up the slope from under the middle of the low "
        "edge, and y up from the ground. A side at y = 0 stands on the ground.",
        "m",
        min_length=3,
        max_length=MAX_CORNERS,
    )

    @field_validator("points")
    @classmethod
    def _a_polygon_nearby(cls, points: tuple[Point, ...]) -> tuple[Point, ...]:
        if max(abs(value) for point in points for value in point) > _FURTHEST:
            raise ValueError(f"must lie within {_FURTHEST:g} m of the panel: are they in mm?")
        distinct = tuple(point for i, point in enumerate(points) if point != points[i - 1])
        if len(distinct) < 3:
            raise ValueError("needs three different corners or more")
        return points[:-1] if distinct == points[1:] else distinct


class Mounting(Section):
    """The table that carries the modules, on open ground."""

    tilt: float = key(25.0, "Angle from the horizontal.", "degrees", ge=0, le=90)
    azimuth: float = key(
        180.0, "Direction faced, clockwise from north: 180 is south.", "degrees", ge=0, le=360
    )
    chord: float | None = key(
        None, "Slope length of the whole table. Default: module.length.", "m", ge=0.05, le=30
    )
    clearance: float = key(0.6, "Height of the low edge above the ground.", "m", ge=0.01, le=20)
    pitch: float | None = key(
        None, "Distance from one row to the next. Default: a lone row.", "m", ge=0.1, le=100
    )
    obstacle: tuple[Obstacle, ...] = key(
        (), "Other bodies in the wind, each a [[mounting.obstacle]].", max_length=MAX_OBSTACLES
    )

    @field_validator("obstacle", mode="before")
    @classmethod
    def _one_or_many(cls, tables: Any) -> Any:
        return [tables] if isinstance(tables, dict) else tables


@lru_cache(maxsize=64)
def build_mount(keys: Mounting, module_length: float, roughness: float) -> Mount:
    """The one `Mount` that these keys describe."""
    chord = keys.chord or module_length
    obstacles = tuple(
        Polygon(obstacle.name or f"obstacle {number}", obstacle.points)
        for number, obstacle in enumerate(keys.obstacle, start=1)
    )
    return Mount(keys.tilt, keys.azimuth, chord, keys.clearance, roughness, keys.pitch, obstacles)


class Site(Section):
    """The place. Position and time zone default to those in the weather file."""

    latitude: float | None = key(None, "North of the equator.", "degrees", ge=-90, le=90)
    longitude: float | None = key(None, "East of Greenwich.", "degrees", ge=-180, le=180)
    altitude: float | None = key(
        None, "Above sea level. Default: the weather file's, else 0.", "m", ge=-500, le=7000
    )
    timezone: float | str | None = key(
        None,
        'Zone of the weather\'s clock: hours ahead of UTC, such as -7, or a name such as "UTC" '
        'or "Europe/Berlin", which follows daylight saving.',
    )
    roughness: float = key(0.03, "Roughness length of the ground upwind.", "m", ge=1e-5, le=2)

    @field_validator("timezone")
    @classmethod
    def _known_zone(cls, zone: float | str | None) -> float | str | None:
        if isinstance(zone, str):
            zone = _offset_or_name(zone.strip())
        if isinstance(zone, float) and not -12 <= zone <= 14:
            raise ValueError("must be from -12 to 14 hours ahead of UTC")
        return zone


def _offset_or_name(text: str) -> float | str:
    """Read "-7", "+05:30" and "UTC+1" as hours, and check anything else as a zone's name."""
    offset = text.upper().removeprefix("UTC").removeprefix("GMT").strip()
    if not offset:
        return "UTC"
    hours, _, minutes = offset.partition(":")
    try:
        return float(hours) + (-1 if hours.startswith("-") else 1) * int(minutes or 0) / 60
    except ValueError:
        pass
    try:
        return ZoneInfo(text).key
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise ValueError(
            'is not a known time zone: give hours ahead of UTC, or a name such as "Europe/Berlin"'
        ) from None
