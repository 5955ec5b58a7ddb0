"""Ways in which a forecast may turn out."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.special import ndtri

from sectord.airspace.volumes import Airspace
from sectord.arrays import Floats, offsets_of
from sectord.forecast.draws import stratified_draws
from sectord.forecast.uncertainty import LEVEL_ERROR, Errors, Uncertainty
from sectord.settings import Settings
from sectord.windows import HOUR
from sectord.workload.conflicts import find_conflicts
from sectord.workload.demand import Conflicts, Demand, Passages

_JUST_BELOW = 1e-6


def errors_of(demand: Demand, uncertainty: Uncertainty) -> Errors:
    """The errors of each flight, by how long before its first entry it was forecast."""
    enters = np.full(len(demand.flight_ids), np.inf)
    np.minimum.at(enters, demand.passages.flight, demand.passages.enters)
    return Errors.ahead(enters - uncertainty.issued, uncertainty.model)


def draw_outcomes(
    demand: Demand, airspace: Airspace, errors: Errors, settings: Settings, seed: int
) -> list[Demand]:
    """The demand with its errors drawn several times, each with the conflicts that it would then have."""
    draws = stratified_draws(demand.flight_ids, seed, 5, settings.uncertainty.outcomes)
    flight, outcomes = demand.passages.flight, []
    for time, level, presence, double_time, spacing in draws.transpose(1, 0, 2):
        flown = demand.passages.select(np.flatnonzero((presence >= errors.cancelled)[flight]))
        # A flight that nobody knows of yet is taken to be like one that is known, within half an hour.
        doubled = demand.passages.select(np.flatnonzero((1 - presence < errors.late)[flight]))
        levels = LEVEL_ERROR * np.select(
            [level < errors.wrong_level / 2, level > 1 - errors.wrong_level / 2], [-1, 1]
        )
        passages = _join(
            [
                _shifted(flown, ndtri(time) * errors.time, levels, airspace),
                _shifted(doubled, (double_time - 0.5) * HOUR, levels, airspace),
            ]
        )
        conflicts = find_conflicts(passages, settings.workload)
        remaining = _remaining(conflicts, spacing, errors, settings.uncertainty.remaining_conflict_share)
        outcomes.append(Demand(demand.flight_ids, passages, remaining))
    return outcomes


def overlay(outcomes: Sequence[Demand]) -> Demand:
    """Outcomes on top of each other, so that every figure of a sector is its mean over them."""
    columns = ("flights", "time", "longitude", "latitude", "level")
    conflicts = Conflicts(
        *(np.concatenate([getattr(o.conflicts, name) for o in outcomes]) for name in columns)
    )
    return Demand(outcomes[0].flight_ids, _join([o.passages for o in outcomes]), conflicts, 1 / len(outcomes))


def _remaining(conflicts: Conflicts, draws: Floats, errors: Errors, share: float) -> Conflicts:
    """Real flights meet less often than flights at random times do. What is known exactly stays as it is."""
    pair_draws = draws[conflicts.flights].sum(axis=1) % 1
    certain = (errors.time[conflicts.flights] == 0).all(axis=1)
    return conflicts.select(np.flatnonzero(certain | (pair_draws < share)))


def _shifted(passages: Passages, seconds: Floats, levels: Floats, airspace: Airspace) -> Passages:
    """Each flight later and higher. No point passes a level at which the airspace has a floor or a ceiling."""
    flight = np.repeat(passages.flight, np.diff(passages.offsets))
    steps = np.unique([(layer.lower, layer.upper) for layer in airspace.layers])
    band = np.clip(np.searchsorted(steps, passages.level, "right"), 1, len(steps) - 1)
    level = np.clip(passages.level + levels[flight], steps[band - 1], steps[band] - _JUST_BELOW)
    return replace(passages, time=passages.time + seconds[flight], level=level)


def _join(parts: Sequence[Passages]) -> Passages:
    flight, *columns = (
        np.concatenate([getattr(part, name) for part in parts])
        for name in ("flight", "time", "longitude", "latitude", "level")
    )
    return Passages(flight, offsets_of(np.concatenate([np.diff(part.offsets) for part in parts])), *columns)
