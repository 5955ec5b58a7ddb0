"""Simulated annealing of a cut tree, scored on the tracks themselves."""

import math
import random
from typing import NamedTuple

import numpy as np

from sectord.arrays import Records, compiled_in_place
from sectord.boundaries.audit import (
    Auditor,
    add_up,
    audit_occupancy,
    audit_shapes,
    carry_over,
    engage_auditor,
)
from sectord.boundaries.ledger import Journal, Ledger, open_ledger, rebook, undo
from sectord.boundaries.moves import propose
from sectord.graph.cells.ground import Outline
from sectord.graph.cells.tracks import Tracks
from sectord.graph.cells.tree import NO_NODE, NODE, ROOT, Tree, copy_tree, count_sectors
from sectord.graph.ranks import FAULT_PRICE, Terms, excess, price_of_misses
from sectord.graph.ties import Ties

_EVERY_SECTOR = -1
_FAULT_ENERGY = 300.0
_PRESSURE = (0.03, 0.4)
"""The energy of a second of work beyond a limit, first and last. A hot search may stray; a cold one not."""


class Cooling(NamedTuple):
    """A number of steps, and the temperatures of the first and the last, in handoffs."""

    steps: int
    hot: float
    cold: float


class Scene(NamedTuple):
    """All that a search of one window looks at."""

    outline: Outline
    tracks: Tracks
    spots: Records
    terms: Terms


class Annealed(NamedTuple):
    tree: Tree
    price: float
    """By the model's ranks, with the price of change."""
    workload: float


def anneal(tree: Tree, scene: Scene, ties: Ties, cooling: Cooling, seed: int, focus: int = ROOT) -> Annealed:
    """The best tree met while changing only what is under `focus`. It is never worse than the one given."""
    sectors = count_sectors(tree)
    ledger, journal = open_ledger(tree, scene.tracks, sectors)
    auditor = engage_auditor(tree, scene.outline, sectors, scene.tracks.end - scene.tracks.start)
    trial, accepted, best = tree.copy(), tree.copy(), tree.copy()
    search = _Search(trial, accepted, best, np.zeros(2, NODE), ledger, journal, auditor)
    price, workload = _anneal(search, scene, ties, cooling, seed, focus)
    return Annealed(best, price, workload)


class _Search(NamedTuple):
    trial: Tree
    accepted: Tree
    best: Tree
    scratch: Records
    """Two nodes: one to draw cuts in, and one that stays unused and stands for no cut in particular."""
    ledger: Ledger
    journal: Journal
    auditor: Auditor


class _Standing(NamedTuple):
    faults: int
    overload: float
    imbalance: float
    price: float


@compiled_in_place
def _anneal(
    search: _Search, scene: Scene, ties: Ties, cooling: Cooling, seed: int, focus: int
) -> tuple[float, float]:
    random.seed(seed)
    trial, accepted, best, scratch, ledger, journal, _ = search
    traffic = _rebook(search, scene, ties, NO_NODE, _EVERY_SECTOR)
    standing = _audit(search, scene, traffic, _EVERY_SECTOR, math.inf, 1.0)
    _accept(search, NO_NODE)
    least, workload = _ranked(standing), ledger.workload.sum()

    temperature, pressure = cooling.hot, _PRESSURE[0]
    chill = (cooling.cold / cooling.hot) ** (1 / max(cooling.steps, 1))
    squeeze = (_PRESSURE[1] / _PRESSURE[0]) ** (1 / max(cooling.steps, 1))
    for _ in range(cooling.steps):
        temperature, pressure = temperature * chill, pressure * squeeze
        node, mask = propose(trial, focus, scene.spots, scene.outline.cuttable, scratch[0])
        if not mask:
            continue
        bar = _energy(standing, pressure) - temperature * math.log(1 - random.random())
        changed = traffic + _rebook(search, scene, ties, node, mask)
        outcome = _audit(search, scene, changed, mask, bar, pressure)
        if _energy(outcome, pressure) > bar:
            undo(ledger, journal)
            _copy_change(accepted, trial, node)
            continue
        _accept(search, node)
        traffic, standing = changed, outcome
        if _ranked(standing) < least - 1e-9:
            least, workload = _ranked(standing), ledger.workload.sum()
            copy_tree(trial, best)
    return least, workload


@compiled_in_place
def _rebook(search: _Search, scene: Scene, ties: Ties, node: int, mask: int) -> float:
    old = new = search.scratch[1]
    if node != NO_NODE:
        old, new = search.accepted[node], search.trial[node]
    return rebook(
        search.ledger, search.journal, search.trial, scene.tracks, ties, scene.terms, mask, old, new
    )


@compiled_in_place
def _audit(
    search: _Search, scene: Scene, traffic: float, mask: int, bar: float, pressure: float
) -> _Standing:
    """Where the trial stands. The slow checks are left out once it is sure to be over the bar."""
    auditor, tracks = search.auditor, scene.tracks
    overload, imbalance = excess(search.ledger.workload, scene.terms)
    carry_over(auditor, mask)
    for stage in range(3):
        faults, crowding, shapes = add_up(auditor.latest)
        standing = _Standing(faults, overload + crowding, imbalance, traffic + shapes)
        if _energy(standing, pressure) > bar:
            break
        if stage == 0:
            audit_shapes(auditor, search.trial, scene.outline, scene.terms, mask)
        elif stage == 1:
            audit_occupancy(auditor, search.ledger, tracks.start, tracks.end, scene.terms, mask)
    return standing


@compiled_in_place
def _accept(search: _Search, node: int) -> None:
    _copy_change(search.trial, search.accepted, node)
    for sector, finding in enumerate(search.auditor.latest):
        search.auditor.accepted[sector] = finding


@compiled_in_place
def _copy_change(source: Tree, target: Tree, node: int) -> None:
    if node == NO_NODE:
        copy_tree(source, target)
    else:
        target[node] = source[node]


@compiled_in_place
def _energy(standing: _Standing, pressure: float) -> float:
    return (
        standing.price + pressure * (standing.overload + standing.imbalance) + _FAULT_ENERGY * standing.faults
    )


@compiled_in_place
def _ranked(standing: _Standing) -> float:
    return (
        standing.price
        + price_of_misses(standing.overload, standing.imbalance)
        + FAULT_PRICE * standing.faults
    )
