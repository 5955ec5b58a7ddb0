"""Where no scheme keeps all rules: which of them clash, and what gives way.

The rules come before pins and positions, so those wait until what is open has lasted long enough.
Only a lock cuts it short.
"""

from dataclasses import replace
from typing import Any

import numpy as np

from sectord.solver.choice.best import can_hold, choose
from sectord.solver.choice.problem import Choice
from sectord.solver.cp_sat import Stop


def find_clash(choice: Choice) -> list[str]:
    """Drop each rule in turn, and for good if the others still cannot hold. Each that is left has a part."""
    past = {window: sectors for window, sectors in choice.given.items() if window < choice.passed}
    dropping: dict[str, dict[str, Any]] = {
        "orders": {"given": past, "fewest": np.zeros_like(choice.fewest)},
        "min_sector_minutes": {"min_sector_seconds": 0.0},
        "min_configuration_minutes": {"min_configuration_seconds": 0.0},
        "budget": {"budget_seconds": None},
        "positions": {"most": np.full_like(choice.most, choice.members.shape[1])},
        "configurations": {"configurations": None},
    }
    rules = []
    for rule, changes in dropping.items():
        if can_hold(without := replace(choice, **changes)):
            rules.append(rule)
        else:
            choice = without
    return rules or ["sectors"]


def nearest_choice(choice: Choice, effort: float, stop: Stop) -> Choice:
    """One that can hold. Something gives way only in the windows that no scheme can reach otherwise."""
    for window in choice.windows[choice.passed :]:
        while not can_hold(choice.between(0, window + 1)):
            choice = _give_way(choice, window, effort, stop)
    return choice


def _give_way(choice: Choice, window: int, effort: float, stop: Stop) -> Choice:
    fewest, most = choice.fewest.copy(), choice.most.copy()
    if window in choice.given:
        chosen = choose(choice.between(0, window), effort, stop)
        before = {
            number: np.flatnonzero(row).tolist() for number, row in enumerate(chosen.scheme if chosen else ())
        }
        return replace(choice, given={**before, **choice.given}, passed=window + 1)
    if fewest[window] > 1:
        fewest[window] -= 1
    elif most[window] < choice.members.shape[1]:
        most[window] += 1
    else:  # What is open is none of the centre's configurations, and so cannot go on.
        return replace(choice, min_configuration_seconds=0.0, min_sector_seconds=0.0)
    return replace(choice, fewest=fewest, most=most)
