"""A sector's figures in one window, counted on the sample. They do not depend on the other sectors."""

from sectord.arrays import Ints, Record
from sectord.bits import Bits, add_words, count_bits, shift_down
from sectord.compiling import compiled_in_place, compiled_inline
from sectord.objective.prices import crowding_of, overload_of, price_of_risk
from sectord.objective.sample import RING, Sample


@compiled_in_place
def tally(
    sample: Sample, window: int, terms: Record, inside: Bits, scratch: Ints
) -> tuple[float, float, float, float]:
    """The workload, strain, overload and price of the sector that holds these of the window's points.

    `scratch` has three places more than the window has steps, and is all zero before and after.
    """
    section = sample.sections[window]
    facts = sample.facts[section.first : section.end]
    tracks = section.marks - section.first
    present = crossings = handoffs = violations = last = carry = 0
    for word in range(tracks):
        fact = facts[word]
        here = inside[word] & fact.real
        if here | carry or last < 0:
            before = shift_down(here, last, 63)
            entries, exits = here & ~before, before & ~here
            present += count_bits(here & fact.timed)
            crossings += count_bits((entries | exits) & fact.during)
            handoffs += count_bits(entries & fact.inner)
            # Find re-entries by addition. A passage is a run of ones in `real`, so adding an exit bit carries
            # through the rest of that passage and clears it. An entry on a cleared bit is a re-entry.
            left = exits & fact.real
            total = add_words(add_words(fact.real, left), carry)
            carry = shift_down(0, left | (fact.real & ~total), 63)
            judged = entries & fact.judged
            following = inside[word + 1] & facts[word + 1].real if word + 1 < tracks else 0
            violations += count_bits(judged & ~total) + count_bits(
                judged & ~_lasting(here, following, section.short)
            )
            violations += count_bits((entries | exits) & fact.brief)
        last = here
    workload = (
        present * section.seconds * terms.monitoring + crossings * terms.coordination
    ) / section.outcomes
    price = (handoffs * terms.handoff + violations * terms.violation) / section.outcomes
    for word in range(tracks, len(facts), RING + 1):
        held, near = inside[word] & facts[word].real, 0
        for ring in range(word + 1, word + RING + 1):
            near |= facts[ring].real & ~inside[ring]
        workload += count_bits(held) * facts[word].work
        price += count_bits(held & near) * facts[word].price
    strain = workload
    for layer in range(section.layers):
        strain += _added_strain(sample, section, terms, inside, layer)
    overload = overload_of(strain, terms) + _crowding(sample, section, terms, inside, scratch)
    return workload, strain, overload, price + price_of_risk(workload, strain, terms)


@compiled_inline
def _added_strain(sample: Sample, section: Record, terms: Record, inside: Bits, layer: int) -> float:
    """The extra strain under lowered capacity. An exit counts at the share of the last point inside."""
    added, last, last_lowered = 0.0, 0, 0
    for word in range(section.first, section.marks):
        fact, lowered = sample.facts[word], sample.lowered[word, layer]
        here = inside[word - section.first] & fact.real
        if here or last < 0:
            before = shift_down(here, last, 63)
            exits = before & ~here & shift_down(lowered.points, last_lowered, 63)
            crossings = count_bits((here & ~before & lowered.points | exits) & fact.during)
            present = count_bits(here & lowered.points & fact.timed)
            work = present * section.seconds * terms.monitoring + crossings * terms.coordination
            added += work * lowered.surcharge / section.outcomes
        last, last_lowered = here, lowered.points
    for word in range(section.marks, section.end, RING + 1):
        fact, lowered = sample.facts[word], sample.lowered[word, layer]
        added += (
            count_bits(inside[word - section.first] & fact.real & lowered.points)
            * fact.work
            * lowered.surcharge
        )
    return added


@compiled_inline
def _lasting(here: int, following: int, points: int) -> int:
    """The points that are followed by at least `points` more of the same visit."""
    span = 1
    while span <= points:
        places = min(span, points + 1 - span)
        here &= shift_down(following, here, places)
        following &= shift_down(0, following, places)
        span += places
    return here


@compiled_inline
def _crowding(sample: Sample, section: Record, terms: Record, inside: Bits, arrivals: Ints) -> float:
    """On the forecast itself. An aircraft counts until the step after its last, so no peak is missed."""
    last = 0
    for word in range(section.first, section.forecast_end):
        here = inside[word - section.first] & sample.facts[word].real
        crossings = here ^ shift_down(here, last, 63)
        while crossings:
            below = ~crossings & add_words(crossings, -1)
            place = count_bits(below)
            enters = here >> place & 1
            arrivals[sample.steps[word, place] + 1 - enters] += 2 * enters - 1
            crossings &= add_words(crossings, -1)
        last = here
    aircraft, peak, too_many = arrivals[0], 0, 0
    for step in range(1, section.steps + 1):
        aircraft += arrivals[step]
        peak, too_many = max(peak, aircraft), too_many + max(aircraft - terms.occupancy, 0)
    for step in range(section.steps + 3):
        arrivals[step] = 0
    return crowding_of(peak, too_many / section.steps, terms)
