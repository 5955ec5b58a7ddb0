"""The model's ranks and prices. Every step of the search and the final check use these definitions."""

import math

from sectord.arrays import Floats, Ints, Record, Records
from sectord.bits import WORD, Bits, count_bits
from sectord.compiling import compiled_in_place, compiled_inline

WORKLOAD, STRAIN, OVERLOAD, PRICE, LEEWAY = FIGURES = range(5)
"""The columns of a sector's figures. `LEEWAY` marks a shape of the repertoire, for which imbalance has a
price and is no miss."""

CROWDING_SECONDS = 60
"""An aircraft over the occupancy limit ranks like this much work over capacity."""
IMBALANCE_PRICE, OVERLOAD_PRICE, FAULT_PRICE = 1e5, 1e8, 1e12
"""Each is dearer than all that ranks below it."""
_HOPELESS_OVERLOAD = 1e5
"""Beyond this, an overload's price levels off at three times as much, and so stays under that of a fault."""
WORTH_A_SECTOR = 0.04
"""An overload counts this much more for each open sector, so a sector that hardly helps stays closed."""
_HEADROOM, _FULL_SECTOR = 0.1, 4.0
"""Closing a published sector is free if those that take over keep the first share of their capacity spare.
Below that the price rises, up to that of `_FULL_SECTOR` sectors for one with nothing spare."""


@compiled_inline
def overload_of(strain: float, terms: Record) -> float:
    """This grows faster than the excess, so an unavoidable overload is shared among sectors."""
    over: float = max(strain - terms.capacity, 0.0)
    return float(over * (1 + 4 * over / terms.capacity))


@compiled_inline
def crowding_of(peak: int, mean_excess: float, terms: Record) -> float:
    """The mean excess lets the search see small improvements, which the peak alone would hide."""
    return float(CROWDING_SECONDS * (max(peak - terms.occupancy, 0) + 10 * mean_excess))


@compiled_inline
def price_of_risk(workload: float, strain: float, terms: Record) -> float:
    variance = terms.dispersion * workload * (strain / workload) ** 2 if workload else 0.0
    return (
        float(terms.overload * math.erfc((terms.likely - strain) / math.sqrt(2 * variance)) / 2)
        if variance
        else 0.0
    )


@compiled_inline
def price_of_fullness(strain: float, terms: Record) -> float:
    """Of a sector that takes over from a published one that closes."""
    room = max(1 - strain / terms.capacity, 0.0)
    return float(_FULL_SECTOR * terms.sector * max(1 - room / _HEADROOM, 0.0))


@compiled_inline
def price_of_shape(
    faults: int, narrow: float, volumes: int, corners: int, makeshift: int, terms: Record
) -> float:
    """A `makeshift` was drawn for lowered capacity. It has a price once capacity is back."""
    return float(
        FAULT_PRICE * faults
        + terms.narrow * narrow
        + terms.volume * (volumes - 1)
        + terms.corner * corners
        + terms.makeshift * makeshift
    )


@compiled_in_place
def price_of_sectors(
    figures: Floats, sectors: Ints, terms: Record, published: Ints
) -> tuple[float, float, float]:
    """A configuration's overload, imbalance and price. `sectors` and `published` are rows of `figures`."""
    count = len(sectors)
    mean = overload = busy = imbalance = uneven = 0.0
    price = terms.sector * count + FAULT_PRICE * (max(terms.fewest - count, 0) + max(count - terms.most, 0))
    for sector in sectors:
        mean += figures[sector, WORKLOAD] / count
        busy += max(figures[sector, WORKLOAD] - terms.quiet, 0.0)
        overload += figures[sector, OVERLOAD]
        price += figures[sector, PRICE]
        if count < len(published) and not holds(published, sector):
            price += price_of_fullness(figures[sector, STRAIN], terms)
    if busy > 0:
        tolerance = terms.tolerance if count_openings(published, sectors) else terms.published_tolerance
        for sector in sectors:
            off = abs(figures[sector, WORKLOAD] - mean)
            if figures[sector, LEEWAY]:
                uneven += max(off / mean - terms.even, 0.0)
            else:
                imbalance += max(off - tolerance * mean, 0.0)
                uneven += max(min(off / mean, terms.tolerance) - terms.even, 0.0)
    return overload * (1 + WORTH_A_SECTOR * count), min(imbalance, busy), price + terms.imbalance * uneven


