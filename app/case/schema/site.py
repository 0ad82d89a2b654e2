"""Where the panel stands."""

from typing import Any
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from pydantic import field_validator, model_validator

from pvtherm.case.schema.base import Listed, Section, key

WATER_ALBEDO = 0.06
_WATER_ROUGHNESS = 0.0002  # m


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
    water_temperature: Listed[float] | None = key(
        None,
        "For a floating array: one value, or twelve monthly means. It makes the default roughness "
        f"{_WATER_ROUGHNESS:g} m, and the default albedo {WATER_ALBEDO:g}.",
        "C",
    )

    @model_validator(mode="before")
    @classmethod
    def _water_is_smooth(cls, data: Any) -> Any:
        given = {str(name).strip().lower() for name in data} if isinstance(data, dict) else set()
        afloat = "water_temperature" in given and "roughness" not in given
        return data | {"roughness": _WATER_ROUGHNESS} if afloat else data

    @field_validator("water_temperature")
    @classmethod
    def _liquid_all_year(cls, values: list[float] | None) -> list[float] | None:
        if values is not None and len(values) not in (1, 12):
            raise ValueError("needs one value, or twelve from January to December")
        if values and not -5 <= min(values) <= max(values) <= 60:
            raise ValueError("must be from -5 to 60 C")
        return values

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
