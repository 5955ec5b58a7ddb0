"""Every scheme that keeps the rules, as a path through the states that a centre can be in.

A state is all that the future depends on: what is open, how long it must stay so, and the entries of the
counts under way. Minimum durations keep the states few. Without them, long counts make too many.
"""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from sectord.arrays import Bools, Ints
from sectord.solver.cp_sat import Stop
from sectord.solver.schemes.problem import SchemeProblem, entries_over

_MOST_CONFIGURATIONS = 2000
_MOST_CELLS, _MOST_ARCS = 2 * 10**7, 3 * 10**7
"""Of one window's table of states, and of the whole day. Each is some hundred megabytes."""


class Step(NamedTuple):
    """One window: the arcs from the states before it to those after it, in order of their source."""

    opened: Bools
    """By choice, whether each sector is open."""
    source: Ints
    target: Ints
    choice: Ints
    excess: Ints
    """That of the counts that end with the window."""
    is_change: Bools
    sources: int
    targets: int


class _States(NamedTuple):
    choice: Ints
    held: Ints
    """The first window in which the configuration may change, and then each sector close; or 0 for any."""
    surplus: Ints
    """By state, count under way and sector."""


def find_steps(problem: SchemeProblem, stop: Stop) -> list[Step] | None:
    """None if the states are too many, or the search is stopped."""
    configurations = problem.configurations or list(islice(_covers(problem.members), _MOST_CONFIGURATIONS))
    if len(configurations) >= _MOST_CONFIGURATIONS:
        return None
    count = len(problem.members)
    candidates, before = _table(configurations, count), np.zeros((1, count), bool)
    states = _States(
        np.zeros(1, np.int64), np.zeros((1, 1 + count), np.int32), np.zeros((1, 0, count), np.int32)
    )
    surpluses = [(period.first, period.surplus) for period in problem.periods]
    steps, arcs = [], 0
    for window in range(len(problem.most)):
        counts = [own[window - first :] for first, own in surpluses if first <= window < first + len(own)]
        opened = _choices(problem, window, candidates)
        if stop() or len(states.choice) * len(opened) > _MOST_CELLS:
            return None
        is_change = (before[:, None] != opened).any(axis=2)[states.choice] & (window > 0)
        is_barred = is_change & ((states.held[:, 1:] > 0) @ ~opened.T | (states.held[:, :1] > 0))
        source, choice = np.nonzero(~is_barred | (window < problem.passed))
        arcs += len(source)
        if arcs > _MOST_ARCS or len(source) * count * (1 + len(counts)) > _MOST_CELLS:
            return None
        is_change, is_open = is_change[source, choice], opened[choice]
        begins = np.column_stack([is_change, is_open & ~before[states.choice[source]] & (window > 0)])
        held = _hold(problem, window, states.held[source], begins, is_open)
        surplus, excess = _count(states.surplus[source], counts, is_open)
        firsts, target = _distinct(np.column_stack([choice, held, *surplus.transpose(1, 0, 2)]))
        source, target, picked, excess = np.array([source, target, choice, excess], np.int32)
        steps.append(Step(opened, source, target, picked, excess, is_change, len(states.choice), len(firsts)))
        states, before = _States(choice[firsts], held[firsts], surplus[firsts]), opened
    return steps


def _choices(problem: SchemeProblem, window: int, candidates: Bools) -> Bools:
    if window in problem.given:
        return _table([problem.given[window]], len(problem.members))
    sizes = candidates.sum(axis=1)
    return candidates.compress((problem.fewest[window] <= sizes) & (sizes <= problem.most[window]), axis=0)


def _hold(problem: SchemeProblem, window: int, held: Ints, begins: Bools, is_open: Bools) -> Ints:
    seconds = [problem.min_configuration_seconds, *[problem.min_sector_seconds] * len(problem.members)]
    until = np.searchsorted(problem.edges, problem.openings[window] + np.array(seconds)).astype(np.int32)
    held = np.where(begins, until, held)
    held[:, 1:] *= is_open
    return held * (held > window + 1)


def _count(so_far: Ints, counts: Sequence[Ints], is_open: Bools) -> tuple[Ints, Ints]:
    """The surplus of the counts that go on, and the excess of those that end. `counts` are their rests."""
    going_on, excess = [], np.zeros(len(is_open), np.int64)
    for number, coming in enumerate(counts):
        surplus = coming[0] * is_open + (so_far[:, number] if number < so_far.shape[1] else 0)
        if len(coming) == 1:
            excess += entries_over(surplus).sum(axis=1)
        else:  # More room than the rest of the count can use makes no other state.
            going_on.append(np.maximum(surplus, -coming[1:].clip(0).sum(axis=0)))
    return np.array(going_on, np.int64).reshape(len(going_on), *is_open.shape).transpose(1, 0, 2), excess


def _distinct(rows: Ints) -> tuple[Ints, Ints]:
    """The first row of each kind, and the kind of each row."""
    varies = (rows != rows[:1]).any(axis=0)
    varies[0] = True
    packed = np.ascontiguousarray(rows[:, varies], np.int32)
    _, firsts, kinds = np.unique(packed.view(f"V{4 * packed.shape[1]}").ravel(), True, True)
    return firsts, kinds


def _table(configurations: Sequence[Sequence[int]], sectors: int) -> Bools:
    table = np.zeros((len(configurations), sectors), bool)
    for row, own in zip(table, configurations, strict=True):
        row[list(own)] = True
    return table


def _covers(members: Bools, chosen: tuple[int, ...] = ()) -> Iterator[tuple[int, ...]]:
    """The ways to go on from some sectors until each block is held once."""
    is_held = members[list(chosen)].any(axis=0)
    if is_held.all():
        yield chosen
        return
    fitting = members & ~(members @ is_held)[:, None]
    scarcest = np.where(is_held, len(members) + 1, fitting.sum(axis=0)).argmin()
    for sector in np.flatnonzero(fitting[:, scarcest]).tolist():
        yield from _covers(members, (*chosen, sector))
