"""The quick choice of each case's sectors, by which annealing judges a draft.

A region is open itself, or is halved by one of its cuts. Its best sequence of these, from case to case, is a
shortest path. The halves come first, and keep the sequences that are best for them.
"""

import numpy as np

from sectord.arrays import Bools, Floats, Ints
from sectord.bits import WORD, count_bits
from sectord.compiling import compiled, compiled_inline

REGION, LOW, HIGH = range(3)
"""The columns of a halving."""
_ONE_STEP = 3
"""A split or a merge opens and closes so many sectors."""


@compiled
def choose_sectors(
    prices: Floats, halvings: Ints, follows: Bools, opening: float, tangle: float
) -> tuple[float, Bools]:
    """The price of all cases, and by region and case whether it is open.

    `prices` is by region and case, and infinite for one that is no sector. Halves come before their region,
    both there and in `halvings`, and the whole airspace is last. `tangle` is the price of each sector that
    opens or closes in a change, beyond those of one split or merge.
    """
    regions, cases = prices.shape
    least, opened = prices.copy(), np.empty((regions, cases), np.int64)
    taken = np.full((regions, cases), -1)
    ways = len(halvings) + 1
    own, sets = np.empty((ways, cases)), np.empty((ways, cases), np.int64)
    sums, before = np.empty((2, ways)), np.empty((ways, cases), np.int64)
    first, total = 0, 0.0
    for region in range(regions):
        count = 1
        for case in range(cases):
            # Regions that share a bit lie far apart, and so seldom hide an opening.
            own[0, case], sets[0, case] = prices[region, case], 1 << region % WORD
        while first + count <= len(halvings) and halvings[first + count - 1, REGION] == region:
            low, high = halvings[first + count - 1, LOW], halvings[first + count - 1, HIGH]
            for case in range(cases):
                own[count, case] = least[low, case] + least[high, case]
                sets[count, case] = opened[low, case] | opened[high, case]
            count += 1
        way = 0
        if count > 1 or region == regions - 1:
            way, total = _shortest_path(own[:count], sets, follows, opening, tangle, sums, before)
        for case in range(cases - 1, -1, -1):
            least[region, case], opened[region, case] = own[way, case], sets[way, case]
            taken[region, case] = first + way - 1 if way else -1
            way = before[way, case] if count > 1 else 0
        first += count - 1
    is_open = np.zeros((regions, cases), np.bool_)
    for region in range(regions - 1, -1, -1):
        for case in range(cases):
            is_reached, halving = is_open[region, case] or region == regions - 1, taken[region, case]
            is_open[region, case] = is_reached and halving < 0
            if is_reached and halving >= 0:
                is_open[halvings[halving, LOW], case] = is_open[halvings[halving, HIGH], case] = True
    return total, is_open


@compiled_inline
def _shortest_path(
    prices: Floats, sets: Ints, follows: Bools, opening: float, tangle: float, sums: Floats, before: Ints
) -> tuple[int, float]:
    """Its last way, and its price. `before` gets the way from which each is best reached."""
    ways, cases = prices.shape
    for way in range(ways):
        sums[1, way] = 0.0
    for case in range(cases):
        now, then = case & 1, ~case & 1
        for way in range(ways):
            best, source = np.inf, 0
            for last in range(ways):
                price = sums[then, last]
                if follows[case]:
                    old, new = sets[last, case - 1], sets[way, case]
                    price += opening * count_bits(new & ~old) + tangle * max(
                        count_bits(new ^ old) - _ONE_STEP, 0
                    )
                if price < best:
                    best, source = price, last
            sums[now, way], before[way, case] = best + prices[way, case], source
    end, source = ~cases & 1, 0
    for way in range(ways):
        source = way if sums[end, way] < sums[end, source] else source
    return source, sums[end, source]
