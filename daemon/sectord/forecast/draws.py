"""Random numbers that belong to a flight, so that no other flight's coming or going changes them."""

from collections.abc import Sequence
from hashlib import shake_128

import numpy as np

from sectord.arrays import Floats


def stratified_draws(flight_ids: Sequence[str], seed: int, kinds: int, outcomes: int) -> Floats:
    """Numbers between 0 and 1, by kind, outcome and flight.

    Over the outcomes a flight has one in each of as many equal strata, in an order of its own. A few
    outcomes then tell the mean as well as many independent ones would.
    """
    size = 2 * kinds * outcomes
    digests = b"".join(shake_128(f"{seed} {name}".encode()).digest(4 * size) for name in flight_ids)
    numbers = (np.frombuffer(digests, "<u4") + 0.5) / 2**32
    order, within = numbers.reshape(len(flight_ids), 2, kinds, outcomes).transpose(1, 2, 3, 0)
    return np.asarray((order.argsort(axis=1) + within) / outcomes)
