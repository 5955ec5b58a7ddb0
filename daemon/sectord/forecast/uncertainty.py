"""What the planner is told of a forecast's error."""

from dataclasses import dataclass

import numpy as np

from sectord.arrays import Floats
from sectord.settings.uncertainty import UncertaintySettings
from sectord.windows import MINUTE

LEVEL_ERROR = 20.0
"""A flight that is not at its forecast level is at the next one for its direction."""


@dataclass(frozen=True, eq=False)
class Errors:
    """How wrong the forecast of each of some flights may be."""

    time: Floats
    """The standard deviation, in seconds. The others are chances."""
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
            remoteness * model.wrong_level_share,
            remoteness * model.cancelled_share,
            remoteness * model.late_share,
        )

    def scaled(self, factor: float) -> "Errors":
        return Errors(*(factor * part for part in (self.time, self.wrong_level, self.cancelled, self.late)))


@dataclass(frozen=True, eq=False)
class Uncertainty:
    """The error model, and when the forecast of each flight was issued, in the order of the traffic."""

    model: UncertaintySettings
    issued: Floats
