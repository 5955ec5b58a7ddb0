"""One partitioning problem, in whole numbers, so that CP's models agree with its cost to the last digit."""

from collections.abc import Collection
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sectord.arrays import Bools, Floats, Ints
from sectord.compiling import compiled
from sectord.graph.block_graph import BlockGraph
from sectord.objective.prices import CROWDING_SECONDS
from sectord.settings import Settings

PER_SECOND = 100
"""Units of work in a second."""
PER_PRICE = 1000
"""Units of price in a weight of 1."""
PER_SHARE = 1000
"""Units of the balance tolerance in the whole of the mean load."""

Presence = NDArray[np.int16]


class PartitionRules(NamedTuple):
    """Limits and prices. Those of an aircraft, a handoff or a violation are for one path."""

    sectors: int
    capacity: int
    quiet: int
    tolerance: int
    occupancy: int
    crowding: int
    coordination: int
    handoff: int
    violation: int
    strict: bool
    start: float
    end: float
    min_visit: float


class Lists(NamedTuple):
    """List `i` is `items[offsets[i] : offsets[i + 1]]`."""

    offsets: Ints
    items: Ints


class Tables(NamedTuple):
    """The graph as compiled code reads it."""

    work: Ints
    """Of each block, with the coordination at the edge of the airspace."""
    change: Ints
    neighbours: Lists
    seams: Ints
    """The seam towards each of `neighbours.items`."""
    seam_price: Ints
    flows: Lists
    """For each block, the block at the other end of each step into or out of it in the window."""
    paths: Lists
    enter: Floats
    leave: Floats
    paths_through: Lists
    groups: Lists
    group_price: Ints
    binding: Bools
    """Whether parting each group is a violation."""
    groups_around: Lists
    presence: Presence
    """The aircraft in each block, at each moment at which a sector could be too full."""


class PartitionProblem:
    """Divide a graph into `sectors` connected parts.

    `change_cost` prices each block in each sector. With `groupings`, each sector is one of those sets.
    """

    def __init__(
        self,
        graph: BlockGraph,
        sectors: int,
        settings: Settings,
        change_cost: Floats | None = None,
        groupings: Collection[frozenset[int]] | None = None,
    ) -> None:
        self.graph = graph
        self.sectors = sectors
        self.groupings = groupings
        self.rules = _rules(graph, sectors, settings)
        change = np.zeros((len(graph), sectors)) if change_cost is None else change_cost
        self.tables = _tables(graph, self.rules, _whole(change, PER_PRICE))

    def __len__(self) -> int:
        return len(self.graph)

    @cached_property
    def neighbours(self) -> list[list[int]]:
        """Those of each block, for code that is not compiled."""
        offsets, items = (array.tolist() for array in self.tables.neighbours)
        return [items[first:end] for first, end in pairwise(offsets)]


def _rules(graph: BlockGraph, sectors: int, settings: Settings) -> PartitionRules:
    limits, window = settings.limits, graph.window
    return PartitionRules(
        sectors=int(sectors),
        capacity=round(limits.load * window.seconds * PER_SECOND),
        quiet=0 if settings.graph.strict else round(limits.quiet_load * window.seconds * PER_SECOND),
        tolerance=round(min(settings.balance_tolerance, sectors) * PER_SHARE),
        occupancy=limits.occupancy,
        crowding=CROWDING_SECONDS * PER_SECOND,
        coordination=round(settings.workload.coordination_seconds * PER_SECOND),
        handoff=round(settings.weights.handoff * PER_PRICE),
        violation=round(settings.weights.violation * PER_PRICE),
        strict=settings.graph.strict,
        start=float(window.start),
        end=float(window.end),
        min_visit=float(limits.min_visit_seconds),
    )


