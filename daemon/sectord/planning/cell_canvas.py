"""The canvas that draws freely: straight walls and level cuts, anywhere in the airspace."""

import math
from functools import cached_property, partial

import numpy as np
from numpy.random import Generator

from sectord.airspace.schedule import Sectors
from sectord.arrays import Ints
from sectord.boundaries.anneal import Annealed, Cooling, Scene, anneal
from sectord.boundaries.candidate_cuts import propose_cuts
from sectord.boundaries.first_cuts import cut_afresh
from sectord.boundaries.polygons import draw_sectors
from sectord.boundaries.redraw import tree_of_partition, tree_of_sectors
from sectord.boundaries.spots import sample_spots, spots_within
from sectord.boundaries.vary import recut, sectors_under
from sectord.graph.block_graph import BlockGraph
from sectord.graph.cells.blocks import CellBlocks, cell_graph, divide_cells
from sectord.graph.cells.ground import Ground, Outline
from sectord.graph.cells.trace import trace_all
from sectord.graph.cells.tracks import simplify_tracks
from sectord.graph.cells.tree import ROOT, Tree, count_sectors, one_cell
from sectord.graph.itineraries import Itineraries
from sectord.graph.ranks import terms_of
from sectord.graph.ties import Surroundings
from sectord.planning.canvas import Blocks, Canvas, Estimate, seed_from
from sectord.planning.whole import Whole
from sectord.planning.whole_cells import whole_of_cells
from sectord.settings import Settings
from sectord.windows import Window
from sectord.workload.demand import Demand

# Steps are for each sector, and temperatures are in handoffs.
_GLANCE = Cooling(150, 5.0, 1.5)
_ANNEAL = Cooling(1000, 5.0, 0.4)
_POLISH = Cooling(300, 1.0, 0.1)
_MEND = Cooling(100, 0.2, 0.05)
_NO_STEPS = Cooling(0, 1.0, 1.0)
_STARTS = 4
_SECTORS_PER_RECUT = 6
_ROUGH_NM, _FINE_NM = 0.4, 0.02
_CANDIDATE_CUTS = 7
_TRIPLES = 0.25
"""The share of graphs that divide three sectors, and not two."""


