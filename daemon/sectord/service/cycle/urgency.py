"""An overload in the next open window should not wait for the windows behind it to be planned."""

from dataclasses import replace

from sectord.graph.centre import terms_of
from sectord.service.cycle.problem import Problem
from sectord.workload.loads import sector_workloads
from sectord.workload.passages import find_demand


def urgent_part(problem: Problem) -> Problem | None:
    """The problem up to its first open window, if that is now overloaded and later ones have changed too."""
    if terms_of(problem.airspace):  # No part of an opening scheme can be chosen without the rest.
        return None
    index = next((i for i, slot in enumerate(problem.slots) if slot.fixed is None), None)
    if index is None or all(slot.is_settled for slot in problem.slots[index + 1 :]):
        return None
    slot, settings = problem.slots[index], problem.settings
    if slot.published is None or slot.is_settled:
        return None
    window = slot.window
    demand = find_demand(
        problem.traffic.during(window.start, window.end), problem.airspace, settings.workload
    )
    workloads = sector_workloads(demand, window, slot.published.configuration.sectors, settings.workload)
    if workloads.max() <= slot.order.share_of() * settings.limits.load * window.seconds:
        return None
    return replace(problem, slots=problem.slots[: index + 1])
