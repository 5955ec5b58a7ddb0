"""What need not wait for a search: the loads of the standing sectors on new traffic, and new locks."""

from dataclasses import replace
from itertools import takewhile

from sectord.service.cycle.problem import SCORED, STOPPED, CycleProblem, Slot, Solved
from sectord.store.plans import WindowPlan


def standing_part(problem: CycleProblem) -> CycleProblem | None:
    """The published windows with their sectors fixed, so that new loads can be published before the search.

    None if nothing is new for them, or if no search follows anyway.
    """
    if problem.airspace.rules.memory:  # A change in one window affects all the others.
        return None
    if all(slot.is_settled or slot.fixed is not None for slot in problem.slots):
        return None
    published = list(takewhile(lambda slot: slot.published is not None, problem.slots))
    news = [place for place, slot in enumerate(published) if _has_news(slot)]
    if not news:
        return None
    return replace(problem, slots=tuple(replace(slot, frozen=True) for slot in published[: news[-1] + 1]))


def rescored(problem: CycleProblem, held: Solved) -> Solved:
    """What to publish of the answer to a problem's `standing_part`."""
    answers = zip(problem.slots, (plan for _, plan in held), strict=False)
    return [(slot, _rescore(slot, plan)) for slot, plan in answers if _has_news(slot)]


def _rescore(slot: Slot, held: WindowPlan) -> WindowPlan:
    """A window that may still change only gets its new score, and is left for the search to plan."""
    if slot.fixed is not None or slot.published is None:
        return held
    stage = f"{STOPPED},{SCORED}" if slot.was_stopped else SCORED
    inputs = (slot.planned_on or slot.inputs)._replace(traffic=slot.inputs.traffic, stage=stage)
    return replace(slot.published, score=held.score, inputs=str(inputs))


def _has_news(slot: Slot) -> bool:
    if slot.fixed is not None:
        return not slot.is_settled
    # An unknown window shows no loads.
    is_known = slot.published is not None and "none" not in (slot.coverage, slot.published.coverage)
    return is_known and (slot.planned_on is None or slot.planned_on.traffic != slot.inputs.traffic)
