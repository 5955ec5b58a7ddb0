"""An order as it is written: in the body of a request, or in a file."""

import re
import unicodedata
from collections.abc import Callable
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, StrictFloat, StrictInt, model_validator

from sectord.airspace.features import list_features, read_volumes
from sectord.airspace.orders import Place
from sectord.airspace.schedule import Schedule, Sectors
from sectord.airspace.schedule_file import schedule_from_geojson
from sectord.airspace.volumes import Airspace
from sectord.errors import InputError
from sectord.graph.blocked import sectors_of
from sectord.orders.instructions import Instruction, OrderKind
from sectord.windows import DAY, HOUR, MINUTE, Window, format_time, read_moment

MAX_AREA_CORNERS = 2000
_TIME_OF_DAY = re.compile(r"([01]?[0-9]|2[0-3]):[0-5][0-9]|24:00")


def _one_line(text: str | None) -> str | None:
    if text and any(unicodedata.category(letter) in ("Cc", "Cs") for letter in text):
        raise ValueError("must be one line of text, with no control character")
    return (text or "").strip() or None


Note = Annotated[str | None, Field(max_length=500), AfterValidator(_one_line)]
Name = Annotated[str | None, Field(max_length=100), AfterValidator(_one_line)]


class PlaceFields(BaseModel):
    """Where capacity is lowered. With none of these, it is in all of the airspace."""

    model_config = ConfigDict(extra="forbid", use_attribute_docstrings=True)

    sector: str | None = Field(None, max_length=200)
    """For `capacity`: the blocks of this sector of the catalogue, whichever sectors are open there."""
    blocks: list[Annotated[str, Field(max_length=200)]] | None = Field(None, min_length=1, max_length=1000)
    """For `capacity`: these blocks."""
    area: dict[str, Any] | None = None
    """For `capacity`: a GeoJSON feature with `lower` and `upper`, or a collection of such."""

    @property
    def places_given(self) -> int:
        return sum(each is not None for each in (self.sector, self.blocks, self.area))

    @model_validator(mode="after")
    def _has_one_place(self) -> Self:
        if self.places_given > 1:
            raise ValueError("a place is a `sector`, some `blocks` or an `area`: give one of them")
        return self

    def place(self, airspace: Airspace) -> Place:
        if self.area is None:
            return Place(self.sector, tuple(sorted(set(self.blocks or ()))))
        features = list_features(self.area, "area")
        volumes = read_volumes(features, airspace=airspace, most_corners=MAX_AREA_CORNERS)
        if not features:
            raise InputError("area: it has no features")
        return Place(area=tuple(volume for own in volumes for volume in own))


class OrderBody(PlaceFields):
    """An order. Capacity is lowered for just its period. The others hold for each window that it touches."""

    kind: OrderKind
    """`positions`: how many sectors can be staffed. `pin`: how many to open. `lock`: exactly which ones.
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
    """For `capacity`: the share that is left to a `sector`, some `blocks` or an `area`, or else to all."""
    note: Note = None
    """Why it is given."""
    by: Name = None
    """Who gives it. The daemon does not check this."""

    @model_validator(mode="after")
    def _fits_its_kind(self) -> Self:
        if (self.kind in ("positions", "pin")) != (self.count is not None):
            raise ValueError("`positions` and `pin` need a `count`, and `lock` has none, nor has `capacity`")
        if (self.kind == "capacity") != (self.share is not None) or (self.places_given and not self.share):
            raise ValueError("`capacity` needs a `share`, and no other order has a `share` or a place")
        if self.configuration is not None and (self.kind != "lock" or self.sectors is not None):
            raise ValueError("only a `lock` without `sectors` has a `configuration`")
        if self.kind != "lock" and self.sectors is not None:
            raise ValueError("only a `lock` has `sectors`")
        if self._is_daily() and self.kind != "positions":
            raise ValueError("only `positions` can hold every day: give `from` and `to` with their date")
        self._period()
        return self

    def instruction(self, airspace: Airspace, published: Callable[[Window], Schedule]) -> Instruction:
        """A lock that names no sectors takes those that are `published` as it begins."""
        sectors = self._sectors_to_lock(airspace, published) if self.kind == "lock" else None
        return Instruction(
            self.kind,
            self._period(),
            self.count,
            sectors,
            self._is_daily(),
            self.share,
            self.place(airspace),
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

    def _sectors_to_lock(self, airspace: Airspace, published: Callable[[Window], Schedule]) -> Sectors:
        if self.configuration is not None:
            return sectors_of(self.configuration, airspace)
        if self.sectors is not None:
            schedule = schedule_from_geojson(self.sectors, "sectors", airspace)
            if len(schedule) != 1:
                raise InputError(f"sectors: a lock takes the schedule of one window, not of {len(schedule)}")
            return schedule.configurations[0].sectors
        start = self._period().start
        if not (in_force := published(Window(start, start + 1)).at(start)):
            raise InputError(f"no sectors are published for {format_time(start)}: give the `sectors` to lock")
        return in_force.sectors


def _seconds_of_day(text: str) -> float:
    hours, minutes = text.split(":")
    return (int(hours) * HOUR + int(minutes) * MINUTE) % DAY
