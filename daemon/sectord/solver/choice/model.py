"""The one CP model of a choice: a variable for each sector and window, and a method for each constraint."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache

import numpy as np
from ortools.sat.python import cp_model as sat

from sectord.arrays import Bools, Ints
from sectord.solver.choice.problem import Balance, Choice, Counting, Rank

Literal = sat.IntVar
Sum = sat.LinearExprT

_PER_ENTRY = 3600
"""A whole capacity times a whole number of seconds is then a whole number."""
_PER_SHARE = 1000


class ChoiceModel:
    def __init__(self, choice: Choice) -> None:
        self.choice, self.model = choice, sat.CpModel()
        self._true, self._false = self.model.new_constant(1), self.model.new_constant(0)
        self._free = [window for window in choice.windows if window not in choice.given]
        self.open: list[dict[int, Literal]] = [
            dict.fromkeys(choice.given[window], self._true)
            if window in choice.given
            else {sector: self._boolean() for sector in np.flatnonzero(choice.offered[window]).tolist()}
            for window in choice.windows
        ]
        """By window and sector. One that is missing is closed."""
        self._opens, self._changes = cache(self._new_opening), cache(self._new_change)
        self._cover()
        self._positions()
        self._configurations()
        self._barred()
        self._minimum_durations()
        self._budget()
        if choice.balance is not None:
            self._balance(choice.balance)

    def price(self, rank: Rank) -> sat.LinearExpr:
        """Only what is priced is modelled."""
        parts: list[Sum] = [self._by_sector(rank.sector)]
        if rank.opening is not None:
            parts.append(self._openings(rank.opening))
        if rank.shape is not None:
            parts.append(self._shapes(rank.shape.tolist()))
        for price, events in (
            (rank.excess, (each for counting in self.choice.countings for each in self._excess(counting))),
            (rank.change, map(self._changes, self.choice.windows[1:])),
            (rank.revision, self._revisions()),
            (rank.brief, self._brief_sectors()),
        ):
            parts += [price * _sum(events)] if price else []
        return _sum(parts)

    def staffing(self) -> Sum:
        return self._by_sector(np.broadcast_to(self.choice.lengths[0][:, None], self.choice.offered.shape))

    def hint(self, scheme: Bools) -> None:
        self.model.clear_hints()  # type: ignore[no-untyped-call]
        for window in self._free:
            for sector, literal in self.open[window].items():
                self.model.add_hint(literal, bool(scheme[window, sector]))

    def scheme_of(self, values: Sequence[int]) -> Bools:
        return np.array(
            [self.choice.row_of([s for s, x in own.items() if values[x.index]]) for own in self.open]
        )

    def _cover(self) -> None:
        for window in self._free:
            literals, members = [*self.open[window].values()], self.choice.members[[*self.open[window]]]
            for holders in {each.tobytes(): each for each in members.T}.values():
                self.model.add_exactly_one([literals[place] for place in np.flatnonzero(holders).tolist()])

    def _positions(self) -> None:
        for window in self._free:
            # Apart, since the two may well contradict each other.
            self.model.add(self._count(window) >= int(self.choice.fewest[window]))
            self.model.add(self._count(window) <= int(self.choice.most[window]))

    def _configurations(self) -> None:
        if (table := self.choice.configurations) is None:
            return
        for window in self._free:
            usable = table[table.sum(axis=1) <= self.choice.most[window]]
            chosen = [self._boolean() for _ in usable]
            self.model.add_exactly_one(chosen)
            for sector, users in enumerate(usable.T):
                self.model.add(
                    _sum(chosen[each] for each in np.flatnonzero(users)) == self._is_open(window, sector)
                )

    def _barred(self) -> None:
        for window, sectors in self.choice.barred:
            self.model.add_bool_or([~self._is_open(window, sector) for sector in sectors])

    def _minimum_durations(self) -> None:
        """What has opened lately is still open, and of the windows lately only one has changed."""
        choice, passed = self.choice, self.choice.passed
        last_change = max(
            (w for w in range(1, passed) if self.open[w].keys() != self.open[w - 1].keys()), default=0
        )
        for window in choice.windows[max(passed, 1) :]:
            if len(lately := self._lately(window, choice.min_configuration_seconds)) > 1:
                self.model.add(
                    _sum(self._changes(w) if w >= passed else w == last_change for w in lately) <= 1
                )
            if len(lately := self._lately(window, choice.min_sector_seconds)) > 1:
                for sector in {sector for each in lately for sector in self.open[each]}:
                    unbroken = (w for w in lately if all(sector in own for own in self.open[w:passed]))
                    self.model.add(
                        _sum(self._opens(w, sector) for w in unbroken) <= self._is_open(window, sector)
                    )

    def _budget(self) -> None:
        if (budget := self.choice.lengths[1]) is not None:
            self.model.add(self.staffing() <= budget)

    def _balance(self, balance: Balance) -> None:
        """The count times a workload lies within the tolerance of the total."""
        for window in self._free:
            own, sectors = self.open[window], [*self.open[window]]
            loads = np.rint(balance.workload[window, sectors]).astype(int).tolist()
            tolerances = balance.tolerance[window, sectors].tolist()
            if all(map(math.isinf, tolerances)):
                continue
            count, total = self.model.new_int_var(0, len(own), ""), self.model.new_int_var(0, sum(loads), "")
            self.model.add(count == self._count(window))
            self.model.add(total == sat.LinearExpr.weighted_sum([*own.values()], loads))
            binds, waivers = (
                self._boolean(),
                [self._has(w, each) for w, each in balance.waived if w == window],
            )
            for literal, load, tolerance in zip(own.values(), loads, tolerances, strict=True):
                if load > balance.quiet[window]:
                    self.model.add_bool_or([~literal, binds, *waivers])
                for sign in (1, -1) if tolerance < math.inf else ():
                    within = (
                        sign * _PER_SHARE * (load * count - total) <= round(_PER_SHARE * tolerance) * total
                    )
                    self.model.add(within).only_enforce_if([literal, binds])

    def _excess(self, counting: Counting) -> Iterator[Sum]:
        """Exact for one outcome. For several, it is a little low where a sector opens or closes."""
        windows = range(counting.first, counting.end)
        by_outcome = np.rint(_PER_ENTRY * (counting.entries - counting.allowed)).astype(np.int64)
        mosts = _entries_over(by_outcome.clip(0).sum(axis=1)).sum(axis=0)
        for sector in np.flatnonzero(mosts).tolist():
            surplus, literals = by_outcome[..., sector], [self._is_open(each, sector) for each in windows]
            excess = self.model.new_int_var(0, int(mosts[sector]), "")
            for is_over in _outcomes_over(surplus):
                line = sat.LinearExpr.weighted_sum(literals, surplus[is_over].sum(axis=0).tolist())
                self.model.add(_PER_ENTRY * excess >= line - _PER_ENTRY // 2 * int(is_over.sum()))
            # The relaxation does not round. So it is told the excess of a sector that is open throughout,
            # and the most that closing it in each window can take off that.
            whole = _entries_over(surplus.sum(axis=1))
            less = np.minimum(whole[:, None], -(-surplus.clip(0) // _PER_ENTRY)).sum(axis=0)
            self.model.add(
                excess >= int(whole.sum() - less.sum()) + sat.LinearExpr.weighted_sum(literals, less.tolist())
            )
            yield excess

    def _openings(self, prices: Ints) -> Sum:
        pairs = [(w, sector) for w, own in enumerate(self.open) for sector in own if prices[w, sector]]
        literals = [self._opens(w, sector) if w else self.open[w][sector] for w, sector in pairs]
        return sat.LinearExpr.weighted_sum(literals, [int(prices[pair]) for pair in pairs])

    def _shapes(self, prices: Sequence[int]) -> Sum:
        is_used: defaultdict[int, Literal] = defaultdict(self._boolean)
        for own in self.open:
            for sector in filter(prices.__getitem__, own):
                self.model.add_implication(own[sector], is_used[sector])
        return sat.LinearExpr.weighted_sum([*is_used.values()], [prices[sector] for sector in is_used])

    def _revisions(self) -> Iterator[Sum]:
        return (~self._has(window, sectors) for window, sectors in self.choice.published.items())

    def _brief_sectors(self) -> Iterator[Sum]:
        """The count, less the higher of the one before and the lowest that soon follows."""
        choice, most = self.choice, int(self.choice.most.max())
        for window in choice.windows[1:]:
            end = np.searchsorted(choice.edges[:-1], choice.edges[window] + choice.brief_seconds)
            if soon := range(window + 1, end):
                brief, by_rise = self.model.new_int_var(0, most, ""), self._boolean()
                for other, reason in ((window - 1, by_rise), *((later, ~by_rise) for later in soon)):
                    self.model.add(brief >= self._count(window) - self._count(other)).only_enforce_if(reason)
                yield brief

    def _new_opening(self, window: int, sector: int) -> Literal:
        before, now = self._is_open(window - 1, sector), self._is_open(window, sector)
        if not window or before is self._true or now is self._false:
            return self._false
        if before is self._false:
            return now
        opens = self._boolean()
        self.model.add(opens >= now - before)
        return opens

    def _new_change(self, window: int) -> Literal:
        """Of the sectors that hold one block, only one can open, which makes for a tight relaxation."""
        is_change, sectors = self._boolean(), [*self.open[window]]
        members = (
            self.choice.members[sectors].T if self.choice.min_configuration_seconds else np.eye(len(sectors))
        )
        for holders in {each.tobytes(): each for each in members}.values():
            self.model.add(
                _sum(self._opens(window, sectors[p]) for p in np.flatnonzero(holders)) <= is_change
            )
        # What is given need not be a cover, so a sector may close with no other opening.
        for sector in self.open[window - 1].keys() - sectors if window in self.choice.given else ():
            self.model.add_implication(self.open[window - 1][sector], is_change)
        return is_change

    def _has(self, window: int, sectors: Sequence[int]) -> Literal:
        """It can be true only if all of these are open."""
        has = self._boolean()
        for sector in sectors:
            self.model.add_implication(has, self._is_open(window, sector))
        return has

    def _lately(self, window: int, seconds: float) -> range:
        """A window, and those that began less than so many seconds before it."""
        first = int(np.searchsorted(self.choice.openings, self.choice.edges[window] - seconds, "right"))
        return range(max(min(first, window), 1), window + 1)

    def _by_sector(self, prices: Ints) -> Sum:
        literals = [literal for own in self.open for literal in own.values()]
        factors = [
            price for row, own in zip(prices, self.open, strict=True) for price in row[[*own]].tolist()
        ]
        return sat.LinearExpr.weighted_sum(literals, factors)

    def _count(self, window: int) -> sat.LinearExpr:
        return _sum(self.open[window].values())

    def _is_open(self, window: int, sector: int) -> Literal:
        return self.open[window].get(sector, self._false)

    def _boolean(self) -> Literal:
        return self.model.new_bool_var("")


def _sum(terms: Iterable[Sum]) -> sat.LinearExpr:
    return sat.LinearExpr.sum(list(terms))


def _entries_over(surplus: Ints) -> Ints:
    """What is allowed is rounded half up, so the excess is the surplus less a half, rounded up."""
    return np.asarray(np.maximum(-((_PER_ENTRY // 2 - surplus) // _PER_ENTRY), 0))


def _outcomes_over(surplus: Ints) -> Iterable[Bools]:
    """Sets of outcomes: all, and those with too many entries if a sector closes or opens in some window."""
    sums = np.hstack([surplus.cumsum(axis=1), surplus[:, ::-1].cumsum(axis=1)])
    sets = [np.ones(len(surplus), bool), *(sums > _PER_ENTRY // 2).T]
    return {each.tobytes(): each for each in sets if each.any()}.values()
