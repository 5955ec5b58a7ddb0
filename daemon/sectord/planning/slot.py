"""One window while it is being planned: its demand, its rules, and the candidates found so far."""

import math
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
from shapely.errors import GEOSException

from sectord.airspace.schedule import Configuration, Sectors
from sectord.airspace.volumes import Airspace
from sectord.graph.itineraries import Itineraries, itineraries_of
from sectord.graph.ranks import FAULT_PRICE
from sectord.graph.ties import Neighbour, Surroundings
from sectord.planning.candidate import Candidate
from sectord.planning.canvas import Canvas
from sectord.planning.pricing import price_of_score
from sectord.settings import Settings
from sectord.windows import HOUR, Window
from sectord.workload.demand import Demand
from sectord.workload.figures import WindowScore
from sectord.workload.score import score_window
from sectord.workload.visits import find_visits

_KEPT = 8


@dataclass(eq=False)
class Slot:
    window: Window
    airspace: Airspace
    demand: Demand
    settings: Settings
    """With this window's own load limit, and its fewest and most sectors."""
    search_settings: Settings
    """The same with a hair of margin, so that what just holds on a draft holds on its polygons."""
    canvas: Canvas[Any]
    pool: list[Candidate] = field(default_factory=list)
    published: Candidate | None = None
    effort: float = 1.0
    """Its share of the search: 0 where the window is settled."""
    pull: float = 1.0
    """The share of the price of change from window to window that the search counts at present."""
    has_margin: bool = False
    """Whether its load limit allows for a wrong forecast, and so rises as the window comes closer."""

    @property
    def counts(self) -> range:
        """The numbers of sectors that may be opened."""
        return range(self.settings.limits.min_sectors, self.settings.limits.max_sectors + 1)

    @property
    def capacity(self) -> float:
        return self.settings.limits.load * self.window.seconds

    def candidate(self, draft: Any) -> Candidate:
        """A draft with its estimated price."""
        itineraries = self.canvas.itineraries(draft)
        candidate = Candidate(itineraries.sectors, draft, itineraries={self.window: itineraries})
        price, candidate.workload = self.canvas.estimate(draft)
        candidate.price = price + self._overheads(candidate)
        return candidate

    def given(self, sectors: Sectors, settings: Settings | None = None) -> Candidate:
        """Sectors from outside with their true price, under other limits if need be."""
        candidate = Candidate(len(sectors), sectors=sectors, given=True)
        self.verify(candidate, settings)
        return candidate

    def admit(self, candidate: Candidate) -> None:
        """Add a candidate to the pool, unless it has a fault or a number of sectors that may not open."""
        allowed = not candidate.given or self.canvas.allows(candidate.polygons)
        if allowed and candidate.count in self.counts and candidate.price < math.inf:
            self.pool.append(candidate)

    def verify(self, candidate: Candidate, settings: Settings | None = None) -> None:
        """Draw a candidate, and raise its price to what its polygons score."""
        try:
            candidate.sectors = candidate.sectors or self.canvas.draw(candidate.draft)
            score = self.score(candidate.sectors)
        except GEOSException:  # a draft that cannot be drawn is as good as one with a fault
            candidate.sectors, candidate.price = candidate.sectors or {}, math.inf
            return
        candidate.violations = len(score.violations)
        candidate.workload = sum(sector.workload for sector in score.sectors.values())
        price = price_of_score(score, settings or self.settings) + self._overheads(candidate)
        # An estimate also prices strips and needles, but on a fault only the polygons have a say.
        candidate.price = price if candidate.price >= FAULT_PRICE else max(candidate.price, price)

    def score(self, sectors: Sectors) -> WindowScore:
        return score_window(self.demand, self.airspace, Configuration(self.window, sectors), self.settings)

    def draft_of(self, candidate: Candidate) -> Any:
        if candidate.draft is None and candidate.sectors:
            candidate.draft = self.canvas.adopt(candidate.sectors)
        return candidate.draft

    def itineraries(self, candidate: Candidate) -> Itineraries:
        """This window's passages under a candidate of any window."""
        if self.window not in candidate.itineraries:
            if (candidate.given or candidate.draft is None) and candidate.sectors:
                visits = find_visits(self.demand.passages, candidate.sectors)
                found = itineraries_of(visits, len(self.demand.passages), candidate.count)
            else:
                found = self.canvas.itineraries(candidate.draft)
            candidate.itineraries[self.window] = found
        return candidate.itineraries[self.window]

    def surroundings(self, before: Candidate | None, after: Candidate | None) -> Surroundings:
        return self._tied_to(
            ("before", before), ("after", after), ("instead", self.published), pull=self.pull
        )

    def change_price(self, before: Candidate | None, candidate: Candidate) -> float:
        if before is None or candidate.is_same(before):
            return 0.0
        if before not in candidate.change_prices:
            moved = self._tied_to(("before", before)).price(self.itineraries(candidate))
            candidate.change_prices[before] = self.settings.weights.change + moved
        return self.pull * candidate.change_prices[before]

    def thin_out(self, chosen: Candidate) -> None:
        """Keep what later rounds may build on: the chosen one, the best of each count, and a few more."""
        ranked = sorted(self.pool, key=lambda candidate: candidate.price)
        best_of_count = {candidate.count: candidate for candidate in reversed(ranked)}
        near = [best for count, best in best_of_count.items() if abs(count - chosen.count) <= 1]
        given = [candidate for candidate in ranked if candidate.given]
        self.pool = list(dict.fromkeys([chosen, *given, *near, *ranked[:_KEPT]]))
        for candidate in self.pool:
            candidate.change_prices = dict(list(candidate.change_prices.items())[-4 * _KEPT :])

    def fewest_for(self, workload: float) -> int:
        """The fewest sectors that could carry a workload, within what may be opened."""
        return int(np.clip(math.ceil(workload / self.capacity), self.counts[0], self.counts[-1]))

    def may_close_one(self, candidate: Candidate, fill: float = 1.0) -> bool:
        """Whether a sector fewer might carry the load, if each is filled to this share of its capacity."""
        # The sector that closes takes its handoffs with it, so the rest has a little less to carry.
        return self.fewest_for(candidate.workload * (1 - 0.2 / candidate.count) / fill) < candidate.count

    def _overheads(self, candidate: Candidate) -> float:
        price = self.settings.weights.sector_hour * self.window.hours * candidate.count
        if self.published is None or candidate.sectors is self.published.sectors:
            return price
        if self.has_margin and candidate.count < self.published.count:
            return price  # or a sector that was opened for the margin would outlast the need for it
        revised = self._tied_to(("instead", self.published)).price(self.itineraries(candidate))
        return price + self.settings.planner.redraw_gain + revised

    def _tied_to(
        self, *others: tuple[Literal["before", "after", "instead"], Candidate | None], pull: float = 1.0
    ) -> Surroundings:
        weights = self.settings.weights
        neighbours = [
            Neighbour(
                self.itineraries(other),
                when,
                (weights.revised_hour if when == "instead" else pull * weights.moved_hour) / HOUR,
            )
            for when, other in others
            if other is not None
        ]
        in_time = any(neighbour.when != "instead" for neighbour in neighbours)
        return Surroundings(self.window, neighbours, pull * weights.flown_reentry * in_time)
