"""The canvas that draws freely: straight walls and level cuts, anywhere in the airspace."""

from functools import cached_property, partial

import numpy as np
from numpy.random import Generator

from sectord.airspace.schedule import Sectors
from sectord.boundaries.anneal import Annealed, Cooling, Scene, anneal
from sectord.boundaries.candidate_cuts import propose_cuts
from sectord.boundaries.first_cuts import cut_afresh, spots_under
from sectord.boundaries.polygons import draw_sectors
from sectord.boundaries.redraw import tree_of_partition, tree_of_sectors
from sectord.boundaries.spots import sample_spots
from sectord.boundaries.vary import recut
from sectord.graph.cells.blocks import cell_graph, divide_cells
from sectord.graph.cells.ground import Ground, Outline
from sectord.graph.cells.trace import trace_all
from sectord.graph.cells.tracks import simplify_tracks
from sectord.graph.cells.tree import ROOT, Tree, count_sectors, one_cell
from sectord.graph.itineraries import Itineraries
from sectord.graph.ranks import terms_of
from sectord.graph.ties import Surroundings
from sectord.planning.canvas import Blocks, Canvas, Estimate
from sectord.planning.whole import Whole
from sectord.planning.whole_cells import whole_of_cells
from sectord.settings import Settings
from sectord.windows import Window
from sectord.workload.demand import Demand

# Steps are for each sector, and temperatures are in handoffs.
_GLANCE = Cooling(150, 3.0, 1.0)
_ANNEAL = Cooling(1000, 3.0, 0.3)
_POLISH = Cooling(300, 1.0, 0.1)
_MEND = Cooling(100, 0.2, 0.05)
_JUDGE = Cooling(0, 1.0, 1.0)
_STARTS = 4
_SECTORS_PER_RECUT = 6
_ROUGH_NM, _FINE_NM = 0.4, 0.02
_CANDIDATE_CUTS = 7


