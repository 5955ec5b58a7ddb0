"""Convexity, minimum crossing time and minimum distance in the CP model."""

from collections import defaultdict
from collections.abc import Iterator
from enum import Enum
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from sectord.arrays import select_runs
from sectord.solver.exact.assignment import Assignment, Node
from sectord.solver.exact.problem import Lists, PartitionProblem, PartitionRules
from sectord.solver.formula import FALSE, TRUE, Literal


class Constraint(Enum):
    LOAD = "the limits on load and occupancy"
    BALANCE = "balance"
    CONVEXITY = "convexity"
    CROSSING_TIME = "minimum crossing time"
    DISTANCE = "minimum distance"


class Breach(NamedTuple):
    """One way of breaking a constraint, shared by all the paths or groups that it concerns."""

    constraint: Constraint
    times: Literal
    """How often it is broken: a literal, or an integer variable."""
    concerns: list[int]
    price: int
    violations: int


class _Track(NamedTuple):
    path: int
    nodes: list[Node]
    enter: list[float]
    leave: list[float]


def find_breaches(problem: PartitionProblem, assignment: Assignment) -> list[Breach]:
    """All that the free blocks have a say in."""
    rules = problem.rules
    courses: defaultdict[tuple[tuple[Node, ...], int], list[int]] = defaultdict(list)
    brief: defaultdict[Literal, list[int]] = defaultdict(list)
    for track in _tracks(problem, assignment):
        begun = sum(moment < rules.end for moment in track.enter)
        over = sum(moment <= rules.start for moment in track.leave)
        if begun > max(2, over):
            courses[tuple(track.nodes[:begun]), over].append(track.path)
        for visit in _short_visits(assignment, rules, track, over, begun):
            brief[visit].append(track.path)
    counted = [
        (Constraint.CONVEXITY, count, paths)
        for (nodes, over), paths in courses.items()
        for count in _reentries(assignment, nodes, over)
    ]
    counted += [(Constraint.CROSSING_TIME, visit, paths) for visit, paths in brief.items() if visit != FALSE]
    breaches = [
        Breach(kind, count, paths, rules.violation * len(paths), len(paths)) for kind, count, paths in counted
    ]
    return breaches + list(_partings(problem, assignment))


def _touched(lists: Lists, assignment: Assignment) -> list[int]:
    return sorted(set(lists.items[select_runs(lists.offsets, assignment.region.blocks)[1]].tolist()))


def _tracks(problem: PartitionProblem, assignment: Assignment) -> Iterator[_Track]:
    """The paths through free blocks, with each run of stays in one node made one."""
    tables = problem.tables
    paths = _touched(tables.paths_through, assignment)
    offsets, rows = select_runs(tables.paths.offsets, np.array(paths, np.int64))
    nodes = assignment.node[tables.paths.items[rows]]
    begins = np.ones(len(rows) + 1, np.bool_)
    begins[1:-1] = nodes[1:] != nodes[:-1]
    begins[offsets] = True
    bounds = np.flatnonzero(begins)
    kept = nodes[bounds[:-1]].tolist()
    enter, leave = tables.enter[rows[bounds[:-1]]].tolist(), tables.leave[rows[bounds[1:] - 1]].tolist()
    for path, (first, end) in zip(paths, pairwise(np.searchsorted(bounds, offsets).tolist()), strict=True):
        yield _Track(path, kept[first:end], enter[first:end], leave[first:end])


def _reentries(assignment: Assignment, nodes: tuple[Node, ...], over: int) -> Iterator[int]:
    """For each sector, the visits beyond one. The first `over` stays end before the window."""
    formula = assignment.formula
    for sector in assignment.region.sectors:
        inside = [assignment.inside(node, sector) for node in nodes]
        if sum(literal != FALSE for literal in inside) < 2:
            continue
        left_before = formula.any_of(formula.all_of([a, ~b]) for a, b in pairwise(inside[: over + 1]))
        # Every visit has two ends.
        ends = [inside[over], *(formula.differ(a, b) for a, b in pairwise(inside[over:])), inside[-1]]
        doubled = [(2, left_before), (-2, TRUE), *((1, end) for end in ends)]
        yield formula.surplus([doubled], (len(nodes) - 1) // 2, unit=2)


def _short_visits(
    assignment: Assignment, rules: PartitionRules, track: _Track, over: int, begun: int
) -> Iterator[Literal]:
    """For each run of stays that is over too soon, whether it is a whole visit."""
    nodes, stays = track.nodes, len(track.nodes)
    for first in range(begun):
        for last in range(max(first, over), stays):
            if track.leave[last] - track.enter[first] >= rules.min_visit or last - first + 1 == stays:
                break
            whole = [~assignment.cut(a, b) for a, b in pairwise(nodes[first : last + 1])]
            if first > 0:
                whole.append(assignment.cut(nodes[first - 1], nodes[first]))
            if last < stays - 1:
                whole.append(assignment.cut(nodes[last], nodes[last + 1]))
            yield assignment.formula.all_of(whole)


def _partings(problem: PartitionProblem, assignment: Assignment) -> Iterator[Breach]:
    tables = problem.tables
    offsets, nodes = tables.groups.offsets, assignment.node[tables.groups.items].tolist()
    for group in _touched(tables.groups_around, assignment):
        members = sorted(set(nodes[offsets[group] : offsets[group + 1]]))
        parted = assignment.any_cut(pairwise(members))
        price, binding = int(tables.group_price[group]), int(tables.binding[group])
        yield Breach(Constraint.DISTANCE, parted, [group], price, binding)
