"""How wrong forecasts are taken to be, and how much risk a plan may run."""

from itertools import pairwise
from typing import Self

from pydantic import Field, model_validator

from sectord.settings.errors import SPANISH_SAMPLE, ErrorsAtLead, ErrorSource
from sectord.settings.section import Section


class UncertaintySettings(Section):
    """How wrong forecasts are taken to be, and how much risk a plan may run."""

    enabled: bool | None = None
    """Whether plans allow for forecast error. If unset they do, but not in a replay by `--start-at`."""
    overload_chance: float = Field(0.4, gt=0, le=0.5)
    """The highest chance of overload that a sector may run. Most run far less: see `weights.overload`."""
    errors: ErrorSource = "assumed"
    """`assumed` takes the keys from `far_minutes` to `late_share`, and `measured` takes the table below."""
    far_minutes: float = Field(180.0, gt=0, le=7 * 24 * 60)
    """From this long before a flight enters, its errors are at their largest."""
    near_minutes: float = Field(20.0, gt=0)
    """The time error falls in a straight line until this long before it enters, and then to nothing."""
    far_time_error_minutes: float = Field(15.0, ge=0, le=30)
    """The standard deviation of a flight's time, `far_minutes` ahead."""
    near_time_error_minutes: float = Field(3.0, ge=0)
    """The same, `near_minutes` ahead."""
    sideways_error_nm: float = Field(3.0, ge=0, le=20)
    """The standard deviation of a flight's place, `near_minutes` ahead or more. It falls to 0 at entry."""
    wrong_level_share: float = Field(0.15, ge=0, le=1)
    """The share of flights that will fly 2,000 ft above or below their forecast, `far_minutes` ahead."""
    cancelled_share: float = Field(0.02, ge=0, le=0.5)
    """The share of flights that are in the forecast `far_minutes` ahead and will not fly."""
    late_share: float = Field(0.02, ge=0, le=0.5)
    """The share of flights that will fly and are not yet in the forecast `far_minutes` ahead."""
    remaining_conflict_share: float = Field(0.6, ge=0, le=1)
    """Sets how many forecast conflicts remain once controllers upstream have acted: see Uncertainty."""
    measured: tuple[ErrorsAtLead, ...] = Field(SPANISH_SAMPLE, min_length=1)
    """By default, those of a small sample of Spanish flight plans. `sectord errors` prints your own."""

    def table(self, source: ErrorSource | None = None) -> tuple[ErrorsAtLead, ...]:
        """The errors by rising lead: by default, those that the planner allows for."""
        if (source or self.errors) == "measured":
            return self.measured
        near, far = self.near_minutes, self.far_minutes
        return tuple(
            ErrorsAtLead(
                lead_minutes=lead,
                time_error_minutes=time,
                sideways_error_nm=self.sideways_error_nm,
                wrong_level_share=self.wrong_level_share * (lead / far),
                cancelled_share=self.cancelled_share * (lead / far),
                late_share=self.late_share * (lead / far),
            )
            for lead, time in ((near, self.near_time_error_minutes), (far, self.far_time_error_minutes))
        )

    @model_validator(mode="after")
    def _leads_rise(self) -> Self:
        if any(one.lead_minutes >= other.lead_minutes for one, other in pairwise(self.measured)):
            raise ValueError("each row of `measured` must have a longer lead_minutes than the one before")
        return self

    @model_validator(mode="after")
    def _errors_shrink(self) -> Self:
        if self.near_minutes >= self.far_minutes:
            raise ValueError(
                f"near_minutes ({self.near_minutes:g}) must be below far_minutes ({self.far_minutes:g})"
            )
        if self.near_time_error_minutes > self.far_time_error_minutes:
            raise ValueError(
                f"near_time_error_minutes ({self.near_time_error_minutes:g}) is above "
                f"far_time_error_minutes ({self.far_time_error_minutes:g})"
            )
        return self