class CellCanvas(Canvas[Tree]):
    """It searches on rough tracks and a rough outline, which is quick, and then mends on the true ones."""

    def __init__(self, ground: Ground, demand: Demand, window: Window, settings: Settings) -> None:
        self._ground = ground
        self._demand = demand
        self._window = window
        self._terms = terms_of(settings, window)
        self._degree = max(settings.weights.handoff, 0.01)
        self._pace = min(1.0, 0.2 + 2 * settings.planner.effort)

    def adopt(self, sectors: Sectors) -> Tree | None:
        return tree_of_sectors(sectors, self._ground)

    def first_cuts(
        self, count: int, start: Tree | None, surroundings: Surroundings, random: Generator
    ) -> Tree:
        if count == 1:
            return one_cell()
        tries = 1 if start is not None and count == count_sectors(start) else _STARTS
        starts = (self._start_from(start, count, random) for _ in range(tries))
        glanced = [self._anneal(tree, self._rough, surroundings, _GLANCE, random) for tree in starts]
        annealed = self._anneal(min(glanced, key=_price).tree, self._rough, surroundings, _ANNEAL, random)
        return self._mend(annealed, surroundings, random)

    def vary(self, draft: Tree, surroundings: Surroundings, random: Generator) -> Tree:
        """Few sectors are cut afresh once, for better or worse. Many get several tries, here and there."""
        recuts = math.ceil(count_sectors(draft) / _SECTORS_PER_RECUT)
        best = self._recut(draft, surroundings, random) if recuts == 1 else self._judge(draft, surroundings)
        for _ in range(recuts if recuts > 1 else 0):
            best = min(best, self._recut(best.tree, surroundings, random), key=_price)
        return self.polish(best.tree, surroundings, random)

    def blocks(self, draft: Tree, random: Generator) -> Blocks[Tree]:
        count = 2 + (random.random() < _TRIPLES)
        sectors, cuts = propose_cuts(draft, self._rough, count, _CANDIDATE_CUTS, seed_from(random))
        blocks = divide_cells(draft, sectors, cuts, self._rough.outline)
        graph = self._graph(blocks, self._rough)
        return Blocks(graph, blocks.partition, partial(tree_of_partition, blocks), sectors)

    def whole(
        self, sectors: Sectors, draft: Tree | None, settings: Settings, random: Generator
    ) -> Whole | None:
        if draft is None:
            return None
        count = count_sectors(draft)
        _, cuts = propose_cuts(draft, self._fine, count, _CANDIDATE_CUTS, seed_from(random))
        blocks = divide_cells(draft, np.arange(count), cuts, self._fine.outline)
        return whole_of_cells(blocks, self._graph(blocks, self._fine), self._ground, settings)

    def polish(
        self, draft: Tree, surroundings: Surroundings, random: Generator, sectors: Ints | None = None
    ) -> Tree:
        polished = self._anneal(draft, self._rough, surroundings, _POLISH, random, sectors)
        return self._mend(polished, surroundings, random)

    def estimate(self, draft: Tree) -> Estimate:
        judged = self._judge(draft, Surroundings(self._window), self._fine)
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

    def _graph(self, blocks: CellBlocks, scene: Scene) -> BlockGraph:
        demand = self._demand
        flight_ids = tuple(demand.flight_ids[flight] for flight in demand.passages.flight)
        return cell_graph(blocks, scene.tracks, flight_ids, scene.terms, scene.outline.latitude)

    def _start_from(self, tree: Tree | None, count: int, random: Generator) -> Tree:
        if tree is None:
            return cut_afresh(one_cell(), ROOT, np.arange(count), self._rough, seed_from(random))
        while missing := count - count_sectors(tree):
            tree, _ = recut(tree, int(np.sign(missing)), self._rough, random)
        return tree

    def _recut(self, tree: Tree, surroundings: Surroundings, random: Generator) -> Annealed:
        glanced = []
        for _ in range(_STARTS):
            start, node = recut(tree, 0, self._rough, random)
            glanced.append(
                (self._anneal(start, self._rough, surroundings, _GLANCE, random, focus=node), node)
            )
        best, node = min(glanced, key=lambda pair: pair[0].price)
        return self._anneal(best.tree, self._rough, surroundings, _ANNEAL, random, focus=node)

    def _mend(self, rough: Annealed, surroundings: Surroundings, random: Generator) -> Tree:
        """Shift the walls that only the rough tracks and outline had let pass."""
        if self._judge(rough.tree, surroundings, self._fine).price < rough.price + self._degree / 2:
            return rough.tree
        return self._anneal(rough.tree, self._fine, surroundings, _MEND, random).tree

    def _judge(self, tree: Tree, surroundings: Surroundings, scene: Scene | None = None) -> Annealed:
        return anneal(tree, scene or self._rough, surroundings.tie(self.itineraries(tree)), _NO_STEPS, 0)

    def _anneal(
        self,
        tree: Tree,
        scene: Scene,
        surroundings: Surroundings,
        cooling: Cooling,
        random: Generator,
        sectors: Ints | None = None,
        focus: int = ROOT,
    ) -> Annealed:
        """Moves are drawn from the traffic of `sectors`, and change nothing outside the node `focus`."""
        sectors = sectors_under(tree, focus) if sectors is None else sectors
        scene = scene._replace(spots=spots_within(tree, sectors, scene.spots))
        steps = int(cooling.steps * self._pace * len(sectors))
        scaled = Cooling(steps, cooling.hot * self._degree, cooling.cold * self._degree)
        return anneal(tree, scene, surroundings.tie(self.itineraries(tree)), scaled, seed_from(random), focus)


def _price(annealed: Annealed) -> float:
    return annealed.price