class CellCanvas(Canvas[Tree]):
    """It searches on rough tracks and a rough outline, which is quick, and then mends on the true ones."""

    def __init__(self, ground: Ground, demand: Demand, window: Window, settings: Settings) -> None:
        self._ground = ground
        self._demand = demand
        self._window = window
        self._terms = terms_of(settings, window, demand.share)
        self._degree = max(settings.weights.handoff, 0.01)
        self._pace = min(1.0, 0.2 + 2 * settings.planner.effort)

    def adopt(self, sectors: Sectors) -> Tree | None:
        return tree_of_sectors(sectors, self._ground)

    def first_cuts(
        self, count: int, start: Tree | None, surroundings: Surroundings, random: Generator
    ) -> Tree:
        if count == 1:
            return one_cell()
        if start is None:
            starts = [
                cut_afresh(one_cell(), ROOT, np.arange(count), self._rough, _seed(random))
                for _ in range(_STARTS)
            ]
        else:
            starts = [
                self._resize(start, count, random)
                for _ in range(1 if count == count_sectors(start) else _STARTS)
            ]
        glanced = [self._anneal(tree, surroundings, _GLANCE, random) for tree in starts]
        tree = self._anneal(min(glanced, key=_price).tree, surroundings, _ANNEAL, random).tree
        return self._mend(tree, surroundings, random)

    def vary(self, draft: Tree, surroundings: Surroundings, random: Generator) -> Tree:
        count = count_sectors(draft)
        best = None if count <= _SECTORS_PER_RECUT else self._anneal(draft, surroundings, _JUDGE, random)
        for _ in range(-(-count // _SECTORS_PER_RECUT)):
            base = draft if best is None else best.tree
            recuts = [recut(base, 0, self._rough, random) for _ in range(_STARTS)]
            glanced = [
                (self._anneal(tree, surroundings, _GLANCE, random, node), node) for tree, node in recuts
            ]
            chosen, node = min(glanced, key=lambda pair: pair[0].price)
            varied = self._anneal(chosen.tree, surroundings, _ANNEAL, random, node)
            best = varied if best is None else min(best, varied, key=_price)
        return self._mend(self._anneal(best.tree, surroundings, _POLISH, random).tree, surroundings, random)

    def blocks(self, draft: Tree, random: Generator) -> Blocks[Tree]:
        scene = self._rough
        sectors, cuts = propose_cuts(draft, scene, int(random.integers(2, 4)), _CANDIDATE_CUTS, _seed(random))
        blocks = divide_cells(draft, sectors, cuts, scene.outline)
        flight_ids = tuple(self._demand.flight_ids[flight] for flight in self._demand.passages.flight)
        graph = cell_graph(
            blocks, scene.tracks, flight_ids, scene.terms, self._demand.share, scene.outline.latitude
        )
        return Blocks(graph, blocks.partition, partial(tree_of_partition, blocks), sectors)

    def whole(
        self, sectors: Sectors, draft: Tree | None, settings: Settings, random: Generator
    ) -> Whole | None:
        if draft is None:
            return None
        scene, count = self._fine, count_sectors(draft)
        _, cuts = propose_cuts(draft, scene, count, _CANDIDATE_CUTS, _seed(random))
        blocks = divide_cells(draft, np.arange(count), cuts, scene.outline)
        flight_ids = tuple(self._demand.flight_ids[flight] for flight in self._demand.passages.flight)
        graph = cell_graph(
            blocks, scene.tracks, flight_ids, scene.terms, self._demand.share, scene.outline.latitude
        )
        return whole_of_cells(blocks, graph, self._ground, settings)

    def polish(self, draft: Tree, surroundings: Surroundings, random: Generator) -> Tree:
        return self._mend(self._anneal(draft, surroundings, _POLISH, random).tree, surroundings, random)

    def estimate(self, draft: Tree) -> Estimate:
        ties = Surroundings(self._window).tie(self.itineraries(draft))
        judged = anneal(draft, self._fine, ties, _JUDGE, 0)
        return Estimate(judged.price, judged.workload)

    def itineraries(self, draft: Tree) -> Itineraries:
        return Itineraries(*trace_all(draft, self._fine.tracks), count_sectors(draft))

    def draw(self, draft: Tree) -> Sectors:
        return {str(number): volumes for number, volumes in enumerate(draw_sectors(draft, self._ground))}

    @cached_property
    def _rough(self) -> Scene:
        return self._scene(self._ground.rough_outline, _ROUGH_NM)

    @cached_property
    def _fine(self) -> Scene:
        return self._scene(self._ground.outline, _FINE_NM)

    def _scene(self, outline: Outline, tolerance_nm: float) -> Scene:
        tracks = simplify_tracks(self._demand, self._window, self._ground, tolerance_nm)
        return Scene(outline, tracks, sample_spots(tracks, self._ground, self._terms), self._terms)

    def _resize(self, tree: Tree, count: int, random: Generator) -> Tree:
        while missing := count - count_sectors(tree):
            tree, _ = recut(tree, int(np.sign(missing)), self._rough, random)
        return tree

    def _mend(self, tree: Tree, surroundings: Surroundings, random: Generator) -> Tree:
        """Shift the walls that only the rough tracks and outline had let pass."""
        rough = self._anneal(tree, surroundings, _JUDGE, random)
        fine = self._anneal(tree, surroundings, _JUDGE, random, scene=self._fine)
        if fine.price < rough.price + self._degree / 2:
            return tree
        return self._anneal(tree, surroundings, _MEND, random, scene=self._fine).tree

    def _anneal(
        self,
        tree: Tree,
        surroundings: Surroundings,
        cooling: Cooling,
        random: Generator,
        focus: int = ROOT,
        scene: Scene | None = None,
    ) -> Annealed:
        scene = scene or self._rough
        if focus != ROOT:
            scene = scene._replace(spots=spots_under(tree, focus, scene.spots))
        steps = int(cooling.steps * self._pace * int(tree["mask"][focus]).bit_count())
        scaled = Cooling(steps, cooling.hot * self._degree, cooling.cold * self._degree)
        return anneal(tree, scene, surroundings.tie(self.itineraries(tree)), scaled, _seed(random), focus)


def _seed(random: Generator) -> int:
    return int(random.integers(2**31))


def _price(annealed: Annealed) -> float:
    return annealed.price
