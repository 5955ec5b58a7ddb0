"""What should not wait for the whole search: an overload in the next open window, and a first scheme."""

from dataclasses import replace

from sectord.service.cycle.problem import CycleProblem
from sectord.workload.passages import find_demand
from sectord.workload.score import score_window

_FIRST_SCHEME_SECONDS = 6.0


def deadline_of(problem: CycleProblem) -> float:
    """In seconds. A first opening scheme gets little: it is valid anyway, and the next cycle improves it."""
    seconds = problem.settings.service.deadline_seconds
    is_first_scheme = problem.airspace.rules.memory and not any(slot.published for slot in problem.slots)
    return min(seconds, _FIRST_SCHEME_SECONDS) if is_first_scheme else seconds


def urgent_part(problem: CycleProblem) -> CycleProblem | None:
    """The problem up to its first open window, if that is now overloaded and later ones have changed too."""
    # No window of a scheme can be chosen without the rest, and an earlier plan comes back whole.
    if problem.airspace.rules.memory or any(slot.earlier for slot in problem.slots):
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
    if not score_window(
        demand, problem.airspace, slot.published.configuration, settings, slot.order.capacities
    ).overloaded:
        return None
    return replace(problem, slots=problem.slots[: index + 1])
