"""A centre's day as the numbers that the proof takes."""

from collections.abc import Sequence

import numpy as np

from sectord.airspace.schedule import Schedule, Sectors
from sectord.arrays import Floats
from sectord.planning.orders import Order
from sectord.planning.schemes.score import Situation
from sectord.settings.model import LimitSettings
from sectord.solver.schemes.problem import Period, SchemeProblem
from sectord.windows import HOUR, MINUTE, Window


def pose(
    situation: Situation,
    past: Schedule,
    windows: Sequence[Window],
    published: Schedule,
    limits: LimitSettings,
    budget: float | None,
) -> SchemeProblem:
    """Its windows are those of the past and then these. The budget, in sector-hours, is for these alone."""
    terms, names = situation.terms, list(situation.terms.sectors)

    def numbers(sectors: Sectors) -> list[int]:
        return [names.index(name) for name in situation.airspace.declared(sectors)]

    spans = [*(each.window for each in past), *windows]
    orders = [situation.order(window) for window in spans]
    fixed = [*(each.sectors for each in past), *(order.locked for order in orders[len(past) :])]
    given = {number: numbers(sectors) for number, sectors in enumerate(fixed) if sectors is not None}
    fewest, most = np.array(
        [(0, len(names)) if n in given else _counts(situation, w, limits) for n, w in enumerate(spans)]
    ).T
    edges = np.array([*(window.start for window in spans), spans[-1].end])
    crowding = np.column_stack(
        [situation.traffic[name].crowding(edges, sector.occupancy) for name, sector in terms.sectors.items()]
    )
    for number, order in enumerate(orders):
        crowding[number, numbers(order.spared or {})] -= 1  # This outranks the sector-hours.
    blocks = np.arange(len(situation.airspace.blocks))
    configurations = {tuple(sorted(map(names.index, own))): None for own in terms.configurations.values()}
    spent = sum(len(given[number]) * each.window.seconds for number, each in enumerate(past))
    return SchemeProblem(
        edges=edges,
        members=np.array([np.isin(blocks, sector.blocks) for sector in terms.sectors.values()]),
        configurations=list(configurations) or None,
        fewest=fewest,
        most=most,
        periods=_periods(situation, spans, edges),
        crowding=crowding,
        given=given,
        passed=next((number for number in range(len(spans)) if number not in given), len(spans)),
        min_configuration_seconds=terms.min_configuration_minutes * MINUTE,
        min_sector_seconds=terms.min_sector_minutes * MINUTE,
        budget_seconds=None if budget is None else budget * HOUR + spent,
        published={n: numbers(old.sectors) for n, w in enumerate(spans) if (old := published.of(w))},
        late={number: order.since for number, order in enumerate(orders) if order.since},
    )


def _counts(situation: Situation, window: Window, limits: LimitSettings) -> tuple[int, int]:
    """The fewest and the most sectors. A pin above the positions leaves no count, and so clashes."""
    positions, pinned = situation.positions(window), situation.order(window).pinned
    if pinned is not None:
        return pinned, min(pinned, positions or pinned)
    return Order(positions).counts_within(limits.min_sectors, limits.max_sectors)


def _periods(situation: Situation, spans: Sequence[Window], edges: Floats) -> list[Period]:
    names, periods = list(situation.terms.sectors), []
    capacities = np.array([[situation.capacity(name, window) for name in names] for window in spans])
    for period in situation.terms.periods(Window(spans[0].start, spans[-1].end)):
        first = max(int(np.searchsorted(edges, period.start, "right")) - 1, 0)
        own = edges[first : np.searchsorted(edges, period.end) + 1].clip(period.start, period.end)
        entries = np.column_stack([situation.traffic[name].entries(own) for name in names])
        allowed = capacities[first : first + len(entries)] * np.diff(own)[:, None] / HOUR
        periods.append(Period(first, entries, allowed))
    return periods
