"""What a remedy costs, and what it leaves."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

from sectord.airspace.schedule import Schedule
from sectord.arrays import Ints
from sectord.flow.episodes import Episode
from sectord.flow.flows import Flows
from sectord.workload.figures import Count


class HourAfter(NamedTuple):
    """A sector's hour after a remedy, with its entries before it. Those are None if it was closed."""

    hour: Count
    before: int | None

    @property
    def is_worse(self) -> bool:
        return self.hour.over > 0 and self.hour.entries > (self.before or 0)


@dataclass(frozen=True, eq=False)
class Effect:
    delays: Ints
    sector_hours: float
    """How many more are staffed."""
    hours: list[HourAfter]
    overloaded_before: int
    excess_before: float
    excess: float

    @property
    def overloaded(self) -> list[HourAfter]:
        return [each for each in self.hours if each.hour.over]

    @property
    def total(self) -> dict[str, int]:
        return {
            "delay_minutes": int(self.delays.sum()),
            "delayed_flights": int((self.delays > 0).sum()),
            "longest_delay": int(self.delays.max(initial=0)),
            "overloaded_hours": len(self.overloaded),
        }


def effect_of(
    flows: Flows, delays: Ints | None = None, schedule: Schedule | None = None, now: float = -math.inf
) -> Effect:
    """The effect of some delays, or of another schedule, on the hours that have not ended by `now`."""
    delays = flows.no_delays() if delays is None else delays
    hours, counts = (
        (flows.hours, flows.counts)
        if schedule is None
        else (flows.hours_of(schedule), flows.counts_of(schedule))
    )

    def coming(some: list[Count]) -> list[Count]:
        return [count for count in some if count.period.end > now]

    def excess(some: list[Count]) -> float:
        return round(flows.airspace.rules.excess(sum(count.over for count in some)), 2)

    before = {(hour.sector, hour.period): hour.entries for hour in flows.hours}
    return Effect(
        delays,
        0.0 if schedule is None else round(_sector_hours(schedule) - _sector_hours(flows.schedule), 2) + 0.0,
        [
            HourAfter(hour, before.get((hour.sector, hour.period)))
            for hour in flows.recounted(coming(hours), delays)
        ],
        sum(hour.over > 0 for hour in coming(flows.hours)),
        excess(coming(flows.counts)),
        excess(flows.recounted(coming(counts), delays)),
    )


def is_within(hour: Count, episode: Episode, flows: Flows) -> bool:
    """Whether an hour overlaps an episode in time and space, whichever sector is open there."""
    blocks = flows.entries.airspace.catalogue or {}
    return hour.period.overlaps(episode.period) and bool(
        blocks[hour.sector] & blocks.get(episode.sector, set())
    )


def hours_to_clear(episode: Episode, flows: Flows, now: float) -> list[Count]:
    """The hours to come. Those outside the episode may keep their overload, but must not get worse."""
    return [
        hour
        if hour.sector == episode.sector and hour.period.overlaps(episode.period)
        else replace(hour, allowed=max(hour.allowed, hour.entries))
        for hour in flows.hours
        if hour.period.end > now
    ]


def _sector_hours(schedule: Schedule) -> float:
    return sum(len(each.sectors) * each.window.hours for each in schedule)
