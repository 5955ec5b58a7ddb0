"""A centre's day as a choice. Certain traffic has the model's ranks, and a forecast has prices."""

from collections.abc import Sequence

import numpy as np

from sectord.airspace.orders import Order
from sectord.airspace.schedule import Schedule, Sectors
from sectord.arrays import Bools, Floats
from sectord.centre.chances import Timing
from sectord.centre.counts import Entries
from sectord.planning.inputs import PlanInput
from sectord.settings import Settings
from sectord.settings.model import LimitSettings
from sectord.solver.choice.problem import Choice, Counting, Rank
from sectord.windows import HOUR, MINUTE, Window

_OUTCOMES = 100
_PER_PRICE = 300
"""An entry in one outcome and one of an hour's three counts then costs `weights.excess`."""


def choice_of(
    given: PlanInput, entries: Entries, past: Schedule, published: Schedule, timing: Timing | None
) -> Choice:
    """Its windows are those of the past, and then those to plan. The budget is for the latter alone."""
    airspace, rules, names = entries.airspace, entries.rules, entries.rules.sectors
    places = {name: place for place, name in enumerate(names)}

    def numbers(sectors: Sectors) -> list[int]:
        return [places[name] for name in airspace.declared(sectors)]

    windows = [*(each.window for each in past), *given.windows]
    orders = [given.order(window) for window in windows]
    fixed = [*(each.sectors for each in past), *(order.locked for order in orders[len(past) :])]
    known = {number: numbers(sectors) for number, sectors in enumerate(fixed) if sectors is not None}
    counts = [
        (0, len(names)) if n in known else _counts(entries, w, given.settings.limits)
        for n, w in enumerate(windows)
    ]
    edges = np.array([*(window.start for window in windows), windows[-1].end])
    crowding = np.column_stack(
        [entries.traffic[n].crowding(edges, airspace.capacities[n].occupancy) for n in names]
    )
    is_spared = np.array([np.isin(np.arange(len(names)), numbers(order.spared or {})) for order in orders])
    countings = _countings(entries, windows, edges, timing)
    outcomes, blocks = len(countings[0].entries), np.arange(len(airspace.blocks))
    configurations = [np.isin(names, own) for own in rules.configurations.values()]
    spent = sum(len(known[number]) * each.window.seconds for number, each in enumerate(past))
    return Choice(
        edges=edges,
        members=np.array([np.isin(blocks, [*(airspace.catalogue or {})[name]]) for name in names]),
        offered=np.ones(crowding.shape, bool),
        fewest=np.array([fewest for fewest, _ in counts]),
        most=np.array([most for _, most in counts]),
        ranks=(
            _ranks(edges, crowding, is_spared)
            if timing is None
            else [_prices(edges, crowding, is_spared, rules.excess(1) / outcomes, given.settings)]
        ),
        configurations=np.array([*{each.tobytes(): each for each in configurations}.values()])
        if configurations
        else None,
        countings=countings,
        given=known,
        published={n: numbers(old.sectors) for n, w in enumerate(windows) if (old := published.of(w))},
        passed=next((number for number in range(len(windows)) if number not in known), len(windows)),
        min_configuration_seconds=rules.min_configuration_minutes * MINUTE,
        min_sector_seconds=rules.min_sector_minutes * MINUTE,
        budget_seconds=None if given.budget is None else given.budget * HOUR + spent,
        late={number: order.since for number, order in enumerate(orders) if order.since},
    )


def _ranks(edges: Floats, crowding: Floats, is_spared: Bools) -> list[Rank]:
    """Excess, crowding, sector-hours and changes. Of equal schemes, the one with the fewest revisions."""
    nothing, seconds = np.zeros(crowding.shape, np.int64), np.rint(np.diff(edges)).astype(np.int64).clip(1)
    return [
        Rank(nothing, excess=1),
        Rank(np.rint(crowding).astype(np.int64) - is_spared),
        Rank(nothing + (seconds // np.gcd.reduce(seconds))[:, None]),
        Rank(nothing, change=1),
        Rank(nothing, revision=1),
    ]


def _prices(edges: Floats, crowding: Floats, is_spared: Bools, excess: float, settings: Settings) -> Rank:
    """Some outcome nearly always has a little excess. As a rank of its own, that would fill every position.

    `excess` is the expected excess of one entry too many, in one count and outcome.
    """
    weights, hours = settings.weights, np.diff(edges)[:, None] / HOUR
    staffing = weights.sector_hour * hours * np.where(is_spared, -1, 1)
    return Rank(
        np.rint(_PER_PRICE * (staffing + weights.crowded_minute * crowding / MINUTE)).astype(np.int64),
        excess=max(round(_PER_PRICE * weights.excess * excess), 1),
        change=round(_PER_PRICE * (weights.change + weights.opening)),
        revision=round(_PER_PRICE * settings.planner.redraw_gain),
    )


def _counts(entries: Entries, window: Window, limits: LimitSettings) -> tuple[int, int]:
    """The fewest and the most sectors. A pin above the positions leaves no count, and so clashes."""
    positions, order = entries.positions(window), entries.order(window)
    if order.pinned is not None:
        return order.pinned, min(order.pinned, positions or order.pinned)
    return Order(positions, spared=order.spared if order.is_doubted else None).counts_within(
        limits.min_sectors, limits.max_sectors
    )


def _countings(
    entries: Entries, windows: Sequence[Window], edges: Floats, timing: Timing | None
) -> list[Counting]:
    names, periods = entries.rules.sectors, entries.rules.periods(Window(edges[0], edges[-1]))
    moments = np.union1d(edges, [(period.start, period.end) for period in periods])
    worlds = timing and Timing(timing.seconds[:_OUTCOMES], timing.copies[:_OUTCOMES])
    between = [
        worlds.entries(traffic, moments) if worlds else traffic.entries(moments)[None]
        for traffic in map(entries.traffic.__getitem__, names)
    ]
    so_far = np.pad(np.stack(between, axis=2, dtype=np.float32), ((0, 0), (1, 0), (0, 0))).cumsum(axis=1)
    capacities = np.array([[entries.capacity(name, window) for name in names] for window in windows])
    countings = []
    for period in periods:
        first = max(int(np.searchsorted(edges, period.start, "right")) - 1, 0)
        own = edges[first : np.searchsorted(edges, period.end) + 1].clip(period.start, period.end)
        rates = capacities[first : first + len(own) - 1].copy()
        for row, window in zip(rates, windows[first:], strict=False):
            if entries.order(window).capacities:  # It may begin or end within the window.
                row[:] = [entries.capacity(name, window, period) for name in names]
        allowed = rates * np.diff(own)[:, None] / HOUR
        countings.append(Counting(first, np.diff(so_far[:, np.searchsorted(moments, own)], axis=1), allowed))
    return countings
