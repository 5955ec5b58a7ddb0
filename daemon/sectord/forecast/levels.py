"""Which way a flight's forecast level is likely to be wrong.

Wrong levels spread a forecast over more levels than its flights will use. If each were as likely to fly
higher as lower, the outcomes would be spread twice, and the busiest levels would look far too quiet.
"""

import numpy as np

from sectord.arrays import Floats
from sectord.forecast.uncertainty import LEVEL_ERROR
from sectord.workload.demand import Passages

_RARE = 0.05
"""Below this share of wrong levels, the correction is too small to matter. Skipping it keeps a flight's
outcomes independent of the other flights."""
_ROUNDS = 20
"""The estimate has settled by then."""
_STEP = LEVEL_ERROR / 2
"""From one cruise level to the next."""


def level_chances(passages: Passages, wrong: Floats) -> tuple[Floats, Floats]:
    """Each flight's chances to fly lower and higher than forecast, given the share of such flights.

    Expectation maximization finds how many flights really use each level, and Bayes' rule does the rest.
    """
    of_point = np.repeat(passages.flight, np.diff(passages.offsets))
    flights, number, points = np.unique(of_point, return_inverse=True, return_counts=True)
    steps = np.rint(np.bincount(number, passages.level) / points / _STEP)
    levels, index = np.unique(steps + np.array([[-2], [0], [2]]), return_inverse=True)
    index = index.reshape(3, -1)
    even = np.array([wrong / 2, 1 - wrong, wrong / 2])
    chances = even[:, flights]
    for _ in range(_ROUNDS):
        chances = even[:, flights] * np.bincount(index.ravel(), chances.ravel(), len(levels))[index]
        chances /= chances.sum(axis=0)
    even[:, flights] = np.where(wrong[flights] < _RARE, even[:, flights], chances.round(6))
    return even[0], even[2]
