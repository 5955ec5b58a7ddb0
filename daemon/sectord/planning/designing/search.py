"""The main loop, for a design: many drafts are drawn briefly, and the best of them for longer."""

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import count, cycle, islice
from random import Random

from sectord.planning.designing.annealing import Drafted, Goal, anneal_draft, trimmed
from sectord.planning.designing.backbones import draw_backbone
from sectord.planning.designing.cases import Cases
from sectord.planning.designing.cutters import cutter_for
from sectord.planning.designing.draft import Draft, Path
from sectord.planning.designing.parameters import (
    EFFORT_ON_BLOCKS,
    MENDING,
    OTHER_SIZES,
    RESIZING,
    STAGES,
    USUAL_FILL,
    Stage,
)
from sectord.planning.search import Drawn, Round, Runner, Search, Step
from sectord.planning.spaces.base import SearchSpace
from sectord.planning.statistics import StepKind

_FEWEST_DRAFTS = 2


class DesignSearch(Search[Drafted]):
    def __init__(self, space: SearchSpace, cases: Cases, goal: Goal, runner: Runner) -> None:
        super().__init__(runner)
        self._space, self._cases, self._goal, self._numbers = space, cases, goal, count()
        self._size = max(float(cases.fills.max()), 0.5) / USUAL_FILL
        self._effort = EFFORT_ON_BLOCKS if space.settings.graph.blocks else 1.0
        self._effort *= space.settings.planner.effort
        self.drafts: list[Drafted] = []
        """The best first."""
        self.other_sizes: list[Drafted] = []
        self._done, self._is_resizing, self._draws_all = 0, False, False
        self._moves = sum(self._count(each) * self._length(each) for each in STAGES)
        self._moves += len(OTHER_SIZES) * self._length(RESIZING)

    def choose(self) -> None:
        self.drafts.sort(key=lambda each: each.price)

    def pick_pieces(self) -> Iterator[Iterable[Round[Drafted]]]:
        first, *later = STAGES
        steps = [self._step(None, self._goal, first) for _ in range(self._count(first))]
        yield [[steps[0]._replace(is_needed=True), *steps[1:]]]
        for stage in later:
            best = islice(cycle(self.drafts), self._count(stage))
            yield [[self._step(each.paths, self._goal, stage) for each in best]]
        if self._has_hidden_flaws(self.drafts[0]):
            self._draws_all, best_paths = True, self.drafts[0].paths
            yield [[self._step(best_paths, self._goal, MENDING) for _ in range(MENDING.drafts)]]
        best_of_all, self._is_resizing = self.drafts[0], True
        sizes = {round(share * best_of_all.sectors) for share in OTHER_SIZES} - {0, best_of_all.sectors}
        goals = (Goal(size, self._space.settings.weights.known_shape) for size in sorted(sizes))
        yield [[self._step(best_of_all.paths, goal, RESIZING) for goal in goals]]

    def add_candidates(self, drawn: Drawn[Drafted]) -> None:
        """None is worse than its start. But a deadline may skip steps, so the best earlier one stays too."""
        found = [each for _, each in drawn]
        if self._is_resizing:
            self.other_sizes = found
        else:
            self.drafts = found + self.drafts[:1] * self.runner.stopped

    def finished(self, drafted: Drafted) -> Draft:
        """With its polygons, which have the last word: a sector that they show in pieces is left out."""
        draft = self._draft(drafted.paths, Random(0))
        draft.draw()
        sound = (path for path, sector in draft.paths.items() if not sector.shape.form.faults)
        paths = trimmed(Draft(sound, draft.cutter), self._goal._replace(most=drafted.sectors)).paths
        return Draft(paths, draft.cutter)

    def _step(self, start: Sequence[Path] | None, goal: Goal, stage: Stage) -> Step[Drafted]:
        random = Random(f"{self._space.settings.planner.seed} {next(self._numbers)}")
        kind = StepKind.FIRST_PLAN if start is None else StepKind.REDRAWING
        return Step(kind, {}, partial(self._anneal, start, goal, stage, random))

    def _anneal(
        self, start: Sequence[Path] | None, goal: Goal, stage: Stage, random: Random
    ) -> Iterator[Drafted]:
        paths = draw_backbone(self._space, self._cases, random) if start is None else start
        draft, moves = self._draft(paths, random), self._length(stage)
        yield anneal_draft(draft, goal, moves, stage.heat, random, self._moved)

    def _moved(self) -> bool:
        """Says whether to stop."""
        self._done += 1
        self.runner.progress(min(self._done / self._moves, 1.0))
        return self.runner.should_stop()

    def _draft(self, paths: Sequence[Path], random: Random) -> Draft:
        cutter = cutter_for(self._space, self._cases, random)
        cutter.knows_forms &= not self._draws_all
        return Draft(paths, cutter)

    def _has_hidden_flaws(self, drafted: Drafted) -> bool:
        """Over a stepped floor, the quick check may pass a volume that the polygons show to be narrow."""
        draft = self._draft(drafted.paths, Random(0))
        seemed = [each.shape.form for each in draft.sectors]
        draft.draw()
        forms = zip(seemed, (each.shape.form for each in draft.sectors), strict=True)
        return draft.cutter.knows_forms and any(a.narrow < b.narrow or a.faults < b.faults for a, b in forms)

    def _count(self, stage: Stage) -> int:
        """A large airspace has fewer drafts, and a longer search for each."""
        share = min(1 / self._size, 1) * min(self._space.settings.planner.effort, 1)
        return max(round(stage.drafts * share), _FEWEST_DRAFTS)

    def _length(self, stage: Stage) -> int:
        return math.ceil(stage.moves * min(self._size, self._size**0.3) * self._effort)
