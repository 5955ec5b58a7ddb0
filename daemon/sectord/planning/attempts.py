"""Attempts to find better candidates around one window, given the best path so far."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from numpy.random import Generator

from sectord.graph.ranks import price_of_misses
from sectord.graph.ties import Surroundings
from sectord.planning.candidate import Candidate
from sectord.planning.phases import Phase
from sectord.planning.refine import Refinery, Solver
from sectord.planning.slot import Slot
from sectord.windows import MINUTE

Finds = Iterator[tuple[Slot, Candidate]]

_FULL = 0.94
"""The mean load, as a share of the limit, that a first try aims at. Sectors never fill quite evenly."""
_CARRY_WINDOWS, _KEEP_WINDOWS = 4, 24
_TOO_MANY_TO_START_OVER = 12
"""The more sectors, the less likely that cuts from nothing beat ones that have been worked on."""
_NEARLY = price_of_misses(150.0, 0.0)
"""A candidate that misses by less than the work of a few flights is worth refining."""


@dataclass(frozen=True)
class Attempts:
    slots: Sequence[Slot]
    path: Sequence[Candidate]
    before: Candidate | None
    without: frozenset[Phase]

    def open(self, index: int, random: Generator) -> Finds:
        """A window's first candidates: ever more sectors, until they carry the load or no more may open."""
        slot = self.slots[index]
        given = slot.published or next(iter(slot.pool), self.before)
        start = slot.draft_of(given) if given and Phase.WARM_START not in self.without else None
        surroundings = slot.surroundings(*self._settled_around(index))
        undivided = slot.canvas.first_cuts(1, None, surroundings, random)
        workload = 0 if undivided is None else slot.candidate(undivided).workload
        count = slot.fewest_for(workload if workload <= slot.capacity else workload / _FULL)
        fewer = range(count - 1, slot.counts[0] - 1, -1)
        while count in slot.counts:
            if (draft := slot.canvas.first_cuts(count, start, surroundings, random)) is not None:
                candidate, fewer = slot.candidate(draft), range(0)
                yield slot, candidate
                if start is not None and not candidate.meets_ranks:
                    # Old sectors may be a bad start for the new traffic, and more of them would not help.
                    afresh = slot.canvas.first_cuts(count, None, Surroundings(slot.window), random)
                    if afresh is not None:
                        candidate = slot.candidate(afresh)
                        yield slot, candidate
                if candidate.meets_ranks or count > 2 * slot.fewest_for(candidate.workload) + 2:
                    return
                count = max(count, slot.fewest_for(candidate.workload / _FULL) - 1)
            count += 1
        # A centre may have too few blocks or groupings for its traffic. Then the most that it has will do.
        for count in fewer:
            if (draft := slot.canvas.first_cuts(count, start, surroundings, random)) is not None:
                yield slot, slot.candidate(draft)
                return

    def explore(self, index: int, random: Generator) -> Finds:
        """Draw a window in another way, and if that looks good, carry the new sectors to those around it."""
        yield from self._hold_open(index, random)
        slot, chosen = self.slots[index], self.path[index]
        before, after = self._at(index - 1), self._at(index + 1)
        count = self._choose_count(index, random)
        neighbours = [other for other in (before, after) if other and Phase.WARM_START not in self.without]
        own = chosen if count == chosen.count else _best_with(slot.pool, count)
        choice = random.random()  # the sectors of a neighbour, some of its own, or new ones
        # Held by both neighbours, a window can only find what fits between them. Some attempts let go.
        held = random.random() < 0.5
        surroundings = slot.surroundings(*((before, after) if held else self._settled_around(index)))
        if choice < 0.35 and neighbours:
            source = neighbours[random.integers(len(neighbours))]
            draft = slot.canvas.first_cuts(
                count, slot.draft_of(source), slot.surroundings(before, after), random
            )
        elif choice < 0.75 and own and count > 1 and slot.draft_of(own) is not None:
            draft = slot.canvas.vary(own.draft, surroundings, random)
        else:
            start = slot.draft_of(chosen) if random.random() < count / _TOO_MANY_TO_START_OVER else None
            draft = slot.canvas.first_cuts(count, start, surroundings, random)
        if draft is None:
            return
        candidate = slot.candidate(draft)
        yield slot, candidate
        if Phase.WARM_START not in self.without:
            yield from self._carry(index, candidate, -1, random)
            yield from self._carry(index, candidate, +1, random)

    def keep(self, index: int, random: Generator) -> Finds:
        """Leave the sectors of the window before as they are, for as long as that is about as good."""
        source, loss = self._at(index - 1), 0.0
        for ahead in range(index, index + _KEEP_WINDOWS):
            if source is None or not self._is_open(ahead):
                return
            slot, chosen = self.slots[ahead], self.path[ahead]
            drawn = not source.given and source.draft is not None
            kept = slot.candidate(source.draft) if drawn else slot.given(source.polygons)
            loss += kept.price - chosen.price - slot.change_price(self._at(ahead - 1), chosen)
            if loss > 0:
                return
            yield slot, kept

    def polish(self, index: int, random: Generator) -> Finds:
        """Shift the walls of the chosen candidate towards those around it."""
        slot, chosen = self.slots[index], self.path[index]
        if chosen.count > 1 and (draft := slot.draft_of(chosen)) is not None:
            polished = slot.canvas.polish(draft, self._surroundings(index), random)
            if polished is not draft:
                yield slot, slot.candidate(polished)

    def refine(self, index: int, random: Generator, solver: Solver) -> Finds:
        """Refine the chosen candidate where it stands, and one with a sector fewer that nearly holds."""
        slot, chosen = self.slots[index], self.path[index]
        refinery = Refinery(slot, self._surroundings(index), random, Phase.POLISHING not in self.without)
        fewer = _best_with(slot.pool, chosen.count - 1)
        for candidate in (chosen, fewer if fewer and fewer.price < _NEARLY else None):
            if candidate and candidate.count > 1 and (draft := slot.draft_of(candidate)) is not None:
                refined = refinery.refine(draft, candidate.count, solver)
                if refined is not draft:
                    yield slot, slot.candidate(refined)

    def _hold_open(self, index: int, random: Generator) -> Finds:
        """Where a sector closes, offer to keep it open for as long as a young one would have to be."""
        source, first = self._at(index - 1), self.slots[index]
        until = first.window.start - first.window.seconds + first.settings.limits.min_open_minutes * MINUTE
        while source and self._is_open(index) and self.slots[index].window.start < until:
            slot = self.slots[index]
            if self.path[index].count >= source.count or source.count not in slot.counts:
                return
            surroundings = slot.surroundings(source, None)
            draft = slot.canvas.first_cuts(source.count, slot.draft_of(source), surroundings, random)
            if draft is None:
                return
            index, source = index + 1, slot.candidate(draft)
            yield slot, source

    def _carry(self, index: int, source: Candidate, step: int, random: Generator) -> Finds:
        """Adapt a candidate to the next windows in one direction, while that may still beat the path."""
        loss = source.price - self.path[index].price
        for _ in range(_CARRY_WINDOWS):
            ahead = index + step
            if not self._is_open(ahead):
                return
            saving = self._change(index, self.path[index], ahead, self.path[ahead])
            if loss > saving / 2 or self._change(index, source, ahead, self.path[ahead]) < saving + 1:
                return
            slot, beyond = self.slots[ahead], None if self._is_open(ahead + step) else self._at(ahead + step)
            surroundings = slot.surroundings(*(source, beyond)[::step])
            draft = slot.canvas.first_cuts(self.path[ahead].count, source.draft, surroundings, random)
            if draft is None:
                return
            candidate = slot.candidate(draft)
            yield slot, candidate
            loss += candidate.price + self._change(index, source, ahead, candidate)
            loss -= self.path[ahead].price + saving
            index, source = ahead, candidate

    def _choose_count(self, index: int, random: Generator) -> int:
        slot, chosen = self.slots[index], self.path[index]
        odds = {chosen.count: 1.0}
        if slot.may_close_one(chosen):
            odds[chosen.count - 1] = 0.8
        if not chosen.meets_ranks:
            odds[chosen.count + 1] = 1.0
        for other in (self._at(index - 1), self._at(index + 1)):
            if other and other.count > chosen.count:
                odds.setdefault(chosen.count + 1, 0.4)
        counts = [count for count in odds if count in slot.counts] or [slot.fewest_for(chosen.workload)]
        weights = [odds.get(count, 1.0) for count in counts]
        return int(random.choice(counts, p=[weight / sum(weights) for weight in weights]))

    def _change(self, index: int, one: Candidate, other_index: int, other: Candidate) -> float:
        if index < other_index:
            return self.slots[other_index].change_price(one, other)
        return self.slots[index].change_price(other, one)

    def _surroundings(self, index: int) -> Surroundings:
        return self.slots[index].surroundings(self._at(index - 1), self._at(index + 1))

    def _at(self, index: int) -> Candidate | None:
        if index < 0:
            return self.before if index == -1 else None
        if index >= len(self.slots):
            return None
        # Before there is a path, only settled windows are asked for, and those have one candidate.
        return self.path[index] if self.path else self.slots[index].pool[0]

    def _is_open(self, index: int) -> bool:
        return 0 <= index < len(self.slots) and self.slots[index].effort > 0

    def _settled_around(self, index: int) -> tuple[Candidate | None, Candidate | None]:
        before, after = (
            None if self._is_open(other) else self._at(other) for other in (index - 1, index + 1)
        )
        return before, after


def _best_with(pool: Sequence[Candidate], count: int) -> Candidate | None:
    return min((other for other in pool if other.count == count), key=lambda other: other.price, default=None)
