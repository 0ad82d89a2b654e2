"""Where the panel stands."""

from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from pydantic import field_validator

from pvtherm.case.schema.base import Section, key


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
