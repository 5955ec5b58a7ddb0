"""Disruptions, and the file that lists them."""

from collections.abc import Iterator
from pathlib import Path
from typing import Self

from pydantic import Field, model_validator

from sectord.airspace.orders import Lowering
from sectord.airspace.volumes import Airspace
from sectord.errors import InputError
from sectord.orders.body import PlaceFields
from sectord.orders.checks import check_place
from sectord.settings.documents import Moment, read_document
from sectord.settings.section import Section
from sectord.windows import MINUTE, Window


class Disruption(Section):
    start: Moment = Field(alias="from")
    end: Moment = Field(alias="to")

    @property
    def period(self) -> Window:
        return Window(self.start, self.end)

    @model_validator(mode="after")
    def _ends_after_it_starts(self) -> Self:
        if self.end <= self.start:
            raise ValueError(f"`to` must be after `from`, but the period is {self.period}")
        return self


class _Announced(Disruption):
    notice_minutes: float = Field(0.0, ge=0, le=7 * 24 * 60)

    @property
    def known(self) -> float:
        """When the centre hears of it."""
        return self.start - self.notice_minutes * MINUTE


class PositionsLost(_Announced):
    remaining: int = Field(ge=1, le=200, strict=True)


class CapacityLost(_Announced, PlaceFields):
    remaining_share: float = Field(ge=0.01, le=1)

    def lowering(self, airspace: Airspace) -> Lowering:
        return Lowering(self.period, self.remaining_share, self.place(airspace))


class Surge(_Announced):
    extra_share: float = Field(gt=0, le=3)


class Scenario(Section):
    """What goes wrong on a day. `Scenario()` is a day on which nothing does."""

    positions_lost: tuple[PositionsLost, ...] = ()
    capacity_lost: tuple[CapacityLost, ...] = ()
    feed_down: tuple[Disruption, ...] = ()
    surge: tuple[Surge, ...] = ()

    def disruptions(self) -> Iterator[tuple[str, Disruption]]:
        """Each disruption with the name of its table."""
        for kind, listed in self:
            yield from ((kind, disruption) for disruption in listed)

    def feed_is_down(self, moment: float) -> bool:
        return any(moment in outage.period for outage in self.feed_down)

    def positions(self, moment: float) -> int | None:
        """How many sectors can be staffed, if that is limited."""
        return min((loss.remaining for loss in self.positions_lost if moment in loss.period), default=None)


def read_scenario(path: Path, simulated: Window, airspace: Airspace) -> Scenario:
    scenario = read_document(path, Scenario)
    for number, loss in enumerate(scenario.capacity_lost, 1):
        try:
            check_place(loss.place(airspace), airspace)
        except InputError as error:
            raise InputError(f"{path}: capacity_lost no. {number}: {error}") from None
    for kind, disruption in scenario.disruptions():
        if not disruption.period.overlaps(simulated):
            raise InputError(f"{path}: {kind} from {disruption.period} is outside the simulated {simulated}")
    return scenario
