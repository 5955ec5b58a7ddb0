"""The score that is to be expected of a configuration."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from sectord.airspace.schedule import Configuration
from sectord.airspace.volumes import Airspace
from sectord.forecast.outlook import Outlook
from sectord.forecast.worlds import chance_of, peak_occupancy
from sectord.settings import Settings
from sectord.workload.figures import WindowScore
from sectord.workload.loads import imbalance_of, workload_parts
from sectord.workload.prisms import assign, prisms_of
from sectord.workload.score import score_window
from sectord.workload.strain import added_strain, with_strain
from sectord.workload.visits import Visits, visits_among


def expected_score(
    outlook: Outlook, airspace: Airspace, configuration: Configuration, settings: Settings
) -> WindowScore:
    """Its loads are the means over the outcomes. Its other figures are the forecast's own."""
    spread, window, lowerings = outlook.spread, outlook.window, outlook.lowerings
    score = score_window(outlook.demand, airspace, configuration, settings, () if spread else lowerings)
    if spread is None:
        return score
    names, prisms = tuple(configuration.sectors), prisms_of(configuration.sectors.values())
    parts, added, conflicts, handoffs = np.zeros((3, len(names))), np.zeros(len(names)), 0.0, 0.0
    visited = [visits_among(outcome.demand.passages, names, prisms) for outcome in outlook.outcomes]
    for outcome, visits in zip(outlook.outcomes, visited, strict=True):
        places = outcome.demand.conflicts
        sectors = assign(prisms, places.longitude, places.latitude, places.level)
        parts += workload_parts(visits, sectors, window, settings.workload, outcome.conflict_chances)
        added += added_strain(
            outcome.demand, visits, sectors, window, lowerings, airspace, settings.workload,
            outcome.conflict_chances,
        )  # fmt: skip
        conflicts += outcome.conflict_chances.sum()
        handoffs += np.count_nonzero(visits.handed_over & visits.begin_in(window))
    count = len(outlook.outcomes)
    parts, conflicts, handoffs = parts / count, conflicts / count, handoffs / count
    loads = parts.sum(axis=0) / window.seconds
    undivided = parts.sum() - 2 * settings.workload.coordination_seconds * handoffs
    expected = {
        name: replace(
            sector,
            demand=load * window.seconds,
            monitoring=monitoring,
            coordination=coordination,
            conflict=conflict,
            load=load,
            crowding_chance=crowding,
        )
        for (name, sector), (monitoring, coordination, conflict), load, crowding in zip(
            score.sectors.items(),
            parts.T.tolist(),
            loads.tolist(),
            _crowding_chances(outlook, visited, settings.limits.occupancy),
            strict=True,
        )
    }
    score = with_strain(replace(score, sectors=expected), added / count, lowerings, settings.limits.load)
    return replace(
        score,
        sectors={
            name: replace(sector, overload_chance=spread.chance(sector.load, sector.share))
            for name, sector in score.sectors.items()
        },
        conflicts=round(conflicts),
        floor=max(1, math.ceil(undivided / (settings.limits.load * window.seconds))),
        imbalance=imbalance_of(loads),
    )


def _crowding_chances(outlook: Outlook, visited: Sequence[Visits], limit: int) -> Iterator[float]:
    """Each sector's chance of too many aircraft at once. `visited` has the visits of each outcome."""
    assert outlook.mixture is not None
    outcome = np.repeat(np.arange(len(visited)), [len(visits) for visits in visited])
    pairs = zip(outlook.outcomes, visited, strict=True)
    flight = np.concatenate([each.demand.passages.flight[visits.passage] for each, visits in pairs])
    sector, enter, leave = (
        np.concatenate([getattr(visits, column) for visits in visited])
        for column in ("sector", "enter", "leave")
    )
    for number in range(len(visited[0].names)):
        own = sector == number
        weights = outlook.mixture.weights(outcome[own], flight[own])
        yield chance_of(peak_occupancy(enter[None, own], leave[None, own], weights, outlook.window) > limit)
