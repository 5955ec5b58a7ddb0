"""Orders, as they are listed."""

from typing import Any, Self

from pydantic import Field

from sectord.airspace.features import write_area
from sectord.airspace.volumes import Airspace
from sectord.orders.instructions import Instruction, OrderKind, is_suspended
from sectord.web.fields import Answer, Time
from sectord.windows import format_time


class StandingOrder(Answer):
    id: int
    kind: OrderKind
    start: str = Field(serialization_alias="from")
    """An ISO 8601 time, or a time of day in UTC if the order holds every day."""
    end: str = Field(serialization_alias="to")
    count: int | None
    """The number of positions, or of pinned or locked sectors. `capacity` has none."""
    configuration: str | None = Field(None, exclude_if=lambda name: name is None)
    """What the centre's file calls the locked sectors."""
    share: float | None = Field(None, exclude_if=lambda share: share is None)
    sector: str | None = Field(None, exclude_if=lambda sector: sector is None)
    blocks: list[str] | None = Field(None, exclude_if=lambda blocks: blocks is None)
    area: dict[str, Any] | None = Field(None, exclude_if=lambda area: area is None)
    note: str | None = Field(None, exclude_if=lambda note: note is None)
    by: str | None = Field(None, exclude_if=lambda by: by is None)
    suspended: bool
    """Whether its sectors or its place do not fit the centre's files, so that it does not hold for now."""

    @classmethod
    def of(cls, order_id: int, instruction: Instruction, airspace: Airspace, **more: Any) -> Self:
        start, end = format_time(instruction.period.start), format_time(instruction.period.end)
        if instruction.daily:
            start, end = start[11:16], end[11:16]
        count, place = instruction.count or len(instruction.sectors or ()), instruction.place
        return cls(
            id=order_id,
            kind=instruction.kind,
            start=start,
            end=end,
            count=count or None,
            configuration=airspace.rules.name_of(instruction.sectors or ()) or None,
            share=instruction.share,
            sector=place.sector,
            blocks=list(place.blocks) or None,
            area=write_area(place.area) if place.area else None,
            note=instruction.note,
            by=instruction.by,
            suspended=is_suspended(instruction, airspace),
            **more,
        )


class LoggedOrder(StandingOrder):
    given: Time
    withdrawn: Time | None
    """When it was withdrawn, or replaced by another."""
    replaced_by: int | None
