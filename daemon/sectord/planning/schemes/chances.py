"""The chances that an opening scheme's sectors pass their declared limits, once the forecast is flown."""

from collections import defaultdict
from dataclasses import dataclass, replace

import numpy as np

from sectord.airspace.schedule import Schedule
from sectord.arrays import Bools, Floats
from sectord.forecast.uncertainty import Uncertainty, first_entries
from sectord.forecast.worlds import Counts, Worlds, chance_of, peak_occupancy
from sectord.planning.schemes.score import Counted, Situation
from sectord.traffic.flights import Traffic
from sectord.windows import Window
from sectord.workload.demand import Passages
from sectord.workload.figures import Count, ScheduleScore, SectorScore


@dataclass(frozen=True, eq=False)
class Timing:
    """When each flight comes in each world, and whether. It keeps to its blocks."""

    seconds: Floats
    copies: Counts

    @classmethod
    def of(cls, traffic: Traffic, passages: Passages, uncertainty: Uncertainty, seed: int) -> "Timing":
        enters = first_entries(traffic, passages)
        errors = uncertainty.errors(enters)
        worlds = Worlds.draw(traffic.ids, enters, errors, seed)
        return cls(errors.seconds_late(worlds.draws), worlds.copies)


def with_chances(
    score: ScheduleScore, situation: Situation, whole: Schedule, timing: Timing
) -> ScheduleScore:
    """`whole` is the scored schedule, with what leads up to it."""
    counted = situation.count(whole)
    over = _over_capacity(counted, situation, timing)

    def judge(name: str, window: Window, sector: SectorScore) -> SectorScore:
        if sector.declared is None:
            return sector
        limit = sector.declared.occupancy
        return replace(
            sector,
            overload_chance=chance_of(np.any([over[count] for count, _ in counted[window, name]], axis=0)),
            crowding_chance=None if limit is None else _crowding(situation, name, window, limit, timing),
        )

    windows = (
        replace(own, sectors={name: judge(name, own.window, sector) for name, sector in own.sectors.items()})
        for own in score.windows
    )
    return replace(score, windows=tuple(windows))


def _over_capacity(counted: Counted, situation: Situation, timing: Timing) -> dict[Count, Bools]:
    """In which worlds each count is."""
    open_parts: dict[str, dict[Count, list[Window]]] = defaultdict(lambda: defaultdict(list))
    for (window, sector), counts in counted.items():
        for count, _ in counts:
            open_parts[sector][count].append(window.within(count.period))
    over = {}
    for sector, parts_of in open_parts.items():
        traffic = situation.traffic[sector]
        edges = np.unique([(part.start, part.end) for parts in parts_of.values() for part in parts])
        slot = np.searchsorted(edges, traffic.entry_times + timing.seconds[:, traffic.entrants], "right")
        entries = np.zeros((len(slot), len(edges) + 1))
        np.add.at(entries, (np.arange(len(slot))[:, None], slot), timing.copies[:, traffic.entrants])
        before = dict(zip(edges.tolist(), entries.cumsum(axis=1).T, strict=False))
        for count, parts in parts_of.items():
            over[count] = np.sum([before[p.end] - before[p.start] for p in parts], axis=0) > count.allowed
    return over


def _crowding(situation: Situation, sector: str, window: Window, limit: int, timing: Timing) -> float:
    flight, enter, leave = situation.traffic[sector].stays
    seconds = timing.seconds[:, flight]
    near = (leave + seconds.max(axis=0) > window.start) & (enter + seconds.min(axis=0) < window.end)
    times = enter[near] + seconds[:, near], leave[near] + seconds[:, near]
    return chance_of(peak_occupancy(*times, timing.copies[:, flight[near]], window) > limit)
