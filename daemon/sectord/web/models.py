"""Orders, as they are sent and listed."""

import re
import unicodedata
from typing import Annotated, Any, Self

from pydantic import AfterValidator, Field, StrictFloat, StrictInt, model_validator

from sectord.airspace.schedule import Sectors
from sectord.airspace.schedule_file import schedule_from_geojson
from sectord.airspace.volumes import Airspace
from sectord.errors import InputError
from sectord.graph.centre import sectors_of
from sectord.service.centre import Centre
from sectord.service.cycle.instructions import is_suspended
from sectord.store.orders import Instruction, Kind
from sectord.web.fields import Answer, Asked, Time, read_moment
from sectord.windows import DAY, HOUR, MINUTE, Window, format_time

_TIME_OF_DAY = re.compile(r"([01]?[0-9]|2[0-3]):[0-5][0-9]|24:00")


def _one_line(text: str | None) -> str | None:
    if text and any(unicodedata.category(letter) in ("Cc", "Cs") for letter in text):
        raise ValueError("must be one line of text, with no control character")
    return (text or "").strip() or None


class OrderBody(Asked):
    """An order. It holds for each window that its period touches."""

    kind: Kind
    """`positions`: how many sectors can be staffed. `pin`: how many to open. `lock`: the very sectors.
    `capacity`: how much of it is left, as in bad weather."""
    start: str = Field(alias="from", max_length=40, examples=["2018-08-01T12:00:00Z"])
    """An ISO 8601 time; or, for positions that hold every day, a time of day in UTC such as `06:00`."""
    end: str = Field(alias="to", max_length=40, examples=["2018-08-01T14:00:00Z"])
    """Written as `from` is."""
    count: StrictInt | None = Field(None, ge=1, le=1000, examples=[3])
    """The number of positions, or of sectors to pin."""
    sectors: dict[str, Any] | None = None
    """For a lock: a schedule of one window, as GeoJSON. By default, the sectors published for `from`."""
    configuration: str | None = Field(None, max_length=200)
    """For a lock, in place of `sectors`: the name of a configuration in the centre's file."""
    share: StrictFloat | None = Field(None, ge=0.01, le=1)
    """For `capacity`: the share that is left. Without a centre's file, it lowers the load limit."""
    sector: str | None = Field(None, max_length=200)
    """For `capacity`: a sector of the centre's file. By default, all."""
    note: Annotated[str | None, Field(max_length=500), AfterValidator(_one_line)] = None
    """Why it is given."""
    by: Annotated[str | None, Field(max_length=100), AfterValidator(_one_line)] = None
    """Who gives it. The daemon does not check this."""

    @model_validator(mode="after")
    def _fits_its_kind(self) -> Self:
        if (self.kind in ("positions", "pin")) != (self.count is not None):
            raise ValueError("`positions` and `pin` need a `count`, and `lock` has none, nor has `capacity`")
        if (self.kind == "capacity") != (self.share is not None) or (
            self.sector is not None and not self.share
        ):
            raise ValueError("`capacity` needs a `share`, and no other order has a `share` or a `sector`")
        if self.configuration is not None and (self.kind != "lock" or self.sectors is not None):
            raise ValueError("only a `lock` without `sectors` has a `configuration`")
        if self.kind != "lock" and self.sectors is not None:
            raise ValueError("only a `lock` has `sectors`")
        if self._is_daily() and self.kind != "positions":
            raise ValueError("only `positions` can hold every day: give `from` and `to` with their date")
        self._period()
        return self

    def instruction(self, centre: Centre) -> Instruction:
        sectors = self._sectors_to_lock(centre) if self.kind == "lock" else None
        return Instruction(
            self.kind,
            self._period(),
            self.count,
            sectors,
            self._is_daily(),
            self.share,
            self.sector,
            self.note,
            self.by,
        )

    def _is_daily(self) -> bool:
        return bool(_TIME_OF_DAY.fullmatch(self.start) and _TIME_OF_DAY.fullmatch(self.end))

    def _period(self) -> Window:
        if not self._is_daily():
            return Window(read_moment(self.start), read_moment(self.end))
        start, end = _seconds_of_day(self.start), _seconds_of_day(self.end)
        return Window(start, end if end > start else end + DAY)

    def _sectors_to_lock(self, centre: Centre) -> Sectors:
        if self.configuration is not None:
            return sectors_of(self.configuration, centre.airspace)
        if self.sectors is not None:
            schedule = schedule_from_geojson(self.sectors, "sectors", centre.airspace)
            if len(schedule) != 1:
                raise InputError(f"sectors: a lock takes the schedule of one window, not of {len(schedule)}")
            return schedule.configurations[0].sectors
        start = self._period().start
        if not (plans := centre.plans(Window(start, start + 1))):
            raise InputError(f"no sectors are published for {format_time(start)}: send those to lock")
        return plans[0].configuration.sectors


class StandingOrder(Answer):
    id: int
    kind: Kind
    start: str = Field(serialization_alias="from")
    """An ISO 8601 time, or a time of day in UTC if the order holds every day."""
    end: str = Field(serialization_alias="to")
    count: int | None
    """The number of positions, or of pinned or locked sectors. `capacity` has none."""
    share: float | None = Field(None, exclude_if=lambda share: share is None)
    sector: str | None = Field(None, exclude_if=lambda sector: sector is None)
    note: str | None = Field(None, exclude_if=lambda note: note is None)
    by: str | None = Field(None, exclude_if=lambda by: by is None)
    suspended: bool
    """Whether it is a lock that does not fit the airspace, and so does not hold for now."""

    @classmethod
    def of(cls, order_id: int, instruction: Instruction, airspace: Airspace, **more: Any) -> Self:
        start, end = format_time(instruction.period.start), format_time(instruction.period.end)
        if instruction.daily:
            start, end = start[11:16], end[11:16]
        count = instruction.count or len(instruction.sectors or ())
        return cls(
            id=order_id,
            kind=instruction.kind,
            start=start,
            end=end,
            count=count or None,
            share=instruction.share,
            sector=instruction.sector,
            note=instruction.note,
            by=instruction.by,
            suspended=is_suspended(instruction, airspace),
            **more,
        )


class LoggedOrder(StandingOrder):
    given: Time
    withdrawn: Time | None
    """When it was withdrawn, or replaced by another."""


def _seconds_of_day(text: str) -> float:
    hours, minutes = text.split(":")
    return (int(hours) * HOUR + int(minutes) * MINUTE) % DAY
