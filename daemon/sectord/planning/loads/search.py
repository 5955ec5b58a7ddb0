"""The search where sectors may be drawn: its day, its candidates, and their check on the true geometry."""

from collections.abc import Iterable, Iterator
from itertools import chain, groupby

import numpy as np

from sectord.planning.drawing.pieces import Situation
from sectord.planning.drawing.rounds import Rounds
from sectord.planning.loads.choosing import Candidates, Offer
from sectord.planning.loads.start import Start
from sectord.planning.parameters import Parameters
from sectord.planning.search import Drawn, Round, Runner, Search
from sectord.planning.shapes import Day, Division, Shape
from sectord.planning.statistics import BestDay, StepKind
from sectord.solver.cp_sat import never


class LoadSearch(Search[Day]):
    def __init__(self, start: Start, parameters: Parameters, seed: int, runner: Runner) -> None:
        super().__init__(runner)
        self.start, self.parameters, self.seed, self.day = start, parameters, seed, start.day
        self._pricing, self._progress = start.verdicts.pricing, 0.0
        self._found: list[list[Division]] = [[] for _ in self.day]
        self._finders: dict[tuple[int, Division], StepKind] = {}
        self._needs, self._has_chosen = start.verdicts.needs(), False
        self.history: dict[Day, float] = {}
        """The days that it has held, each with the seconds after which it first did."""
        self._advance(0.0)

    def situation(self) -> Situation:
        pricing, start = self._pricing, self.start
        found, misses = [*map(tuple, self._found)], [*map(self._misses, range(len(self.day)))]
        return Situation(
            pricing, self.day, start.efforts, found, start.known, self._needs, misses, self._progress
        )

    def choose(self) -> None:
        if not self.start.efforts.any():
            return
        with self.runner.trying(StepKind.CHOICE):
            offer = Offer(self._pricing, self.day, self._candidates(), self.parameters.choice_effort)
            for window in filter(self._misses, offer.windows):
                self._take_choice({window: offer.nearest(window) or self.day[window]})
            stop = self.runner.should_stop if self._has_chosen else never
            # A cover with a sliver in it is barred once it is known, so each try differs.
            while not stop():
                if all([*map(self._take_choice, offer.best(self.day, stop, self.runner.executor.map))]):
                    break
            self._has_chosen = True
        self.record_day()

    def record_day(self) -> None:
        self.history.setdefault(self.day, self.runner.statistics.elapsed())

    def pick_pieces(self) -> Iterator[Iterable[Round[Day]]]:
        if self._pricing.space.approved():
            yield ()  # The prices of change are taken from the day that a choice starts from.
            return
        rounds = Rounds(self.situation, self.parameters, self.seed)
        for day, first in rounds.first(self.runner):
            self.day = day
            yield [first]
        count = rounds.count()
        for numbers in (
            np.array_split(range(count), min(count, self.parameters.most_choices)) if count else ()
        ):
            if self.runner.should_stop() or not rounds.are_worthwhile(only_misses=False):
                break
            yield (self._round(rounds, done / count) for done in numbers.tolist())
        for _ in range(self.parameters.mending_rounds):
            self.verify()
            if self.runner.should_stop() or not rounds.are_worthwhile(only_misses=True):
                return
            yield [rounds.next(only_misses=True)]

    def _round(self, rounds: Rounds, progress: float) -> Round[Day]:
        self._advance(progress)
        if self.start.verdicts.is_certain and progress >= self.parameters.verified_from:
            self._correct()
        return () if self.runner.should_stop() else rounds.next(only_misses=False)

    def add_candidates(self, drawn: Drawn[Day]) -> None:
        """A result that makes the day cheaper is taken at once, and the choice starts from there."""
        start = self.day
        for kind, found in drawn:
            changes = {}
            for window, (old, new) in enumerate(zip(start, found, strict=True)):
                if new != old:
                    # What has changed since the step began stays, as far as the two do not touch.
                    closed, opened, now = set(old) - set(new), set(new) - set(old), set(self.day[window])
                    changes[window] = self._pricing.space.keep(
                        now - closed | opened if closed <= now else new
                    )
                    self._finders.setdefault((window, changes[window]), kind)
                    self._remember(window, changes[window])
            self._take(kind, changes)

    def verify(self) -> None:
        self._advance(1.0)
        self._correct()

    def superseded(self, windows: int) -> list[BestDay]:
        """The last so many windows of each earlier day that could have been published."""
        return [
            BestDay(seconds, [[shape.volumes for shape in division] for division in day[-windows:]])
            for day, seconds in self.history.items()
            if day != self.day and not self._ranks_below_present(day)
        ]

    def _ranks_below_present(self, day: Day) -> bool:
        """Whether some window misses a rank that it now meets."""
        cost = self._pricing.cost
        return any(
            cost(window, now).meets_ranks and not cost(window, then).meets_ranks
            for window, (then, now) in enumerate(zip(day, self.day, strict=True))
        )

    def best_known(self) -> dict[int, Division]:
        """For each window that leaves the repertoire: what that has to offer, which may be nothing."""
        pricing = self._pricing
        windows = [
            w for w in np.flatnonzero(self.start.efforts).tolist() if set(self.day[w]) - pricing.repertoire
        ]
        if not (windows and pricing.repertoire):
            return {}
        offer = Offer(
            pricing,
            self.day,
            dict.fromkeys(windows, sorted(pricing.repertoire)),
            self.parameters.choice_effort,
        )
        return {window: offer.nearest(window, pricing.repertoire) for window in windows}

    def _candidates(self) -> Candidates:
        """The known shapes, the day's if sharing them pays, and those drawn in and next to a window."""
        pricing, day = self._pricing, self.day
        everywhere = [*self.start.known, *(day if pricing.novelty(None) else ())]

        def shapes_for(window: int) -> Iterable[Shape]:
            near = slice(max(window - 1, 0), window + 2)
            found = [each for own in self._found[near] for each in own]
            return chain(*everywhere, *day[near], pricing.published[window], *found)

        return {window: shapes_for(window) for window in np.flatnonzero(self.start.efforts).tolist()}

    def _misses(self, window: int) -> bool:
        return (
            bool(self.start.efforts[window]) and not self._pricing.cost(window, self.day[window]).meets_ranks
        )

    def _correct(self) -> None:
        """It chooses again wherever the polygons miss a rank that the sample met."""
        while disappointed := self.start.verdicts.verify(self.day, self.runner.executor):
            for window in disappointed:
                if kind := self._finders.get((window, self.day[window])):
                    self.runner.statistics.steps[kind].lost += 1
                for division in (*self._found[window], self.start.day[window]):
                    self._take(StepKind.CHOICE, {window: division})
            self.choose()

    def _take_choice(self, chosen: dict[int, Division]) -> bool:
        """Take the parts of a choice that lower the price. Says whether each window of it is filled."""
        pricing = self._pricing
        changes = {window: each for window, each in chosen.items() if each != self.day[window]}
        is_sound = [self.start.verdicts.fills(window, each) for window, each in changes.items()]
        changes = {
            window: each
            for window, each in changes.items()
            if pricing.cost(window, each).misses <= pricing.cost(window, self.day[window]).misses
        }
        if not self._take(StepKind.CHOICE, changes):
            for _, run in groupby(enumerate(sorted(changes)), lambda each: each[1] - each[0]):
                self._take(StepKind.CHOICE, {window: changes[window] for _, window in run})
        return all(is_sound)

    def _take(self, kind: StepKind, changes: dict[int, Division]) -> bool:
        """Only if that makes the day cheaper."""
        day = tuple(changes.get(*each) for each in enumerate(self.day))
        if day == self.day or (gain := self._gain_of(day)) <= 0:
            return False
        for window in changes:
            self._remember(window, self.day[window])
        self.day = day
        self.runner.statistics.steps[kind].count_win(gain)
        return True

    def _gain_of(self, day: Day) -> float:
        return self._pricing.price(self.day) - self._pricing.price(day)

    def _remember(self, window: int, division: Division) -> None:
        """The latest ones are kept, and those that meet the ranks before the others."""
        found = [division, *(each for each in self._found[window] if each != division)]
        found.sort(key=lambda each: not self._pricing.cost(window, each).meets_ranks)
        self._found[window] = found[: self.parameters.configurations_kept]

    def _advance(self, progress: float) -> None:
        """The price of change rises gradually. At its full height, no window would move its first walls."""
        left = max(1 - progress / self.parameters.verified_from, 0.0)
        self._pricing.weigh_change(self.parameters.first_change_weight**left, self.start.verdicts.terms)
        self._progress = progress
        self.runner.progress(progress)
