"""Strict planning: a window is balanced and free of violations on its polygons, or there is no answer."""

from collections import defaultdict
from dataclasses import replace

from sectord.errors import NoAnswerError
from sectord.planning.candidate import Candidate
from sectord.planning.finish import Finish, Option
from sectord.planning.misses import is_unbalanced, percent
from sectord.planning.warm_start import with_limits
from sectord.planning.whole import Whole
from sectord.solver.clash import Decision, Requirement
from sectord.solver.violations import Constraint
from sectord.windows import format_time

_MOST_UNDECIDED = 3
"""It gives up after so many numbers of sectors with neither an answer nor a proof."""
_MOST_NAMED = 8
_NO_LIMIT = 10**4
_GRAPHS = {"blocks": "the centre's blocks", "routes": "the route graph's vertices, with these level cuts,"}
_KINDS = {
    "reentry": Constraint.CONVEXITY,
    "short_visit": Constraint.CROSSING_TIME,
    "near_boundary": Constraint.DISTANCE,
}

_Refutation = tuple[Whole, Decision]


def finish_strictly(finish: Finish, chosen: Candidate) -> Candidate:
    """Tries the chosen number of sectors, and then the others that may open, nearest first."""
    slot = finish.slot
    counts = sorted(slot.counts, key=lambda count: (abs(count - chosen.count), -count))
    if finish.weigh(chosen).excess[0] > 0:
        # An overload that the search could not avoid is marked, as ever. It is no reason to give no answer.
        unlimited = with_limits(slot.settings, load=_NO_LIMIT, occupancy=_NO_LIMIT)
        finish, counts = replace(finish, slot=replace(slot, settings=unlimited)), [chosen.count]

    refutations: list[_Refutation] = []
    undecided = 0
    for count in counts:
        start = chosen if count == chosen.count else _other_start(finish, chosen, count)
        if start is None:  # of blocks, that many sectors cannot be made at all
            undecided += slot.settings.graph.blocks is None
        elif isinstance(outcome := _attempt(finish, start), Candidate):
            return outcome
        elif outcome is None:
            undecided += 1
        else:
            refutations.append(outcome)
        if undecided >= _MOST_UNDECIDED:
            break
    raise NoAnswerError(_none_found(finish, chosen) if undecided else _none_exists(counts, *refutations[0]))


def _attempt(finish: Finish, start: Candidate) -> Candidate | _Refutation | None:
    """With the start's number of sectors: an answer, a proof that there is none, or neither."""
    whole = finish.whole(start)
    if _is_clean(finish.weigh(start)):
        return start if whole is None else finish.solve(whole, start).candidate
    if whole is None:
        return None
    problem, effort = whole.problem(finish.surroundings), finish.slot.settings.graph.exact_effort
    decision = Decision(problem, whole.partition, effort, finish.search.should_stop)
    if decision.partition is not None:
        option = finish.solve(replace(whole, partition=decision.partition), start)
        return option.candidate if _is_clean(option) else None
    # The cells have only a few of all the walls that could be drawn, so they refute nothing.
    return (whole, decision) if decision.impossible and whole.kind != "cells" else None


def _other_start(finish: Finish, chosen: Candidate, count: int) -> Candidate | None:
    slot = finish.slot
    draft = slot.canvas.first_cuts(count, slot.draft_of(chosen), finish.surroundings, finish.random)
    return None if draft is None else Candidate(count, draft, sectors=slot.canvas.draw(draft))


def _is_clean(option: Option) -> bool:
    return option.excess == (0, 0) and not option.violations


def _none_exists(counts: list[int], whole: Whole, decision: Decision) -> str:
    wanted = f"{counts[0]} connected sectors" if len(counts) == 1 else "any number of sectors that may open"
    lead = "" if len(counts) == 1 else f"With {whole.partition.max() + 1} sectors, "
    approved = " from the catalogue" if whole.groupings else ""
    return (
        f"no strict configuration exists for {whole.graph.window}: CP proved that {_GRAPHS[whole.kind]} "
        f"cannot be grouped into {wanted}{approved}. {lead}{'these' if lead else 'These'} clash:"
        f"{_listed(decision.clash())}"
    )


def _none_found(finish: Finish, chosen: Candidate) -> str:
    slot = finish.slot
    score = slot.score(chosen.polygons)
    broken = [
        Requirement(_KINDS[each.kind], (f"{' and '.join(each.flights)} at {format_time(each.time)}",))
        for each in score.violations
    ]
    if is_unbalanced(score, slot.settings.limits):
        broken.append(
            Requirement(Constraint.BALANCE, (f"a sector is {percent(score.imbalance, 1)} off the mean",))
        )
    if finish.weigh(chosen).excess[0] > 0:
        broken.append(Requirement(Constraint.LOAD))
    return (
        f"no strict configuration was found in time for {slot.window}; more planner.effort or "
        f"graph.exact_effort may find one. The best, with {chosen.count} sectors, breaks:{_listed(broken)}"
    )


def _listed(requirements: list[Requirement]) -> str:
    concerns: defaultdict[Constraint, list[str]] = defaultdict(list)
    for requirement in requirements:
        concerns[requirement.constraint] += requirement.concerns
    lines = []
    for constraint in filter(concerns.__contains__, Constraint):
        named = list(dict.fromkeys(concerns[constraint]))
        if len(named) > _MOST_NAMED:
            named[_MOST_NAMED - 1 :] = [f"and {len(named) - _MOST_NAMED + 1} more"]
        lines.append(f"\n  {constraint.value}{': ' if named else ''}{'; '.join(named)}")
    return "".join(lines)
