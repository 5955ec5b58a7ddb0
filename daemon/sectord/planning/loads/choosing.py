"""Candidate sectors and their loads, as a choice for CP-SAT.

The model prices each sector by itself. So it takes what depends on a whole configuration, such as the traffic
that a change moves, from the day that it starts from. Its answer is then judged by the true prices.
"""

import math
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from sectord.arrays import Bools, Floats, Ints
from sectord.bits import WORD, count_set
from sectord.objective.prices import (
    FAULT_PRICE,
    FIGURES,
    LEEWAY,
    OVERLOAD,
    PRICE,
    WORKLOAD,
    WORTH_A_SECTOR,
    price_of_fullness,
)
from sectord.objective.sample import PROBE_WORDS
from sectord.planning.loads.pricing import Pricing
from sectord.planning.shapes import Day, Division, Shape, division_of
from sectord.solver.choice.covers import Covers
from sectord.solver.choice.problem import Balance, Choice, Rank
from sectord.solver.choice.solving import any_scheme, improve
from sectord.solver.cp_sat import Stop, never
from sectord.windows import HOUR

Candidates = Mapping[int, Iterable[Shape]]
"""For each window that is to be chosen. The others stay as they are."""
Map = Callable[
    [Callable[[Sequence[int]], dict[int, Division]], list[list[int]]], Iterable[dict[int, Division]]
]

_PER_PRICE = 100
_MOST_OFFERED = 1500
"""Sectors in all windows of one model. Its time grows faster than that, so more make several stretches."""
_DEAREST = 1e7
"""Of an overload or a price: more is too much for whole numbers, and makes no difference."""
_WIDER_TOLERANCES = 1.0, 1.5, 2.5
"""Where no candidates are in balance, those that come nearest are taken."""


