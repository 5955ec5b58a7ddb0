"""The CP loop's model of a run of windows: which of many candidate sectors cover a piece in each of them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sectord.arrays import Bools, Floats, Ints, Record, Records
from sectord.objective.prices import OVERLOAD, PRICE, WORKLOAD, relaxed
from sectord.solver.choice import PER_PRICE, solve_linear
from sectord.solver.formula import FALSE, TRUE, Formula, Literal, Terms

_PER_SHARE = 1000
_OVERLOAD_PRESSURE, _IMBALANCE_PRESSURE = 10_000.0, 200.0
_SIZE_UNITS = 10**6


class Columns(NamedTuple):
    """The candidates of one window."""

    shapes: Ints
    figures: Floats
    """Those of each candidate, with all in its price that does not depend on other windows."""
    opening: Floats
    present: Bools
    others: Floats
    """The workloads of the sectors outside the piece."""


class Cover(NamedTuple):
    windows: Sequence[Columns]
    terms: Records
    members: Bools
    """By shape, the blocks that it holds."""
    sizes: Floats
    """By shape. They rule out covers that differ only in slivers, which are no blocks."""
    novelty: Floats
    before: Bools
    after: Floats
    """By shape: whether it is open just before the run, and the price of opening it just after."""


def best_cover(cover: Cover, effort: float) -> list[list[int]]:
    """The shapes of each window."""
    formula = Formula()
    price: Terms = []
    before = dict.fromkeys(np.flatnonzero(cover.before).tolist(), TRUE)
    chosen = []
    for columns, terms in zip(cover.windows, cover.terms, strict=True):
        literals = [formula.boolean(hint) for hint in columns.present.tolist()]
        price += _within(formula, cover, columns, terms, literals)
        now = dict(zip(columns.shapes.tolist(), literals, strict=True))
        for (shape, literal), opening in zip(now.items(), columns.opening.tolist(), strict=True):
            kept = before.get(shape, FALSE)
            opens = literal if kept == FALSE else formula.surplus([[(1, literal), (-1, kept)]], 1)
            price.append((round(PER_PRICE * opening), opens))
        chosen.append(before := now)
    price += [(-round(PER_PRICE * cover.after[shape]), literal) for shape, literal in before.items()]
    for shape in np.flatnonzero(cover.novelty).tolist():
        if uses := [[(1, each[shape])] for each in chosen if shape in each]:
            price.append((round(PER_PRICE * cover.novelty[shape]), formula.surplus(uses, 1)))
    formula.minimize(price)
    values = solve_linear(formula, effort)
    return [[shape for shape, literal in each.items() if values[literal]] for each in chosen]


def _within(
    formula: Formula, cover: Cover, columns: Columns, terms: Record, literals: list[Literal]
) -> Terms:
    """The rules and prices of one window."""
    members = cover.members[columns.shapes]
    for holders in {each.tobytes(): each for each in members.T[members.any(axis=0)]}.values():
        formula.exactly_one([literals[column] for column in np.flatnonzero(holders).tolist()])
    sizes = np.rint(cover.sizes[columns.shapes] / max(cover.sizes.max(), 1e-9) * _SIZE_UNITS).astype(int)
    whole = int(sizes[columns.present].sum())
    formula.bound(
        list(zip(sizes.tolist(), literals, strict=True)), whole - terms["most"], whole + terms["most"]
    )
    others = len(columns.others)
    count = formula.total(
        [(others, TRUE), *((1, literal) for literal in literals)], terms["fewest"], terms["most"]
    )
    own = [
        (
            round(
                PER_PRICE
                * relaxed(figures[OVERLOAD], 0.0, figures[PRICE] + terms["sector"], _OVERLOAD_PRESSURE)
            ),
            literal,
        )
        for figures, literal in zip(columns.figures, literals, strict=True)
    ]
    return own + _balance(formula, columns, terms, count, literals)


def _balance(formula: Formula, columns: Columns, terms: Record, count: int, literals: list[Literal]) -> Terms:
    """The count times a load is to lie within the tolerance of the total."""
    others = [(round(load), TRUE) for load in columns.others.tolist()]
    loads = list(zip(np.rint(columns.figures[:, WORKLOAD]).astype(int).tolist(), literals, strict=True))
    most = sum(load for load, _ in loads + others)
    total, tolerance = (
        formula.total(loads + others, 0, most),
        round(_PER_SHARE * min(terms["tolerance"], terms["most"])),
    )
    busy = formula.any_of(literal for load, literal in loads + others if load > terms["quiet"])
    sides = [
        ([(sign * _PER_SHARE * load, count), (-sign * _PER_SHARE - tolerance, total)], literal)
        for load, literal in [*loads, *sorted(others)[:1], *sorted(others)[-1:]]
        for sign in (1, -1)
    ]
    worst = max(formula.hint_of(side) for side, literal in sides if formula.hint(literal)) * formula.hint(
        busy
    )
    # Balance is hard where the piece has it. Elsewhere it may get no worse.
    unit = _PER_SHARE * max(formula.hint(count), 1)
    seconds = formula.integer(0, max(-(-worst // unit), 0), max(-(-worst // unit), 0))
    for side, literal in sides:
        formula.bound([*side, (-unit, seconds)], most=0, given=formula.all_of([literal, busy]))
    return [(round(PER_PRICE * _IMBALANCE_PRESSURE), seconds)]