@compiled_inline
def ranked(overload: float, imbalance: float, price: float) -> float:
    """The ranks as one number."""
    if overload > _HOPELESS_OVERLOAD:
        overload = _HOPELESS_OVERLOAD * (3 - 2 * math.sqrt(_HOPELESS_OVERLOAD / overload))
    price += OVERLOAD_PRICE * (1 + overload / 100) if overload > 0 else 0.0
    return price + (IMBALANCE_PRICE * (1 + imbalance / 100) if imbalance > 0 else 0.0)


@compiled_inline
def relaxed(overload: float, imbalance: float, price: float, pressure: float) -> float:
    """As `ranked`, but a search can afford to pass a miss: a small one costs 10 or 20 at `pressure`
    1."""
    price += pressure * (15 + 0.3 * overload) if overload > 0 else 0.0
    return price + (pressure * (5 + 0.1 * imbalance) if imbalance > 0 else 0.0)


@compiled_inline
def holds(sectors: Ints, shape: int) -> bool:
    found = False
    for sector in sectors:
        found |= sector == shape
    return found


@compiled_in_place
def count_openings(before: Ints, sectors: Ints) -> int:
    openings = 0
    for sector in sectors:
        openings += not holds(before, sector)
    return openings


@compiled_in_place
def price_of_change(probes: Bits, before: Ints, sectors: Ints, terms: Record, scratch: Ints) -> float:
    """The price of changing from the window before. Each shape's row of `probes` marks those inside it."""
    openings = count_openings(before, sectors)
    if openings == 0:
        return 0.0
    moved, passed_over = _shares_moved(probes, before, sectors, scratch)
    return float(
        terms.change * (len(before) > 0)
        + terms.opening * openings
        + terms.moved * moved
        + terms.handed_back * passed_over
    )


@compiled_in_place
def price_of_revision(probes: Bits, published: Ints, sectors: Ints, terms: Record, scratch: Ints) -> float:
    if len(published) == 0 or count_openings(published, sectors) == 0:
        return 0.0
    if len(sectors) < len(published) and terms.is_forecast:
        # Revised traffic is free here, or a sector opened for a safety margin would never close.
        return float(terms.redraw)
    return float(terms.redraw + terms.revised * _shares_moved(probes, published, sectors, scratch)[0])


@compiled_in_place
def price_of_brief_sectors(counts: Ints, terms: Records) -> float:
    """For sectors that close again too soon. The youngest is taken to close first."""
    price = 0.0
    for window in range(1, len(counts)):
        fewest, later = counts[window], window + 1
        while later < len(counts) and terms[later].start < terms[window].matures:
            fewest, later = min(fewest, counts[later]), later + 1
        price += terms[window].brief * max(counts[window] - max(fewest, counts[window - 1]), 0)
    return price


@compiled_in_place
def _shares_moved(probes: Bits, before: Ints, sectors: Ints, most_kept: Ints) -> tuple[float, float]:
    """The share of traffic that comes under another name, and that which no split or merge explains."""
    for place in range(len(before)):
        most_kept[place] = -1 if holds(sectors, before[place]) else 0
    total = inherited = passed_on = 0
    for sector in sectors:
        if not holds(before, sector):
            most = 0
            for place in range(len(before)):
                if most_kept[place] >= 0:
                    shared = count_shared(probes, sector, before[place])
                    total, most, most_kept[place] = (
                        total + shared,
                        max(most, shared),
                        max(most_kept[place], shared),
                    )
            inherited += most
    for place in range(len(before)):
        passed_on += max(most_kept[place], 0)
    points = WORD * probes.shape[1]
    return (total - min(inherited, passed_on)) / points, (total - max(inherited, passed_on)) / points


@compiled_inline
def count_shared(probes: Bits, one: int, other: int) -> int:
    shared = 0
    for word in range(probes.shape[1]):
        shared += count_bits(probes[one, word] & probes[other, word])
    return shared
