"""What the planner is told of a forecast's error."""

from dataclasses import astuple, dataclass

import numpy as np

from sectord.airspace.volumes import NM_PER_DEGREE
from sectord.arrays import Floats
from sectord.settings.uncertainty import UncertaintySettings
from sectord.windows import MINUTE

LEVEL_ERROR = 20.0
"""A flight that is not at its forecast level is at the next one for its direction."""


@dataclass(frozen=True, eq=False)
class Errors:
    """How wrong the forecast of each of some flights may be."""

    time: Floats
    """The standard deviation, in seconds."""
    sideways: Floats
    """The standard deviation to the east, and that to the north, in NM. The others are chances."""
    wrong_level: Floats
    cancelled: Floats
    late: Floats

    @classmethod
    def ahead(cls, lead: Floats, model: UncertaintySettings) -> "Errors":
        """The errors of flights that are forecast so many seconds before they enter."""
        leads = np.array([0, model.near_minutes, model.far_minutes]) * MINUTE
        time = np.interp(lead, leads, [0, model.near_time_error_minutes, model.far_time_error_minutes])
        remoteness = np.clip(lead / leads[-1], 0, 1)
        return cls(
            time * MINUTE,
            np.clip(lead / leads[1], 0, 1) * model.sideways_error_nm,
            remoteness * model.wrong_level_share,
            remoteness * model.cancelled_share,
            remoteness * model.late_share,
        )

    def scaled(self, factor: float) -> "Errors":
        return Errors(*(factor * part for part in astuple(self)))


@dataclass(frozen=True, eq=False)
class Uncertainty:
    """The error model, and when the forecast of each flight was issued, in the order of the traffic."""

    model: UncertaintySettings
    issued: Floats | None = None
    lead: float = 0.0
    """Where those times are not known: how many seconds before it enters each flight was forecast."""

    def errors(self, enters: Floats) -> Errors:
        lead = np.full(len(enters), self.lead) if self.issued is None else enters - self.issued
        return Errors.ahead(lead, self.model)


def sideways(longitude: Floats, latitude: Floats, east_nm: Floats, north_nm: Floats) -> tuple[Floats, Floats]:
    """Places that are moved by so many miles."""
    east = east_nm / NM_PER_DEGREE / np.maximum(np.cos(np.radians(latitude)), 0.01)
    return longitude + east, np.clip(latitude + north_nm / NM_PER_DEGREE, -90, 90)