def _tables(graph: BlockGraph, rules: PartitionRules, change: Ints) -> Tables:
    blocks = len(graph)
    paths = Lists(_ints(graph.paths.offsets), _ints(graph.paths.block))
    groups = Lists(_ints(graph.groups.offsets), _ints(graph.groups.block))
    enter, leave = (np.array(times, np.float64) for times in (graph.paths.enter, graph.paths.leave))
    one, other = _ints(graph.edges).reshape(-1, 2).T
    ends = np.concatenate([one, other])

    bounds = np.unique(paths.offsets)  # a path may be empty
    first, last = bounds[:-1], bounds[1:] - 1
    entering = (enter >= rules.start) & (enter < rules.end)
    leaving = (leave > rules.start) & (leave <= rules.end)
    outer = np.concatenate([paths.items[first[entering[first]]], paths.items[last[leaving[last]]]])
    entering[first] = False
    # A step at the very moment of a change of window counts, for both its sectors, in the later window.
    steps = np.flatnonzero(entering & (paths.items != np.roll(paths.items, 1)))
    source, target = paths.items[steps - 1], paths.items[steps]

    presence = _presence(paths.items, enter, leave, blocks, rules)
    return Tables(
        work=_whole(graph.workload, PER_SECOND) + rules.coordination * np.bincount(outer, minlength=blocks),
        change=change,
        neighbours=_group(ends, np.concatenate([other, one]), blocks),
        seams=_group(ends, np.tile(_ints(graph.seam), 2), blocks).items,
        seam_price=_whole(graph.seam_cost, PER_PRICE),
        flows=_group(np.concatenate([source, target]), np.concatenate([target, source]), blocks),
        paths=paths,
        enter=enter,
        leave=leave,
        paths_through=_invert(paths, blocks),
        groups=groups,
        group_price=_whole(graph.groups.cost, PER_PRICE),
        binding=np.arange(len(graph.groups.cost)) >= graph.groups.advisory,
        groups_around=_invert(groups, blocks),
        presence=presence,
    )


def _ints(values: Ints) -> Ints:
    """A fresh array of one layout and type, since numba compiles anew for each that it meets."""
    return np.array(values, np.int64, order="C")


def _whole(values: Floats, scale: int) -> Ints:
    return _ints(np.rint(values * scale))


def _group(keys: Ints, values: Ints, count: int) -> Lists:
    return Lists(np.append(0, np.bincount(keys, minlength=count).cumsum()), _sort_by(keys, values, count))


def _invert(lists: Lists, count: int) -> Lists:
    """For each item, the lists that it is in, each of them once."""
    owners = np.repeat(np.arange(len(lists.offsets) - 1), np.diff(lists.offsets))
    keys, owners = _sort_by(lists.items, lists.items, count), _sort_by(lists.items, owners, count)
    fresh = np.ones(len(keys), np.bool_)
    fresh[1:] = (keys[1:] != keys[:-1]) | (owners[1:] != owners[:-1])
    return _group(keys[fresh], owners[fresh], count)


@compiled
def _sort_by(keys: Ints, values: Ints, count: int) -> Ints:
    """A stable counting sort."""
    place = np.zeros(count + 1, np.int64)
    for key in keys:
        place[key + 1] += 1
    for key in range(count):
        place[key + 1] += place[key]
    ordered = np.zeros(len(values), np.int64)
    for row in range(len(keys)):
        ordered[place[keys[row]]] = values[row]
        place[keys[row]] += 1
    return ordered


def _presence(block: Ints, enter: Floats, leave: Floats, blocks: int, rules: PartitionRules) -> Presence:
    """A sector is fullest just after some entry, so those moments are the only ones to count at."""
    during = (leave > rules.start) & (enter < rules.end)
    block, enter, leave = block[during], np.maximum(enter[during], rules.start), leave[during]
    moments = np.sort(enter)
    under_way = np.arange(1, len(moments) + 1) - np.searchsorted(np.sort(leave), moments, "right")
    moments = moments[under_way > rules.occupancy]
    presence = np.zeros((blocks, len(moments)), np.int16)
    _count(presence, block, np.searchsorted(moments, enter), np.searchsorted(moments, leave))
    return presence


@compiled
def _count(presence: Presence, block: Ints, first: Ints, last: Ints) -> None:
    for stay in range(len(block)):
        for moment in range(first[stay], last[stay]):
            presence[block[stay], moment] += 1
