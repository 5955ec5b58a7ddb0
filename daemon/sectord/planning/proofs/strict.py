"""Strict planning: a window is balanced and free of violations on its polygons, or there is no answer."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from sectord.explain.misses import is_unbalanced, percent
from sectord.planning.inputs import UnplannedError
from sectord.planning.loads.pricing import Pricing
from sectord.planning.loads.start import Start
from sectord.planning.loads.verdicts import Verdicts
from sectord.planning.proofs.finish import Finish, Finished
from sectord.planning.proofs.whole_graph import WholeGraph
from sectord.planning.shapes import Division
from sectord.settings import Settings
from sectord.solver.exact.infeasibility import Decision, Requirement
from sectord.solver.exact.violations import Constraint
from sectord.windows import format_time

_MOST_UNDECIDED = 3
"""It gives up after so many numbers of sectors with neither an answer nor a proof."""
_OTHER_EFFORT = 0.5
_MOST_NAMED = 8
_NO_LIMIT = 10**4
_GRAPHS = {"blocks": "the centre's blocks", "routes": "the route graph's vertices, with these level cuts,"}
_KINDS = {
    "reentry": Constraint.CONVEXITY,
    "short_visit": Constraint.CROSSING_TIME,
    "near_boundary": Constraint.DISTANCE,
}

_Refutation = tuple[WholeGraph, Decision]


def finish_strictly(finish: Finish) -> Finished:
    """Tries the present number of sectors, and then the others that may open, nearest first."""
    terms, settings, count = finish.verdicts.terms[finish.window], finish.space.settings, len(finish.present)
    counts = sorted(range(terms["fewest"], terms["most"] + 1), key=lambda other: (abs(other - count), -other))
    overloaded = finish.merit(finish.present).overload > 0
    if overloaded:
        # An overload that the search could not avoid is marked, as ever. It is no reason to give no answer.
        limits = settings.limits.model_copy(update={"load": _NO_LIMIT, "occupancy": _NO_LIMIT})
        settings, counts = settings.model_copy(update={"limits": limits}), [count]

    refutations: list[_Refutation] = []
    undecided = 0
    for other in counts:
        start = finish.present if other == count else _other_start(finish, other)
        if start is None:  # of blocks, that many sectors cannot be made at all
            undecided += settings.graph.blocks is None
        elif isinstance(outcome := _attempt(finish, start, settings, overloaded), Finished):
            return outcome
        elif outcome is None:
            undecided += 1
        else:
            refutations.append(outcome)
        if undecided >= _MOST_UNDECIDED:
            break
    cause = _none_found(finish) if undecided else _none_exists(counts, *refutations[0])
    raise UnplannedError({finish.space.outlooks[finish.window].window: cause})


def _attempt(
    finish: Finish, start: Division, settings: Settings, overloaded: bool
) -> Finished | _Refutation | None:
    """With the start's number of sectors: an answer, a proof that there is none, or neither."""

    def is_clean(division: Division) -> bool:
        merit = finish.merit(division)
        return not (merit.faulty or merit.imbalance or merit.breaches or (merit.overload and not overloaded))

    whole = finish.whole(start)
    if is_clean(start):
        outcome = Finished(start) if whole is None else finish.solve(whole, start, settings)
        return outcome if is_clean(outcome.division) else Finished(start)
    if whole is None:
        return None
    problem = finish.problem(whole, settings)
    decision = Decision(
        problem, whole.partition, settings.graph.exact_effort, finish.search.runner.should_stop
    )
    if decision.partition is not None:
        found = (finish.read(drawing) for drawing in whole.drawings(decision.partition))
        if clean := next(filter(is_clean, found), None):
            return _attempt(finish, clean, settings, overloaded)
        outcome = finish.solve(replace(whole, partition=decision.partition), start, settings)
        return outcome if is_clean(outcome.division) else None
    # The cells have only a few of all the walls that could be drawn, so they refute nothing.
    return (whole, decision) if decision.impossible and whole.kind != "cells" else None


def _other_start(finish: Finish, count: int) -> Division | None:
    """What a search of this window alone finds with so many sectors."""
    search, window, space = finish.search, finish.window, finish.space
    if not space.can_open(count):
        return None
    margins, terms = search.start.verdicts.pricing.terms.copy(), finish.verdicts.terms.copy()
    margins[["fewest", "most"]][window] = terms[["fewest", "most"]][window] = count, count
    pricing = Pricing(space, margins, finish.verdicts.pricing.published)
    day = finish.day_with(space.keep([space.undivided()]))
    start = Start(Verdicts(pricing, terms), day, np.eye(len(day))[window] * _OTHER_EFFORT, search.start.known)
    other = type(search)(start, search.parameters, search.seed, search.runner)
    other.run()
    return None if pricing.cost(window, other.day[window]).is_faulty else other.day[window]


def _none_exists(counts: list[int], whole: WholeGraph, decision: Decision) -> str:
    wanted = f"{counts[0]} connected sectors" if len(counts) == 1 else "any number of sectors that may open"
    lead = "" if len(counts) == 1 else f"With {whole.partition.max() + 1} sectors, "
    approved = " from the catalogue" if whole.groupings else ""
    return (
        f"no strict configuration exists for {whole.graph.window}: CP proved that {_GRAPHS[whole.kind]} "
        f"cannot be grouped into {wanted}{approved}. {lead}{'these' if lead else 'These'} clash:"
        f"{_listed(decision.core())}"
    )


def _none_found(finish: Finish) -> str:
    score = finish.verdicts.score(finish.window, finish.present)
    broken = [
        Requirement(_KINDS[each.kind], (f"{' and '.join(each.flights)} at {format_time(each.time)}",))
        for each in score.violations
    ]
    if is_unbalanced(score, finish.space.settings.limits):
        broken.append(
            Requirement(Constraint.BALANCE, (f"a sector is {percent(score.imbalance, 1)} off the mean",))
        )
    if finish.merit(finish.present).overload > 0:
        broken.append(Requirement(Constraint.LOAD))
    return (
        f"no strict configuration was found in time for {score.window}; more planner.effort or "
        f"graph.exact_effort may find one. The best, with {len(finish.present)} sectors, breaks:"
        f"{_listed(broken)}"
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
