"""The cost of a partition and the best of all partitions, the slow way. It shares no code with the solver."""

from fractions import Fraction
from itertools import groupby, product

from sectord.graph.block_graph import NO_SEAM


def is_connected(graph, partition, sectors):
    """Whether the partition has exactly so many sectors, each in one piece."""
    piece = list(range(len(graph)))
    for a, b in graph.edges.tolist():
        if partition[a] == partition[b]:
            piece = [piece[a] if each == piece[b] else each for each in piece]
    return len(set(piece)) == len(set(partition)) == sectors


def all_partitions(graph, sectors):
    every = product(range(sectors), repeat=len(graph))
    return [partition for partition in every if is_connected(graph, partition, sectors)]


def visits_of(graph, partition):
    """For each path, its visits as (sector, enter, leave)."""
    paths = graph.paths
    stays = list(zip(paths.block.tolist(), paths.enter.tolist(), paths.leave.tolist(), strict=True))
    for first, end in zip(paths.offsets[:-1], paths.offsets[1:], strict=True):
        runs = [(s, list(run)) for s, run in groupby(stays[first:end], lambda stay: partition[stay[0]])]
        yield [(sector, run[0][1], run[-1][2]) for sector, run in runs]


def slow_cost(graph, partition, sectors, settings, change):
    """Overload, imbalance, breaches and price."""
    limits, weights, window = settings.limits, settings.weights, graph.window
    work = [sum(w for w, s in zip(graph.workload, partition, strict=True) if s == i) for i in range(sectors)]
    handoffs, violations, inside = 0, 0, []
    for visits in visits_of(graph, partition):
        for place, (sector, enter, leave) in enumerate(visits):
            transits = (enter in window) + (window.start < leave <= window.end)
            work[sector] += transits * settings.workload.coordination_seconds
            if leave > window.start and enter < window.end:
                handoffs += place > 0 and enter in window
                violations += any(earlier[0] == sector for earlier in visits[:place])
                violations += len(visits) > 1 and leave - enter < limits.min_visit_seconds
                inside.append((sector, max(enter, window.start), leave))

    price = weights.handoff * handoffs + weights.violation * violations
    price += sum(change[block][sector] for block, sector in enumerate(partition))
    cut = {seam for (a, b), seam in zip(graph.edges, graph.seam, strict=True) if partition[a] != partition[b]}
    price += sum(graph.seam_cost[seam] for seam in cut - {NO_SEAM})
    sets = graph.groups
    for number, cost in enumerate(sets.cost):
        if len({partition[b] for b in sets.block[sets.offsets[number] : sets.offsets[number + 1]]}) > 1:
            price += cost
            violations += number >= sets.advisory

    overload = sum(max(0, each - limits.load * window.seconds) for each in work)
    for sector in range(sectors):
        own = [(enter, leave) for s, enter, leave in inside if s == sector]
        peak = max((sum(a <= moment < b for a, b in own) for moment, _ in own), default=0)
        overload += 60 * max(0, peak - limits.occupancy)
    mean = Fraction(sum(work)) / sectors
    imbalance = sum(
        max(0, abs(Fraction(each) - mean) - Fraction(str(limits.imbalance)) * mean) for each in work
    )
    strict = settings.graph.strict
    if max(work) < limits.quiet_load * window.seconds and not strict:
        imbalance = 0
    return round(overload, 6), float(imbalance), violations * strict, price


def best_cost(graph, sectors, settings, change):
    return min(slow_cost(graph, each, sectors, settings, change) for each in all_partitions(graph, sectors))
