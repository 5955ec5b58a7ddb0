"""The choice of the day: one of the configurations found for each window. The rules across time live here."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from sectord.arrays import Records
from sectord.solver.cp_sat import repeatable, solve
from sectord.solver.formula import Formula, Literal, Terms

PER_PRICE = 100


class Option(NamedTuple):
    shapes: Sequence[Hashable]
    price: float


@dataclass(frozen=True)
class Choice:
    options: Sequence[Sequence[Option]]
    """For each window. The first ones make the best day so far."""
    change: Callable[[int, int, int], float]
    """The price of going into a window from one option to another."""
    novelty: dict[Hashable, float]
    """The price of opening each shape at all."""
    terms: Records


def choose(choice: Choice, effort: float) -> list[int]:
    """The number of each window's option. It is a shortest path, but for shapes and for brief sectors."""
    formula = Formula()
    chosen = [[formula.boolean(number == 0) for number in range(len(each))] for each in choice.options]
    price: Terms = []
    users: dict[Hashable, dict[int, Terms]] = {shape: {} for shape in choice.novelty}
    for window, options in enumerate(choice.options):
        formula.exactly_one(chosen[window])
        least = min(option.price for option in options)
        for option, literal in zip(options, chosen[window], strict=True):
            price.append((round(PER_PRICE * (option.price - least)), literal))
            for shape in option.shapes:
                users[shape].setdefault(window, []).append((1, literal))
        if window:
            price += _changes(formula, choice, window, chosen[window - 1], chosen[window])
    for shape, by_window in users.items():
        if choice.novelty[shape]:
            price.append(
                (round(PER_PRICE * choice.novelty[shape]), formula.surplus(list(by_window.values()), 1))
            )
    formula.minimize(price + _brief_sectors(formula, choice, chosen))
    values = solve_linear(formula, effort)
    return [next(number for number, literal in enumerate(each) if values[literal]) for each in chosen]


def solve_linear(formula: Formula, effort: float) -> list[int]:
    """For a model whose linear relaxation is tight. With no solution in time, the hints come back."""
    formula.suggest_hints()
    parameters = repeatable(0)
    parameters.cp_model_presolve = False
    parameters.cp_model_probing_level = parameters.symmetry_level = 0
    parameters.linearization_level = 2
    parameters.add_lp_constraints_lazily = False
    response = solve(formula, effort, parameters)  # its solution is a view, which does not keep it alive
    return list(response.solution) or formula.hints


def _changes(
    formula: Formula, choice: Choice, window: int, before: list[Literal], after: list[Literal]
) -> Terms:
    steps = [[formula.boolean(old == new == 0) for new in range(len(after))] for old in range(len(before))]
    for literal, ways in (
        *zip(before, steps, strict=True),
        *zip(after, zip(*steps, strict=True), strict=True),
    ):
        formula.bound([(-1, literal), *((1, way) for way in ways)], 0, 0)
    return [
        (round(PER_PRICE * choice.change(window, old, new)), step)
        for old, ways in enumerate(steps)
        for new, step in enumerate(ways)
    ]


def _brief_sectors(formula: Formula, choice: Choice, chosen: list[list[Literal]]) -> Terms:
    """The count, less the higher of the one before and the lowest that soon follows."""

    def count(window: int, sign: int) -> Terms:
        pairs = zip(choice.options[window], chosen[window], strict=True)
        return [(sign * len(option.shapes), literal) for option, literal in pairs]

    price: Terms = []
    for window, terms in list(enumerate(choice.terms))[1:]:
        soon = [
            later
            for later in range(window + 1, len(chosen))
            if choice.terms[later]["start"] < terms["matures"]
        ]
        if soon:
            most = max(len(option.shapes) for option in choice.options[window])
            rise, falls = (
                count(window, 1) + count(window - 1, -1),
                [count(window, 1) + count(u, -1) for u in soon],
            )
            by_rise = formula.boolean(formula.hint_of(rise) <= max(map(formula.hint_of, falls)))
            for sums, given in (([rise], by_rise), (falls, ~by_rise)):
                price.append((round(PER_PRICE * terms["brief"]), formula.surplus(sums, most, given=given)))
    return price
