"""What the planner is told of a forecast's error."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from sectord.airspace.volumes import NM_PER_DEGREE
from sectord.arrays import Floats, Ints
from sectord.forecast.foresight import by_forecast_lead
from sectord.forecast.lateness import curves_at, seconds_late
from sectord.settings.errors import ErrorsAtLead
from sectord.settings.uncertainty import UncertaintySettings
from sectord.traffic.flights import Traffic
from sectord.windows import HOUR, MINUTE
from sectord.workload.demand import Passages

LEVEL_ERROR = 20.0
"""A flight that is not at its forecast level is at the next one for its direction."""
REACH_SECONDS = 1.5 * HOUR
"""A flight that is forecast this close to a window may turn out to be in it."""
SHARED_SECONDS = HOUR
"""Flights that enter in the same such stretch of the clock share a part of their lateness."""


@dataclass(frozen=True, eq=False)
class Errors:
    """How wrong the forecast of each of some flights may be."""

    lateness: Floats
    """A column for each flight: see `lateness.py`."""
    time: Floats
    """The standard deviation of that, in seconds."""
    sideways: Floats
    """The standard deviation to the east, and that to the north, in NM. The others are shares."""
    wrong_level: Floats
    cancelled: Floats
    late: Floats
    shared: Floats

    @classmethod
    def ahead(cls, lead: Floats, table: Sequence[ErrorsAtLead]) -> Self:
        """The errors of flights that are forecast so many seconds before they enter."""
        leads = [0, *(row.lead_minutes * MINUTE for row in table)]

        def column(name: str) -> Floats:
            return np.asarray(np.interp(lead, leads, [0, *(getattr(row, name) for row in table)]))

        return cls(
            lateness=curves_at(lead, table),
            time=column("time_error_minutes") * MINUTE,
            sideways=column("sideways_error_nm"),
            wrong_level=column("wrong_level_share"),
            cancelled=column("cancelled_share"),
            late=column("late_share"),
            shared=np.asarray(np.interp(lead, leads[1:], [row.shared_share for row in table])),
        )

    def scaled(self, factor: float) -> Self:
        return replace(self, **{name: factor * part for name, part in vars(self).items() if name != "shared"})

    def seconds_late(self, draws: Floats) -> Floats:
        """Turn standard normal draws, with a column for each flight, into seconds of lateness."""
        return seconds_late(self.lateness, draws)

    def mixed(self, own: Floats, common: Floats) -> Floats:
        """Standard normal draws, from each flight's own and from those that it shares."""
        return np.asarray(np.sqrt(1 - self.shared) * own + np.sqrt(self.shared) * common)


@dataclass(frozen=True, eq=False)
class Uncertainty:
    """The error model, and when the forecast of each flight was issued, in the order of the traffic."""

    model: UncertaintySettings
    issued: Floats | None = None
    lead: float = 0.0
    """Where those times are not known: how many seconds before it enters each flight was forecast."""

    def select(self, flights: Ints) -> Self:
        return self if self.issued is None else replace(self, issued=self.issued[flights])

    def errors(self, enters: Floats) -> Errors:
        """Of flights that are forecast to enter at these times."""
        table = self.model.table()
        if self.issued is None:
            return Errors.ahead(np.full(len(enters), self.lead), table)
        lead = enters - self.issued
        foreseen = Errors.ahead(lead, by_forecast_lead(table))
        return replace(Errors.ahead(lead, table), lateness=foreseen.lateness, time=foreseen.time)


def first_entries(traffic: Traffic, passages: Passages) -> Floats:
    """When each flight enters the airspace. For one that never does, when it starts."""
    enters = np.full(len(traffic), np.inf)
    np.minimum.at(enters, passages.flight, passages.enters)
    return np.where(np.isfinite(enters), enters, traffic.starts)


def sideways(longitude: Floats, latitude: Floats, east_nm: Floats, north_nm: Floats) -> tuple[Floats, Floats]:
    """Places that are moved by so many miles."""
    east = east_nm / NM_PER_DEGREE / np.maximum(np.cos(np.radians(latitude)), 0.01)
    return longitude + east, np.clip(latitude + north_nm / NM_PER_DEGREE, -90, 90)
