"""Schemes that keep the rules, as paths through the states that a centre can be in.

A state is all that the future depends on: what is open, how long it must stay so, and what has been open in
the counts under way. Where the states are too many, only a window's most promising go on: a beam search.
"""

from typing import NamedTuple

import numpy as np

from sectord.arrays import Bools, Floats, Ints
from sectord.solver.choice.arcs import Arcs, Past
from sectord.solver.choice.plain import Ahead
from sectord.solver.choice.problem import Choice
from sectord.solver.cp_sat import Stop

_MOST_CELLS, _MOST_ARCS = 5 * 10**6, 2 * 10**7
"""Of one window's tables, and of the whole day. Each is some hundred megabytes."""
_DEAD_END = 1e30
"""Stands for an infinite cost ahead, which is only that of a guide."""


class Stage(NamedTuple):
    """One window: the arcs from the states before it to those after it, in order of their source."""

    source: Ints
    target: Ints
    option: Ints
    """Which of the window's usable configurations each opens."""
    excess: Ints
    is_change: Bools
    sources: int
    targets: int


class _States(NamedTuple):
    configuration: Ints
    held: Ints
    """The first window in which the configuration may change, and then each sector close; or 0 for any."""
    past: Past
    cost: Floats
    changed: Ints
    """Both of the cheapest path to it: its cost, and the window of its last change, if it has one."""


class Beam(NamedTuple):
    guide: Ahead
    """That of plain schemes. Each state can go on as one, so the narrowest beam finds the best of them."""
    width: int
    """The most arcs in a window."""


def find_stages(arcs: Arcs, beam: Beam | None, stop: Stop) -> list[Stage] | None:
    """With no beam, they have every path. None if those are too many, or if the search is stopped."""
    choice, sectors = arcs.choice, len(arcs.choice.members)
    before, one = np.zeros((1, sectors), bool), np.zeros(1, np.int64)
    states = _States(
        one - 1, np.zeros((1, 1 + sectors), np.int64), Past.of_steady(before, 0), np.zeros(1), one
    )
    stages, arcs_left = [], _MOST_ARCS
    for window in choice.windows:
        options, opened = np.flatnonzero(arcs.usable[window]), arcs.opened(window)
        if stop() or (not beam and len(states.cost) * len(options) > _MOST_CELLS):
            return None
        closed, by_sector = arcs.excess(window, states.past)
        excess = closed[:, None] + by_sector @ opened.T.astype(float)
        is_change = (states.configuration[:, None] != options) & (window > 0)
        cost = states.cost[:, None] + arcs.guiding(window, excess, is_change)
        closes_held = (states.held[:, 1:] > 0).astype(np.float32) @ (~opened.T).astype(np.float32) > 0
        is_taken = ~(is_change & (closes_held | (states.held[:, :1] > 0))) | (window < choice.passed)
        count = int(np.count_nonzero(is_taken))
        if beam and count > beam.width:
            promise = cost + _promise(beam.guide, window, states, options, is_change)
            is_taken = _least(promise, is_taken, beam.width)
        elif not beam and (count * sectors > _MOST_CELLS or (arcs_left := arcs_left - count) < 0):
            return None
        taken = np.nonzero(is_taken)
        (source, option), is_change, is_open = taken, is_change[taken], opened[taken[1]]
        begins = np.column_stack([is_change, is_open & ~before[source] & (window > 0)])
        held = _hold(choice, window, states.held[source], begins, is_open)
        past = states.past.then(source, is_open, arcs.remembered(window + 1))
        best, target = _distinct(np.column_stack([option, held, past.pattern]), cost[taken])
        source, target, option, added = np.array([source, target, option, np.rint(excess[taken])], np.int32)
        stages.append(Stage(source, target, option, added, is_change, len(states.cost), len(best)))
        changed = np.where(is_change, window, states.changed[source])
        past = past._replace(pattern=past.pattern[best])
        states = _States(options[option[best]], held[best], past, cost[taken][best], changed[best])
        before = is_open[best]
    return stages


def _promise(guide: Ahead, window: int, states: _States, options: Ints, is_change: Bools) -> Floats:
    """By state and configuration, what the guide expects the rest of the day to cost."""
    until = np.maximum(guide.until[states.changed] * (states.changed > 0), states.held.max(axis=1))
    staying = np.zeros(len(until))
    for each in np.unique(until).tolist():
        staying[until == each] = guide.held(window + 1, each)[states.configuration[until == each]]
    changing = guide.held(window + 1, guide.until[window] * (window > 0))[options]
    return np.where(is_change | (window == 0), changing, staying[:, None]).clip(max=_DEAD_END)


def _least(costs: Floats, is_allowed: Bools, count: int) -> Bools:
    """Of equal ones the first are taken, whatever the processor."""
    costs = np.where(is_allowed, costs, np.inf).ravel()
    limit = np.partition(costs, count - 1)[count - 1]
    is_taken: Bools = costs < limit
    is_taken[np.flatnonzero(costs == limit)[: count - np.count_nonzero(is_taken)]] = True
    return is_taken.reshape(is_allowed.shape)


def _hold(choice: Choice, window: int, held: Ints, begins: Bools, is_open: Bools) -> Ints:
    seconds = [choice.min_configuration_seconds, *[choice.min_sector_seconds] * len(choice.members)]
    held = np.where(begins, np.searchsorted(choice.edges, choice.openings[window] + np.array(seconds)), held)
    held[:, 1:] *= is_open
    return held * (held > window + 1)


def _distinct(rows: Ints, cost: Floats) -> tuple[Ints, Ints]:
    """The cheapest row of each kind, and the kind of each row. They are told apart by a hash of 64 bits."""
    order = np.argsort(cost, kind="stable")
    keys = rows @ np.random.default_rng(0).integers(2**63, size=rows.shape[1])
    kinds, firsts = np.unique(keys[order], return_index=True)
    return order[firsts], np.searchsorted(kinds, keys)
