"""The ranks of the model that a configuration does not meet, in words."""

from collections.abc import Iterable

from sectord.settings.model import LimitSettings
from sectord.workload.figures import WindowScore


def misses_of(score: WindowScore, limits: LimitSettings, cause: str) -> tuple[str, ...]:
    misses = []
    for name, sector in score.sectors.items():
        if sector.load > (limit := limits.load * sector.share):
            misses.append(f"load of {name} is {percent(sector.load, 1)}, over {percent(limit, 1)}")
        if sector.occupancy > limits.occupancy:
            misses.append(f"{name} holds {sector.occupancy} aircraft at once, over {limits.occupancy}")
    if is_unbalanced(score, limits):
        misses.append(
            f"loads are {percent(score.imbalance, 1)} out of balance, over {percent(limits.imbalance)}"
        )
    return tuple(f"{miss}: {cause}" for miss in misses)


def is_about_a_limit(miss: str, sectors: Iterable[str]) -> bool:
    """Whether a miss tells of the load, the entries or the aircraft of one of these sectors."""
    return any(miss.startswith((f"load of {name} ", f"{name} has ", f"{name} holds ")) for name in sectors)


def is_unbalanced(score: WindowScore, limits: LimitSettings) -> bool:
    return score.imbalance > limits.imbalance and score.peak_load >= limits.quiet_load


def percent(share: float, digits: int = 0) -> str:
    return f"{round(100 * share, digits):g} %"
