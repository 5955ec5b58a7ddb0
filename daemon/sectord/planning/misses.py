"""The ranks of the model that a configuration does not meet, in words."""

from sectord.planning.orders import Order
from sectord.settings.model import LimitSettings
from sectord.workload.figures import WindowScore


def misses_of(score: WindowScore, limits: LimitSettings, order: Order) -> tuple[str, ...]:
    misses = []
    for name, sector in score.sectors.items():
        if sector.load > limits.load:
            misses.append(f"load of {name} is {percent(sector.load, 1)}, over {percent(limits.load, 1)}")
        if sector.occupancy > limits.occupancy:
            misses.append(f"{name} holds {sector.occupancy} aircraft at once, over {limits.occupancy}")
    if is_unbalanced(score, limits):
        misses.append(
            f"loads are {percent(score.imbalance, 1)} out of balance, over {percent(limits.imbalance)}"
        )
    return tuple(f"{miss}: {_cause(len(score.sectors), limits, order)}" for miss in misses)


def is_unbalanced(score: WindowScore, limits: LimitSettings) -> bool:
    return score.imbalance > limits.imbalance and score.peak_load >= limits.quiet_load


def percent(share: float, digits: int = 0) -> str:
    return f"{round(100 * share, digits):g} %"


def _cause(count: int, limits: LimitSettings, order: Order) -> str:
    if order.locked is not None:
        return "these sectors may no longer change"
    if order.pinned is not None:
        return f"the number of sectors is pinned at {count}"
    if count == order.positions:
        return f"all {count} positions are in use" if count > 1 else "there is only one position"
    if count == limits.max_sectors:
        return f"limits.max_sectors is {count}"
    return "no better configuration was found"
