"""How traffic and airspace files are read."""

import datetime
from typing import Literal
from zoneinfo import ZoneInfo

from pydantic import Field, field_validator

from sectord.settings.section import Section

HeightUnit = Literal["ft", "m", "FL"]
FEET_PER_UNIT: dict[HeightUnit, float] = {"ft": 1.0, "m": 1 / 0.3048, "FL": 100.0}
UNITS_BY_WORD: dict[str, HeightUnit] = {
    **dict.fromkeys(("ft", "feet"), "ft"),
    **dict.fromkeys(("m", "metres", "meters"), "m"),
    "fl": "FL",
}


class ColumnSettings(Section):
    """The columns of a traffic file that go by unusual names."""

    flight_id: str | None = None
    """The column that tells flights apart."""
    timestamp: str | None = None
    """The column of times."""
    latitude: str | None = None
    """The column of latitudes, in degrees."""
    longitude: str | None = None
    """The column of longitudes, in degrees."""
    altitude: str | None = None
    """The column of altitudes."""
    waypoint: str | None = None
    """The column of beacons' names."""
    date: str | None = None
    """The column of dates, for times of day."""
    block: str | None = None
    """An entry list's column of blocks."""
    entry: str | None = None
    """An entry list's column of the times of entry."""
    exit: str | None = None
    """An entry list's column of the times of exit."""


class InputSettings(Section):
    """How traffic and airspace files are read."""

    columns: ColumnSettings = ColumnSettings()
    altitude_unit: HeightUnit | None = None
    """The unit of the traffic's altitudes: `ft`, `m` or `FL`. By default the file has to settle it."""
    date: datetime.date | None = None
    """The day on which traffic begins whose times have no date, such as `2024-07-15`."""
    date_order: Literal["day-first", "month-first"] | None = None
    """How to read a date such as 01/02/2024. By default the file has to settle it."""
    time_zone: str = "UTC"
    """The zone of the traffic's times where the file states no clear one, such as `Europe/Zurich`."""
    encoding: str | None = None
    """The code page of text that is not Unicode, such as `cp1251`. Western European text needs none."""
    drop_all_spikes: bool = False
    """Drop every altitude that an aircraft could neither reach nor leave, also in thinned tracks."""
    airspace_name: str | None = None
    """The airspace to take from a file of many. By default all features together are the airspace."""
    block_names: str | None = None
    """The blocks to take from NEST's files: names or prefixes, with commas. By default `airspace_name`."""
    level_unit: HeightUnit = "FL"
    """The unit of an airspace's or block's floor and ceiling where they are bare numbers."""
    max_megabytes: float = Field(2000.0, gt=0)
    """The largest size of the traffic files, packed or unpacked."""
    max_points: int = Field(30_000_000, ge=1)
    """The most rows that the traffic may have."""
    max_days: float = Field(35.0, gt=0)
    """The longest period that the traffic may span."""

    @field_validator("altitude_unit", "level_unit", mode="before")
    @classmethod
    def _unit_in_any_spelling(cls, unit: object) -> object:
        return UNITS_BY_WORD.get(str(unit).strip().lower(), unit)

    @field_validator("time_zone")
    @classmethod
    def _known_zone(cls, name: str) -> str:
        try:
            ZoneInfo(name)
        except (KeyError, ValueError, OSError):
            raise ValueError("not a time zone such as UTC or Europe/Zurich") from None
        return name

    @field_validator("encoding")
    @classmethod
    def _known_encoding(cls, name: str | None) -> str | None:
        try:
            "a".encode(name or "utf-8")
        except (LookupError, ValueError):
            raise ValueError("not a code page such as cp1252 or cp1250") from None
        return name
