"""Why no traffic falls inside an airspace."""

import numpy as np

from sectord.arrays import Bools, Floats
from sectord.traffic.flights import Traffic
from sectord.windows import Window

Bounds = tuple[float, float, float, float]
"""West, south, east and north, in degrees."""


def explain_no_traffic(
    traffic: Traffic, bounds: Bounds, levels: tuple[float, float], period: Window | None = None
) -> str:
    """Which of place, level and date keeps the traffic out of an airspace's bounds, levels and period."""
    if len(traffic) == 0:
        return "the traffic has no flights"
    if traffic.crossings:
        return _wrong_date(traffic, period) or "the entry list has no flight that stays for a second"
    near = _legs_over(traffic, traffic.longitude, traffic.latitude, bounds)
    causes = [
        _wrong_level(traffic, near, levels) if near.any() else _wrong_place(traffic, bounds),
        _wrong_date(traffic, period),
    ]
    return "; ".join(filter(None, causes)) or (
        "the place is off: flights come near the airspace, but none is within its outline and levels"
        + (f" from {period}" if period else "")
    )


def bounds_of(traffic: Traffic) -> Bounds:
    """The smallest box around the points. Across the 180th meridian, west is greater than east."""
    west, east = traffic.longitude.min(), traffic.longitude.max()
    eastward = traffic.longitude % 360
    if east - west > 180 and np.ptp(eastward) < east - west - 1:
        west, east = traffic.longitude[eastward.argmin()], traffic.longitude[eastward.argmax()]
    return float(west), float(traffic.latitude.min()), float(east), float(traffic.latitude.max())


def describe_bounds(bounds: Bounds) -> str:
    west, south, east, north = bounds
    west, east = (longitude - 360 if longitude > 180 else longitude for longitude in (west, east))
    return f"latitude {south:.2f} to {north:.2f}, longitude {west:.2f} to {east:.2f}"


def _wrong_place(traffic: Traffic, bounds: Bounds) -> str:
    cause = (
        f"the place is off: the traffic lies at {describe_bounds(bounds_of(traffic))}, "
        f"and the airspace at {describe_bounds(bounds)}"
    )
    if _legs_over(traffic, traffic.latitude, traffic.longitude, bounds).any():
        return f"{cause}; latitude and longitude look swapped in one of them"
    return cause


def _wrong_level(traffic: Traffic, near: Bools, levels: tuple[float, float]) -> str | None:
    lowest, highest = (ends[near] / 100 for ends in _leg_ranges(traffic.altitude))
    lower, upper = levels
    if ((highest >= lower) & (lowest < upper)).any():
        return None
    return (
        f"the level is off: the traffic there flies from FL{lowest.min():.0f} to FL{highest.max():.0f}, "
        f"and the airspace is from FL{lower:g} to FL{upper:g} "
        "(if its altitudes were taken in the wrong unit, set input.altitude_unit)"
    )


def _wrong_date(traffic: Traffic, period: Window | None) -> str | None:
    if period is None or len(traffic.during(period.start, period.end)):
        return None
    flown = Window(traffic.time.min(), traffic.time.max())
    return f"the date or time is off: the traffic is from {flown}, and no flight is under way from {period}"


def _legs_over(traffic: Traffic, longitude: Floats, latitude: Floats, bounds: Bounds) -> Bools:
    """For each point but the last, whether the box around the leg that it begins meets the bounds."""
    west, south, east, north = bounds
    eastward = (longitude - (west + east) / 2 + 180) % 360 - 180
    (left, right), (bottom, top) = _leg_ranges(eastward), _leg_ranges(latitude)
    reach = (east - west) / 2
    over: Bools = (
        (right >= -reach) & (left <= reach) & (right - left < 180) & (top >= south) & (bottom <= north)
    )
    over[traffic.offsets[1:-1] - 1] = False
    return over


def _leg_ranges(values: Floats) -> tuple[Floats, Floats]:
    return np.minimum(values[:-1], values[1:]), np.maximum(values[:-1], values[1:])
