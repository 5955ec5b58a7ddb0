"""The choice of the day: CP-SAT takes one of the configurations that have been found for each window."""

from collections.abc import Iterator

from sectord.planning.parameters import Parameters
from sectord.planning.pieces import Situation
from sectord.planning.pricing import Pricing
from sectord.planning.shapes import Day, Division
from sectord.solver.choice import Choice, Option, choose

_KNOWN_OPTIONS = 4


def choose_day(situation: Situation, parameters: Parameters) -> Iterator[Day]:
    pricing = situation.pricing
    divisions = [_options(situation, window) for window in range(len(situation.day))]
    choice = Choice(
        [
            [Option(each, _price(pricing, window, each)) for each in options]
            for window, options in enumerate(divisions)
        ],
        lambda window, old, new: pricing.change(window, divisions[window - 1][old], divisions[window][new]),
        {shape: pricing.novelty(shape) for options in divisions for each in options for shape in each},
        pricing.terms,
    )
    yield tuple(
        options[number]
        for options, number in zip(divisions, choose(choice, parameters.choice_effort), strict=True)
    )


def _options(situation: Situation, window: int) -> list[Division]:
    """No rule ties one window's ranks to another's, so only those that rank best need be offered."""
    pricing, day = situation.pricing, situation.day
    if not situation.efforts[window]:
        return [day[window]]
    others = dict.fromkeys([*day, *situation.known])
    fitting = sorted(others, key=lambda division: pricing.cost(window, division).total)[:_KNOWN_OPTIONS]
    nearby = day[max(window - 1, 0) : window + 2]
    offered = filter(
        None, [day[window], pricing.published[window], *situation.found[window], *nearby, *fitting]
    )
    costs = {division: pricing.cost(window, division) for division in offered}
    best = min((cost.is_faulty, cost.overload, cost.imbalance) for cost in costs.values())
    options = [
        each for each, cost in costs.items() if (cost.is_faulty, cost.overload, cost.imbalance) == best
    ]
    return [min(options, key=lambda each: costs[each].price)] if best[0] else options


def _price(pricing: Pricing, window: int, division: Division) -> float:
    return pricing.cost(window, division).price + (0.0 if window else pricing.change(window, (), division))
