"""What a configuration's true score costs, and which ranks of the model it misses."""

import math

import numpy as np

from sectord.graph.ranks import CROWDING_SECONDS, excess, price_of_misses, terms_of
from sectord.settings import Settings
from sectord.workload.figures import WindowScore


def price_of_score(score: WindowScore, settings: Settings) -> float:
    """Without open sectors and change. A fault has no price: it is never published."""
    if score.faults:
        return math.inf
    terms = terms_of(settings, score.window)
    return (
        price_of_misses(*excess_of(score, settings))
        + settings.weights.handoff * score.handoffs
        + terms.violation * len(score.violations)
        + terms.narrow * score.narrow
        + terms.volume * (score.volumes - len(score.sectors))
        + terms.corner * score.corners
    )


def excess_of(score: WindowScore, settings: Settings) -> tuple[float, float]:
    """The seconds by which a score misses the rank of load and occupancy, and that of balance."""
    sectors = score.sectors.values()
    workloads = np.array([sector.workload for sector in sectors])
    overload, imbalance = excess(workloads, terms_of(settings, score.window))
    too_many = sum(max(sector.occupancy - settings.limits.occupancy, 0) for sector in sectors)
    return overload + CROWDING_SECONDS * too_many, imbalance
