"""The chances that an opening scheme's sectors pass their declared limits, once the forecast is flown."""

from collections import defaultdict
from dataclasses import dataclass, replace

import numpy as np

from sectord.airspace.schedule import Schedule
from sectord.arrays import Bools, Floats
from sectord.centre.counts import Counted, Entries
from sectord.forecast.uncertainty import Uncertainty, first_entries
from sectord.forecast.worlds import Multiples, Worlds, chance_of, peak_occupancy
from sectord.traffic.flights import Traffic
from sectord.windows import Window
from sectord.workload.demand import Passages
from sectord.workload.entries import SectorTraffic
from sectord.workload.figures import Count, ScheduleScore, SectorScore


@dataclass(frozen=True, eq=False)
class Timing:
    """When each flight arrives in each random world, and whether it flies. Its blocks stay the same."""

    seconds: Floats
    copies: Multiples

    @classmethod
    def of(cls, traffic: Traffic, passages: Passages, uncertainty: Uncertainty, seed: int) -> "Timing":
        enters = first_entries(traffic, passages)
        errors = uncertainty.errors(enters)
        worlds = Worlds.draw(traffic.ids, enters, errors, seed)
        return cls(errors.seconds_late(worlds.draws), worlds.copies)

    def entries(self, traffic: SectorTraffic, edges: Floats) -> Floats:
        """By world, how many enter a sector between each two moments."""
        slot = np.searchsorted(edges, traffic.entry_times + self.seconds[:, traffic.entrants], "right")
        slot += np.arange(len(slot))[:, None] * (len(edges) + 1)
        counts = np.bincount(
            slot.ravel(), self.copies[:, traffic.entrants].ravel(), len(slot) * (len(edges) + 1)
        )
        return counts.reshape(len(slot), -1)[:, 1:-1].astype(float)


def with_chances(score: ScheduleScore, entries: Entries, whole: Schedule, timing: Timing) -> ScheduleScore:
    """Add the chances to a score. `whole` is the scored schedule together with the windows before it."""
    counted = entries.count(whole)
    over = _over_capacity(counted, entries, timing)

    def judge(name: str, window: Window, sector: SectorScore) -> SectorScore:
        if sector.declared is None:
            return sector
        limit = sector.occupancy_limit
        return replace(
            sector,
            overload_chance=chance_of(np.any([over[count] for count, _ in counted[window, name]], axis=0)),
            crowding_chance=None if limit is None else _crowding(entries, name, window, limit, timing),
        )

    windows = (
        replace(own, sectors={name: judge(name, own.window, sector) for name, sector in own.sectors.items()})
        for own in score.windows
    )
    return replace(score, windows=tuple(windows))


def _over_capacity(counted: Counted, entries: Entries, timing: Timing) -> dict[Count, Bools]:
    """For each count, the worlds in which it is above capacity."""
    open_parts: dict[str, dict[Count, list[Window]]] = defaultdict(lambda: defaultdict(list))
    for (window, sector), counts in counted.items():
        for count, _ in counts:
            open_parts[sector][count].append(window.within(count.period))
    over = {}
    for sector, parts_of in open_parts.items():
        edges = np.unique([(part.start, part.end) for parts in parts_of.values() for part in parts])
        so_far = np.pad(timing.entries(entries.traffic[sector], edges), ((0, 0), (1, 0))).cumsum(axis=1)
        before = dict(zip(edges.tolist(), so_far.T, strict=True))
        for count, parts in parts_of.items():
            over[count] = np.sum([before[p.end] - before[p.start] for p in parts], axis=0) > count.allowed
    return over


def _crowding(entries: Entries, sector: str, window: Window, limit: int, timing: Timing) -> float:
    flight, enter, leave = entries.traffic[sector].stays
    seconds = timing.seconds[:, flight]
    near = (leave + seconds.max(axis=0) > window.start) & (enter + seconds.min(axis=0) < window.end)
    times = enter[near] + seconds[:, near], leave[near] + seconds[:, near]
    return chance_of(peak_occupancy(*times, timing.copies[:, flight[near]], window) > limit)
