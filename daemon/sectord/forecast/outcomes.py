"""Ways in which a forecast may turn out."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import ndtri

from sectord.airspace.volumes import Airspace
from sectord.arrays import Floats
from sectord.forecast.draws import stratified_draws
from sectord.forecast.levels import level_chances
from sectord.forecast.uncertainty import LEVEL_ERROR, Errors, sideways
from sectord.settings.model import WorkloadSettings
from sectord.workload.conflicts import find_conflicts
from sectord.workload.demand import Crossings, Demand, Passages
from sectord.workload.passages import passages_of

OUTCOMES = 8
"""The forecast itself is the first."""
_JUST_BELOW = 1e-6


@dataclass(frozen=True, eq=False)
class Deviation:
    """By how much each flight of one outcome differs from its forecast."""

    seconds: Floats
    levels: Floats
    east_nm: Floats
    north_nm: Floats

    def applied_to(self, tracks: Passages, listed: Crossings, airspace: Airspace) -> Passages:
        """No point of a track passes the airspace's floors or ceilings. A listed flight keeps its blocks."""
        flight = np.repeat(tracks.flight, np.diff(tracks.offsets))
        longitude, latitude = sideways(
            tracks.longitude, tracks.latitude, self.east_nm[flight], self.north_nm[flight]
        )
        moved = replace(
            tracks, time=tracks.time + self.seconds[flight], longitude=longitude, latitude=latitude
        )
        late = self.seconds[listed.flight]
        passages = passages_of(
            moved, listed._replace(enter=listed.enter + late, leave=listed.leave + late), airspace
        )
        steps = np.unique([(layer.lower, layer.upper) for layer in airspace.layers])
        band = np.clip(np.searchsorted(steps, passages.level, "right"), 1, len(steps) - 1)
        level = passages.level + np.repeat(
            self.levels[passages.flight] * passages.tracked, np.diff(passages.offsets)
        )
        return replace(passages, level=np.clip(level, steps[band - 1], steps[band] - _JUST_BELOW))


def draw_deviations(forecast: Demand, errors: Errors, seed: int) -> list[Deviation]:
    """One for each outcome but the forecast itself."""
    lower, higher = level_chances(forecast.passages, errors.wrong_level)
    draws = stratified_draws(forecast.flight_ids, seed, 4, OUTCOMES - 1)
    return [
        Deviation(
            errors.seconds_late(ndtri(time)),
            LEVEL_ERROR * np.select([level < lower, level > 1 - higher], [-1, 1]),
            ndtri(east) * errors.sideways,
            ndtri(north) * errors.sideways,
        )
        for time, level, east, north in draws.transpose(1, 0, 2)
    ]


def outcome_of(
    deviation: Deviation, tracks: Passages, forecast: Demand, airspace: Airspace, workload: WorkloadSettings
) -> Demand:
    passages = deviation.applied_to(tracks, forecast.listed, airspace)
    return Demand(forecast.flight_ids, passages, find_conflicts(passages, workload))