class Offer:
    """The figures of some candidates. It only reads the pricing, so steps may make one side by side."""

    def __init__(self, pricing: Pricing, day: Day, candidates: Candidates, effort: float) -> None:
        self._pricing, self._day, self._effort, self.windows = pricing, day, effort, list(candidates)
        offered = {window: [*dict.fromkeys([*day[window], *own])] for window, own in candidates.items()}
        every = (shape for own in (*day, *pricing.published, *offered.values()) for shape in own)
        self._shapes = list(dict.fromkeys(every))
        self._numbers = {shape: number for number, shape in enumerate(self._shapes)}
        self._members = pricing.space.blocks_in(self._shapes, [day[window] for window in candidates])
        self._probes = pricing.probes(self._shapes)
        self._figures = np.zeros((len(day), len(self._shapes), len(FIGURES)))
        self._figures[..., PRICE] = FAULT_PRICE
        allowed = {shape for shape in self._shapes if pricing.space.allows((shape,))}
        for window, shapes in offered.items():
            if own := [shape for shape in shapes if shape in allowed]:
                self._figures[window, self._rows(own)] = [pricing.figures(shape, window) for shape in own]
                self._figures[window, self._rows(own), PRICE] += [
                    pricing.form(shape, window) for shape in own
                ]

    def nearest(self, window: int, among: Collection[Shape] | None = None) -> Division:
        """A window's cheapest sectors that meet the ranks, or else the nearest; none if none may open."""
        start = self._row(self._day[window])[None]
        for choice in self._ever_looser(window, among):
            chosen = improve(choice, start, self._effort, never)
            if chosen.bound > -np.inf:
                return self._division(chosen.scheme[0])
        scheme = any_scheme(choice) if self._pricing.cost(window, self._day[window]).is_faulty else None
        return () if scheme is None else self._division(scheme[0])

    def best(self, day: Day, stop: Stop = never, each: Map = map) -> list[dict[int, Division]]:
        """For each stretch of a day: the cheapest sectors with which no window misses more than it does."""
        pricing, windows, terms = self._pricing, range(len(day)), self._pricing.terms
        start, prices = np.array([self._row(division) for division in day]), self._prices(day)
        is_sound, is_overloaded = self._figures[..., PRICE] < FAULT_PRICE, self._figures[..., OVERLOAD] > 0
        offered = self._promising(start | is_sound & ~is_overloaded, start, prices)
        whole = self._choice(windows, day, offered, [prices])
        whole = replace(
            whole,
            most=np.where((start & is_overloaded).any(axis=1), start.sum(axis=1), whole.most),
            brief_seconds=float(terms["matures"][0] - terms["start"][0]),
        )

        def best_within(free: Sequence[int]) -> dict[int, Division]:
            waived = [(w, self._rows(own)) for w in free for own in (day[w], *self._sound_published(w))]
            choice = replace(
                whole,
                balance=self._balance(windows)._replace(waived=waived),
                given={w: self._rows(day[w]) for w in windows if w not in free},
                published={w: self._rows(pricing.published[w]) for w in free if self._pays_redraw(w)},
            )
            scheme = improve(choice, start, self._effort, stop).scheme
            return {window: self._division(scheme[window]) for window in free}

        free = [w for w in self.windows if not pricing.cost(w, day[w]).is_faulty]
        count = min(math.ceil(offered[free].sum() / _MOST_OFFERED), len(free))
        return [*each(best_within, [part.tolist() for part in np.array_split(free, count)] if free else [])]

    def _promising(self, offered: Bools, start: Bools, prices: Rank) -> Bools:
        """What is published, and what is in a cover that costs little more than the start does.

        That is a new shape and two openings. More seldom pays, and makes CP-SAT several times as slow.
        """
        own = np.where(offered, prices.sector, np.inf)
        if (least := Covers(self._members).cheapest_with(own)) is None or prices.opening is None:
            return offered
        slack = _PER_PRICE * self._pricing.novelty(None) + 2 * prices.opening.mean(axis=1) + prices.change
        published = offered & np.array([*map(self._row, self._pricing.published)])
        return np.asarray(start | published | (least <= (own.sum(axis=1, where=start) + slack)[:, None]))

    def _ever_looser(self, window: int, among: Collection[Shape] | None) -> Iterator[Choice]:
        pricing, windows, figures = self._pricing, range(window, window + 1), self._figures[window, None]
        is_sound = (figures[..., PRICE] < FAULT_PRICE) & (among is None or self._row(among))
        novelty = np.array([pricing.novelty(shape) for shape in self._shapes])
        price = Rank(_whole(figures[..., PRICE] + pricing.terms["sector"][window] + novelty))
        within = self._choice(windows, self._day, is_sound & (figures[..., OVERLOAD] == 0), [price])
        balance = self._balance(windows)
        for wider in _WIDER_TOLERANCES:
            yield replace(within, balance=balance._replace(tolerance=wider * balance.tolerance))
        yield within
        # A sector more has to lessen the overload by its share, which is only known once that is small.
        own = self._day[window]
        least = max(figures[0, self._rows(own), OVERLOAD].sum(), 0.0) * (len(own) > 1)
        overload = Rank(_whole(figures[..., OVERLOAD] + WORTH_A_SECTOR * least) // _PER_PRICE)
        yield replace(within, offered=is_sound, ranks=[overload, price])

    def _choice(self, windows: range, day: Day, offered: Bools, ranks: list[Rank]) -> Choice:
        """It bars what the true geometry has found to miss more than the day does."""
        pricing, terms = self._pricing, self._pricing.terms[windows.start : windows.stop]
        barred = [
            (window - windows.start, self._rows(division))
            for (window, division), cost in pricing.corrections.items()
            if window in windows
            and all(shape in self._numbers for shape in division)
            and (cost.misses > pricing.cost(window, day[window]).misses or cost.is_faulty)
            and not (division == day[window] and len(windows) > 1)
        ]
        edges = np.append(terms["start"], terms["start"][-1] + terms["hours"][-1] * HOUR)
        return Choice(edges, self._members, offered, terms["fewest"], terms["most"], ranks, barred=barred)

    def _balance(self, windows: range) -> Balance:
        own = slice(windows.start, windows.stop)
        terms, figures = self._pricing.terms[own], self._figures[own]
        tolerance = np.where(figures[..., LEEWAY] > 0, np.inf, terms["tolerance"][:, None])
        return Balance(figures[..., WORKLOAD], tolerance, terms["quiet"])

    def _prices(self, day: Day) -> Rank:
        pricing, terms = self._pricing, self._pricing.terms
        sector = np.zeros(self._figures.shape[:2])
        sector[self.windows] = [self._price_within(window, day[window]) for window in self.windows]
        opening = np.zeros_like(sector) + terms["opening"][:, None]
        moved = [np.maximum(*self._shares_moved(division)) for division in day]
        for window in range(1, len(day)):
            # What opens is held against the day's window before, and what closes against its window after.
            half = (terms["moved"][window] + terms["handed_back"][window] / 2) / 2
            closing = half * moved[window]
            opening[window] += half * moved[window - 1] + closing
            sector[window - 1 : window + 1] += closing, -closing
        return Rank(
            _whole(sector),
            change=int(_whole(terms["change"].max())),
            revision=int(_whole(terms["redraw"].max())),
            opening=_whole(opening),
            shape=_whole(np.array([pricing.novelty(shape) for shape in self._shapes])),
            brief=int(_whole(terms["brief"].max())),
        )

    def _price_within(self, window: int, division: Division) -> Floats:
        """Of each shape, whatever the windows around it have."""
        terms, published = self._pricing.terms[window], self._pricing.published[window]
        workload, strain, _, price, leeway = self._figures[window].T
        own = workload[self._rows(division)]
        off = np.minimum(abs(workload / max(own.mean(), 1) - 1), np.where(leeway, 1, terms["tolerance"]))
        price = (
            price
            + terms["sector"]
            + terms["imbalance"] * (off - terms["even"]).clip(0) * (own.max() > terms["quiet"])
        )
        if published:
            merged, split = self._shares_moved(published)
            price += terms["revised"] * (split if terms["is_forecast"] else np.maximum(merged, split))
            if len(division) < len(published) or self._sound_published(window):
                price += [price_of_fullness(each, terms) for each in strain] * ~self._row(published)
        return np.asarray(price)

    def _shares_moved(self, division: Division) -> tuple[Floats, Floats]:
        """Of all traffic, by shape: what it has beyond its main source, and what it parts from them."""
        sources = self._probes[self._rows(division)]
        shared = count_set(self._probes[:, None] & sources) / (WORD * PROBE_WORDS)
        rest = count_set(sources) / (WORD * PROBE_WORDS) - shared
        return shared.sum(axis=1) - shared.max(axis=1), np.minimum(shared, rest).sum(axis=1) / 2

    def _sound_published(self, window: int) -> list[Division]:
        published = self._pricing.published[window]
        return [published] if published and self._pricing.cost(window, published).meets_ranks else []

    def _pays_redraw(self, window: int) -> bool:
        return bool(self._pricing.published[window] and self._pricing.terms["redraw"][window])

    def _rows(self, shapes: Iterable[Shape]) -> list[int]:
        return [self._numbers[shape] for shape in shapes]

    def _row(self, shapes: Collection[Shape]) -> Bools:
        return np.array([shape in shapes for shape in self._shapes])

    def _division(self, row: Bools) -> Division:
        return division_of(self._shapes[number] for number in np.flatnonzero(row))


def _whole(prices: Floats) -> Ints:
    return np.asarray(np.rint(_PER_PRICE * np.minimum(prices, _DEAREST)), np.int64)
