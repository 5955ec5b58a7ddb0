"""The limits and weights of a window, in the form that compiled code reads."""

import numpy as np

from sectord.arrays import Record, Records, record_type
from sectord.forecast.outlook import Outlook
from sectord.settings import Settings
from sectord.windows import HOUR, MINUTE

TERMS = record_type(
    "fewest most occupancy is_forecast",
    # The limits, in seconds of work or as shares of the mean load.
    "capacity likely dispersion quiet even tolerance published_tolerance "
    # Seconds of work for an aircraft-second, and for an entry or an exit.
    "monitoring coordination "
    # Prices within the window.
    "sector overload imbalance handoff violation narrow volume corner makeshift "
    # Prices of change. Those for moved traffic are what moving all of the window's traffic would cost.
    "opening change moved handed_back revised redraw brief "
    "start matures hours",
)
"""`likely` is the workload at which an overload is as likely as not. A sector that opens at `start` may close
at no price from the moment `matures` on."""

_HANDED_BACK = 0.5
"""Of the aircraft that a moved wall passes over, half have just crossed it, and are handed back."""


def terms_of(settings: Settings, outlook: Outlook, fewest: int, most: int) -> Record:
    limits, weights, window, spread = settings.limits, settings.weights, outlook.window, outlook.spread
    passages = outlook.demand.passages
    inside = np.stack([passages.enters, passages.leaves]).clip(window.start, window.end)
    aircraft_hours = float(np.diff(inside, axis=0).sum()) / HOUR
    values = {
        "fewest": fewest,
        "most": most,
        "occupancy": limits.occupancy,
        "is_forecast": spread is not None,
        "capacity": outlook.load_limit * window.seconds,
        "likely": (spread.limit if spread else limits.load) * window.seconds,
        "dispersion": (spread.dispersion if spread else 0.0) * window.seconds,
        "quiet": limits.quiet_load * window.seconds,
        "even": limits.imbalance,
        "tolerance": settings.balance_tolerance,
        "published_tolerance": max(settings.balance_tolerance, limits.published_imbalance),
        "monitoring": settings.workload.monitoring_seconds / MINUTE,
        "coordination": settings.workload.coordination_seconds,
        # Sectors are worked for as long as the window lasts, so a short window pays its part of an hour.
        "sector": weights.sector_hour * window.hours,
        "overload": weights.overload * window.hours,
        "imbalance": weights.imbalance * window.hours,
        "narrow": weights.narrow * window.hours,
        "volume": weights.volume * window.hours,
        "corner": weights.corner * window.hours,
        "makeshift": 0.0 if outlook.lowerings else weights.beyond_repertoire * window.hours,
        "handoff": weights.handoff,
        "violation": weights.violation,
        "opening": weights.opening,
        "change": weights.change,
        "moved": weights.moved_hour * aircraft_hours,
        "handed_back": weights.flown_reentry * _HANDED_BACK * aircraft_hours / window.hours,
        "revised": weights.revised_hour * aircraft_hours,
        "redraw": settings.planner.redraw_gain,
        "brief": weights.brief_sector * limits.min_open_minutes * MINUTE / HOUR,
        "start": window.start,
        "matures": window.start + limits.min_open_minutes * MINUTE,
        "hours": window.hours,
    }
    return np.array([tuple(values[name] for name in TERMS.names or ())], TERMS)[0]


def with_margins(terms: Records) -> Records:
    """Slightly tighter limits, since the sample's workloads are a few seconds off the true ones."""
    tighter = terms.copy()
    for name, share in (
        ("capacity", 0.996),
        ("quiet", 0.996),
        ("tolerance", 0.98),
        ("published_tolerance", 0.99),
    ):
        tighter[name] *= share
    return tighter
