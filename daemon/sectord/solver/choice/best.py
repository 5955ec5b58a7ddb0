"""The best scheme of a choice: a sound one first, which is then improved or proved."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from sectord.arrays import Bools, Ints
from sectord.solver.choice.arcs import Arcs
from sectord.solver.choice.options import find_options
from sectord.solver.choice.paths import Paths
from sectord.solver.choice.plain import look_ahead
from sectord.solver.choice.problem import Choice, Chosen, Rank
from sectord.solver.choice.solving import any_scheme, improve
from sectord.solver.choice.states import Beam, find_stages
from sectord.solver.cp_sat import Stop, never

_WIDTHS = 30, 1000
"""Of the beams that follow the plain scheme."""
_LARGEST_MODEL = 60
"""In sectors and configurations. With more, CP-SAT needs minutes to match a beam."""
_STAFFING_PRICES = 8
_COUNT_EFFORT = 0.5


def choose(choice: Choice, effort: float, stop: Stop = never) -> Chosen | None:
    """None if no scheme keeps the rules. However soon it is stopped, it is no worse than a plain scheme.

    `effort` is that of CP-SAT. A choice with balance, or with a rank that has memory, is for `improve` alone.
    """
    arcs, is_whole = find_options(choice)
    beams = _Beams(arcs)
    if is_whole and (stages := find_stages(arcs, None, stop)) is not None:
        scheme = Paths(arcs, stages, choice.most).best()
        return None if scheme is None else Chosen(scheme, True, choice.prices_of(scheme)[0])
    bound, schemes = _bound_by_path(beams.arcs) if is_whole else None, beams.widened(_WIDTHS, stop)
    if (scheme := min(schemes, key=choice.prices_of) if schemes else any_scheme(choice)) is None:
        return None
    size = len(choice.members) + (0 if choice.configurations is None else len(choice.configurations))
    if (size <= _LARGEST_MODEL or not schemes) and not stop():
        found = improve(choice, scheme, effort, stop)
        if found.proved and all(len(each.entries) == 1 for each in choice.countings):
            return found
        scheme, bound = min(scheme, found.scheme, key=choice.prices_of), max(found.bound, bound or 0)
    return Chosen(scheme, False, _bound_by_counts(choice, scheme, stop) if bound is None else bound)


def best_with(choice: Choice, rosters: Sequence[Ints], effort: float, stop: Stop) -> list[Bools | None]:
    """The best scheme for each of some other `most`, where that is proved."""
    arcs, is_whole = find_options(replace(choice, most=np.max([choice.most, *rosters], axis=0)))
    if is_whole and rosters and (stages := find_stages(arcs, None, stop)) is not None:
        return [Paths(arcs, stages, most).best() for most in rosters]
    others = (replace(choice, most=most, ranks=choice.ranks[:1]) for most in rosters)
    found = (None if stop() else choose(other, effort, stop) for other in others)
    return [each.scheme if each and each.proved else None for each in found]


def can_hold(choice: Choice) -> bool:
    """Whether any scheme keeps the rules."""
    choice = replace(choice, countings=(), ranks=[Rank(np.zeros(choice.offered.shape, np.int64))])
    arcs, is_whole = find_options(choice)
    if is_whole and math.isinf(look_ahead(arcs, choice.min_configuration_seconds).least):
        return False
    return bool(_Beams(arcs).schemes) or any_scheme(choice) is not None


class _Beams:
    """Beam searches. The first is the narrowest, gives the best plain scheme, and is never stopped."""

    def __init__(self, arcs: Arcs) -> None:
        self.schemes: list[Bools] = []
        too_low, enough = 0.0, math.inf
        self._price(arcs, 0.0)
        if self._follow(1, never) or arcs.choice.budget_seconds is None:
            return
        # Staffing gets about the lowest price at which a plain scheme keeps to the budget.
        for _ in range(_STAFFING_PRICES):
            self._price(
                arcs, price := max(8 * too_low, 0.2) if math.isinf(enough) else (too_low + enough) / 2
            )
            too_low, enough = (too_low, price) if self._follow(1, never) else (price, enough)

    def widened(self, widths: Sequence[int], stop: Stop) -> list[Bools]:
        for width in widths:
            self._follow(width, stop)
        return self.schemes

    def _price(self, arcs: Arcs, staffing_price: float) -> None:
        choice, self.arcs = arcs.choice, replace(arcs, staffing_price=staffing_price)
        seconds = max(choice.min_configuration_seconds, choice.min_sector_seconds, _longest_count(choice))
        self._guide = look_ahead(self.arcs, seconds)

    def _follow(self, width: int, stop: Stop) -> bool:
        stages = find_stages(self.arcs, Beam(self._guide, width), stop)
        scheme = Paths(self.arcs, stages, self.arcs.choice.most).best() if stages else None
        self.schemes += [] if scheme is None else [scheme]
        return scheme is not None


def _longest_count(choice: Choice) -> float:
    return max((choice.edges[each.end] - choice.edges[each.first] for each in choice.countings), default=0.0)


def _bound_by_path(arcs: Arcs) -> float | None:
    """Sectors may close at any time here. It holds where a count has at most one change in it."""
    choice = arcs.choice
    if _longest_count(choice) > choice.min_configuration_seconds or choice.passed:
        return None
    first_rank = replace(arcs, choice=replace(choice, ranks=choice.ranks[:1]))
    least = look_ahead(first_rank, choice.min_configuration_seconds).least
    refund = arcs.staffing_price * (choice.lengths[1] or 0)
    return math.ceil(least - refund - 1e-6) if math.isfinite(least) else None


def _bound_by_counts(choice: Choice, scheme: Bools, stop: Stop) -> float:
    """The least that each count can cost by itself, with the windows up to the next count."""
    rank, bound = choice.ranks[0], 0.0
    for counting, following in zip(choice.countings, [*choice.countings[1:], None], strict=False):
        first, end = counting.first, counting.end
        own = rank.sector * (np.arange(len(scheme)) < (following.first if following else end))[:, None]
        alone = replace(choice, ranks=[Rank(own, rank.excess)], countings=[counting], budget_seconds=None)
        alone = alone.between(first, end)
        least: float = alone.range_of(alone.ranks[0])[0]
        if alone.prices_of(scheme[first:end])[0] > least and not stop():
            least = max(least, improve(alone, scheme[first:end], _COUNT_EFFORT, stop).bound)
        bound += least
    return bound
