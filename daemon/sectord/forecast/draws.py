"""Random numbers that belong to a flight, so that no other flight's coming or going changes them."""

from collections.abc import Sequence
from hashlib import shake_128

import numpy as np

from sectord.arrays import Floats


def draws_for(names: Sequence[str], seed: object, count: int) -> Floats:
    """A row of numbers between 0 and 1 for each name."""
    digests = b"".join(shake_128(f"{seed} {name}".encode()).digest(4 * count) for name in names)
    return np.asarray((np.frombuffer(digests, "<u4").reshape(len(names), count) + 0.5) / 2**32)


def stratified_draws(flight_ids: Sequence[str], seed: int, kinds: int, outcomes: int) -> Floats:
    """Numbers between 0 and 1, by kind, outcome and flight.

    Over the outcomes a flight has one in each of as many equal strata, in an order of its own. A few
    outcomes then tell the mean as well as many independent ones would.
    """
    numbers = draws_for(flight_ids, seed, 2 * kinds * outcomes)
    order, within = numbers.reshape(len(flight_ids), 2, kinds, outcomes).transpose(1, 2, 3, 0)
    return np.asarray((order.argsort(axis=1) + within) / outcomes)
