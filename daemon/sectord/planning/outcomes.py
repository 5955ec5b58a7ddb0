"""Ways in which a forecast may turn out, and the conflicts that are typical of them."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.special import ndtri

from sectord.airspace.volumes import NM_PER_DEGREE, Airspace
from sectord.arrays import Bools, Floats, Ints
from sectord.forecast.draws import stratified_draws
from sectord.forecast.uncertainty import LEVEL_ERROR, Errors, Uncertainty
from sectord.settings.model import WorkloadSettings
from sectord.workload.conflicts import find_conflicts
from sectord.workload.demand import Conflicts, Demand, Passages

_OUTCOMES = 8
_JUST_BELOW = 1e-6
_NM_PER_LEVEL = 2.5
"""Sectors are about this many miles wide for each level that they are thick."""


def errors_of(demand: Demand, uncertainty: Uncertainty) -> Errors:
    """The errors of each flight, by how long before its first entry it was forecast."""
    enters = np.full(len(demand.flight_ids), np.inf)
    np.minimum.at(enters, demand.passages.flight, demand.passages.enters)
    return Errors.ahead(enters - uncertainty.issued, uncertainty.model)


def draw_outcomes(
    demand: Demand, airspace: Airspace, errors: Errors, workload: WorkloadSettings, seed: int
) -> list[Demand]:
    """The demand with its errors of time and level drawn several times, each with its own conflicts."""
    outcomes = []
    for time, level in stratified_draws(demand.flight_ids, seed, 2, _OUTCOMES).transpose(1, 0, 2):
        step = np.select([level < errors.wrong_level / 2, level > 1 - errors.wrong_level / 2], [-1, 1])
        passages = _shifted(demand.passages, ndtri(time) * errors.time, LEVEL_ERROR * step, airspace)
        outcomes.append(Demand(demand.flight_ids, passages, find_conflicts(passages, workload)))
    return outcomes


def is_certain(conflicts: Conflicts, errors: Errors) -> Bools:
    """Whether each is between two flights whose times are known exactly."""
    return np.asarray((errors.time[conflicts.flights] == 0).all(axis=1))


def typical_conflicts(
    forecast: Demand, outcomes: Sequence[Demand], errors: Errors, remaining: float
) -> Conflicts:
    """The forecast's certain conflicts; and as many others as are to be expected, where they tend to be."""
    certain = forecast.conflicts.select(np.flatnonzero(is_certain(forecast.conflicts, errors)))
    drawn = _join([outcome.conflicts for outcome in outcomes])
    possible = drawn.select(np.flatnonzero(~is_certain(drawn, errors)))
    count = round(remaining * len(possible) / len(outcomes))
    if not count:
        return certain
    east = possible.longitude * np.cos(np.radians(possible.latitude.mean()))
    places = np.column_stack(
        [east * NM_PER_DEGREE, possible.latitude * NM_PER_DEGREE, possible.level * _NM_PER_LEVEL]
    )
    return _join([certain, possible.select(_spread_out(places, np.arange(len(places)), count))])


def _spread_out(places: Floats, rows: Ints, count: int) -> Ints:
    """Part the rows into so many compact groups of equal size, and take the most central of each."""
    here = places[rows]
    if count == 1:
        return rows[[np.abs(here - np.median(here, axis=0)).sum(axis=1).argmin()]]
    ordered, half = rows[here[:, here.std(axis=0).argmax()].argsort(kind="stable")], count // 2
    cut = len(rows) * half // count
    return np.concatenate(
        [_spread_out(places, ordered[:cut], half), _spread_out(places, ordered[cut:], count - half)]
    )


def _shifted(passages: Passages, seconds: Floats, levels: Floats, airspace: Airspace) -> Passages:
    """Each flight later and higher. No point passes the level of a floor or a ceiling of the airspace."""
    flight = np.repeat(passages.flight, np.diff(passages.offsets))
    steps = np.unique([(layer.lower, layer.upper) for layer in airspace.layers])
    band = np.clip(np.searchsorted(steps, passages.level, "right"), 1, len(steps) - 1)
    level = np.clip(passages.level + levels[flight], steps[band - 1], steps[band] - _JUST_BELOW)
    return replace(passages, time=passages.time + seconds[flight], level=level)


def _join(parts: Sequence[Conflicts]) -> Conflicts:
    columns = ("flights", "time", "longitude", "latitude", "level")
    return Conflicts(*(np.concatenate([getattr(part, name) for part in parts]) for name in columns))
