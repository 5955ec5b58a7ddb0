"""The score that is to be expected of a configuration."""

import math
from dataclasses import replace

import numpy as np

from sectord.airspace.schedule import Configuration
from sectord.airspace.volumes import Airspace
from sectord.forecast.outlook import Outlook
from sectord.settings import Settings
from sectord.workload.figures import WindowScore
from sectord.workload.loads import imbalance_of, workload_parts
from sectord.workload.prisms import assign, prisms_of
from sectord.workload.score import score_window
from sectord.workload.visits import visits_among


def expected_score(
    outlook: Outlook, airspace: Airspace, configuration: Configuration, settings: Settings
) -> WindowScore:
    """Its loads are the means over the outcomes. Its other figures are the forecast's own."""
    score, spread, window = (
        score_window(outlook.demand, airspace, configuration, settings),
        outlook.spread,
        outlook.window,
    )
    if spread is None:
        return score
    names, prisms = tuple(configuration.sectors), prisms_of(configuration.sectors.values())
    parts, conflicts, handoffs = np.zeros((3, len(names))), 0.0, 0.0
    for outcome in outlook.outcomes:
        visits, places = visits_among(outcome.demand.passages, names, prisms), outcome.demand.conflicts
        sectors = assign(prisms, places.longitude, places.latitude, places.level)
        parts += workload_parts(visits, sectors, window, settings.workload, outcome.conflict_chances)
        conflicts += outcome.conflict_chances.sum()
        handoffs += np.count_nonzero(visits.handed_over & visits.begin_in(window))
    count = len(outlook.outcomes)
    parts, conflicts, handoffs = parts / count, conflicts / count, handoffs / count
    loads = parts.sum(axis=0) / window.seconds
    undivided = parts.sum() - 2 * settings.workload.coordination_seconds * handoffs
    expected = {
        name: replace(
            sector,
            monitoring=monitoring,
            coordination=coordination,
            conflict=conflict,
            load=load,
            overload_chance=spread.chance(load),
        )
        for (name, sector), (monitoring, coordination, conflict), load in zip(
            score.sectors.items(), parts.T.tolist(), loads.tolist(), strict=True
        )
    }
    return replace(
        score,
        sectors=expected,
        conflicts=round(conflicts),
        floor=max(1, math.ceil(undivided / (settings.limits.load * window.seconds))),
        overloaded=int((loads > settings.limits.load).sum()),
        imbalance=imbalance_of(loads),
    )
