"""Which of the events that chances are stated for happen in a window."""

from sectord.settings.model import LimitSettings
from sectord.workload.figures import WindowScore


def overloaded_sectors(score: WindowScore, limits: LimitSettings) -> set[str]:
    if score.excess is not None:
        return {name for name, declared in score.declared.items() if declared.tightest.over}
    return {name for name, sector in score.sectors.items() if sector.load > (score.load_limit or limits.load)}


def crowded_sectors(score: WindowScore, limits: LimitSettings) -> set[str]:
    if score.excess is not None:
        return {name for name, declared in score.declared.items() if declared.crowded_seconds}
    return {name for name, sector in score.sectors.items() if sector.occupancy > limits.occupancy}
