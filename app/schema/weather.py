"""The [weather] table: which file to read, and whatever the file leaves unsaid."""

from __future__ import annotations

import datetime as dt
import re
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from pvtherm.schema.base import Section

Quantity = Literal[
    "poa_global",
    "poa_direct",
    "poa_sky_diffuse",
    "poa_ground_diffuse",
    "ghi",
    "dni",
    "dhi",
    "bhi",
    "temp_air",
    "temp_module",
    "wind_speed",
    "wind_direction",
    "ir_down",
    "albedo",
]
TimePart = Literal["time", "date", "year", "month", "day", "day_of_year", "hour", "minute"]
Stamps = Literal["instant", "start", "middle", "end"]
DateOrder = Literal["dmy", "mdy", "ymd"]


def _day(value: Any) -> str:
    """Accept a TOML date, "YYYY-MM-DD" or "MM-DD"."""
    text = value.strftime("%Y-%m-%d") if isinstance(value, dt.date) else str(value).strip()
    if match := re.fullmatch(r"(?:(\d{4})[-/])?(\d\d?)-(\d\d?)", text):
        year, month, day = match.groups()
        checked = dt.date(int(year or 2000), int(month), int(day))
        return checked.isoformat() if year else checked.strftime("%m-%d")
    raise ValueError('write a day as "2024-06-21", or as "06-21" for any year')


Day = Annotated[str, BeforeValidator(_day)]


class Weather(Section):
    """The weather file. Its format is detected from its content."""

    file: str | None = Field(
        None,
        description='Weather file, relative to the case folder. "pvlib:NAME" is a file that pvlib '
        "installs.",
    )
    wind_height: float | None = Field(
        None,
        ge=0.2,
        le=200,
        description="Height of the wind speeds, m. Default: the file's own, else 10.",
    )
    wind_speed: float | None = Field(
        None, ge=0, le=60, description="A constant wind speed in place of the file's, m/s."
    )
    start: Day | None = Field(None, description='First day to use: "2024-06-21" or "06-21".')
    end: Day | None = Field(None, description="Last day to use, included.")
    albedo: float | None = Field(
        None, ge=0, le=1, description="Reflectance of the ground. Default: the file's, else 0.2."
    )
    transposition: Literal["perez", "haydavies", "isotropic"] = Field(
        "perez", description="Sky model that turns horizontal irradiance into the panel's plane."
    )
    columns: dict[Quantity | TimePart, str] = Field(
        default_factory=dict,
        description='The file\'s column for a quantity, such as temp_air = "Outside".',
    )
    units: dict[Quantity | Literal["time"], str] = Field(
        default_factory=dict,
        description='The file\'s unit for a quantity, such as temp_air = "F", wind_speed = "mph".',
    )
    stamps: Stamps | None = Field(
        None,
        description="Whether a time stamp marks an instant, or the start, middle or end of the "
        "interval that its row averages. Default: the format's own, else instant.",
    )
    timezone: str | float | None = Field(
        None,
        description="Zone of the file's clock, as a name or hours east of UTC, overriding what its "
        "header says. Default: the file's own, else site.timezone.",
    )
    date_order: DateOrder | None = Field(
        None, description="Order of day, month and year, for dates such as 01/02/2024."
    )
    date: Day | None = Field(None, description="First day of a file that has only clock times.")
    decimal: Literal[".", ","] | None = Field(
        None, description="Decimal mark, for numbers such as 1,234."
    )
    encoding: str | None = Field(
        None, description='Code page, such as "cp1251". Default: Unicode, else Windows-1252.'
    )
    sheet: str | None = Field(
        None, description="Worksheet of an xlsx file. Default: the first that holds weather."
    )
