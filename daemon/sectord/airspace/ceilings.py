"""Ceilings that name the last level inside, as when one layer ends at 344 and the next begins at 345."""

from collections.abc import Sequence

from sectord.airspace.faults import SLIVER_DEGREES
from sectord.airspace.volumes import Volume

_MOST_LEVELS_APART = 1.0


def find_inclusive_ceilings(volumes: Sequence[Volume], around: Sequence[Volume] = ()) -> dict[float, float]:
    """Map each such ceiling to the level that it stands for. `around` is the airspace, if these are blocks.

    A ceiling is not raised if it is some volume's floor, or a ceiling of the airspace too.
    """
    meant = {volume.lower for volume in volumes} | {volume.upper for volume in around}
    above = [(v.lower, v.polygon) for v in volumes] + [(v.upper, v.polygon) for v in around]
    raised: dict[float, float] = {}
    for volume in volumes:
        if volume.upper not in meant and volume.upper not in raised:
            levels = [
                level
                for level, polygon in above
                if 0 < level - volume.upper <= _MOST_LEVELS_APART
                and polygon.dwithin(volume.polygon, SLIVER_DEGREES)
            ]
            if levels:
                raised[volume.upper] = min(levels)
    return raised
