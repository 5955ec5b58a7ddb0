"""The model's ranks as one price, for the searches that compare by a single number."""

from typing import NamedTuple

from sectord.arrays import Floats, compiled_in_place
from sectord.settings import Settings
from sectord.windows import MINUTE, Window

IMBALANCE_PRICE = 1e6
OVERLOAD_PRICE = 1e9
FAULT_PRICE = 1e14
CROWDING_SECONDS = 60
"""An aircraft over the occupancy limit ranks like this much work over capacity."""


class Terms(NamedTuple):
    """One window's limits and weights, in seconds and prices per passage or conflict of its demand."""

    monitoring: float
    coordination: float
    conflict: float
    capacity: float
    quiet: float
    tolerance: float
    occupancy: float
    min_visit: float
    min_distance: float
    handoff: float
    violation: float
    narrow: float
    volume: float
    corner: float


def terms_of(settings: Settings, window: Window) -> Terms:
    workload, limits, weights = settings.workload, settings.limits, settings.weights
    terms = Terms(
        monitoring=workload.monitoring_seconds / MINUTE,
        coordination=workload.coordination_seconds,
        conflict=workload.conflict_seconds,
        capacity=limits.load * window.seconds,
        quiet=limits.quiet_load * window.seconds,
        tolerance=limits.imbalance,
        occupancy=limits.occupancy,
        min_visit=limits.min_visit_seconds,
        min_distance=limits.min_distance_nm,
        handoff=weights.handoff,
        violation=weights.violation,
        # Shapes are worked for as long as the window lasts, so short windows pay their part of an hour.
        narrow=weights.narrow * window.hours,
        volume=weights.volume * window.hours,
        corner=weights.corner * window.hours,
    )
    return Terms(*map(float, terms))


@compiled_in_place
def excess(workload: Floats, terms: Terms) -> tuple[float, float]:
    """The seconds of work by which sectors are over capacity, and by which they are out of balance."""
    mean = 0.0
    for seconds in workload:
        mean += seconds / len(workload)
    overload = imbalance = busy = 0.0
    for seconds in workload:
        over = max(seconds - terms.capacity, 0.0)
        # Growing faster than the excess itself, this spreads an overload that cannot be avoided.
        overload += over * (1 + 4 * over / terms.capacity)
        imbalance += max(abs(seconds - mean) - terms.tolerance * mean, 0.0)
        busy += max(seconds - terms.quiet, 0.0)
    return overload, min(imbalance, busy)


@compiled_in_place
def price_of_misses(overload: float, imbalance: float) -> float:
    """Dearer than all that trades by weights, and any overload dearer than any imbalance."""
    price = OVERLOAD_PRICE * (1 + overload / 100) if overload > 0 else 0.0
    return price + (IMBALANCE_PRICE * (1 + imbalance / 100) if imbalance > 0 else 0.0)
