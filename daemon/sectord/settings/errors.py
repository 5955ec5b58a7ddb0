"""A table of forecast errors, by lead."""

from typing import Literal, Self

from pydantic import Field, model_validator

from sectord.settings.section import Section

ErrorSource = Literal["assumed", "measured"]
LONGEST_ERROR_MINUTES = 180


class ErrorsAtLead(Section):
    """One row of the measured errors. They change in straight lines between rows, and are 0 at entry."""

    lead_minutes: float = Field(gt=0, le=7 * 24 * 60)
    """How long before a flight enters its forecast is issued."""
    mean_lateness_minutes: float = Field(0.0, ge=-LONGEST_ERROR_MINUTES, le=LONGEST_ERROR_MINUTES)
    """How much later than forecast flights come, on average."""
    time_error_minutes: float = Field(0.0, ge=0, le=LONGEST_ERROR_MINUTES)
    """The standard deviation of that lateness."""
    usual_lateness_minutes: tuple[float, float] | None = None
    """Its 5th and 95th percentiles, which set its tails. If unset, it is normally distributed."""
    shared_share: float = Field(0.0, ge=0, le=1)
    """The share of its variance that is common to all flights that enter in the same hour."""
    sideways_error_nm: float = Field(0.0, ge=0, le=50)
    """The standard deviation of a flight's place."""
    wrong_level_share: float = Field(0.0, ge=0, le=1)
    """The share of flights that will fly at another level."""
    cancelled_share: float = Field(0.0, ge=0, le=0.5)
    """The share of flights that are in the forecast and will not fly."""
    late_share: float = Field(0.0, ge=0, le=0.5)
    """The share of flights that will fly and are not yet in the forecast."""

    @model_validator(mode="after")
    def _percentiles_rise(self) -> Self:
        if self.usual_lateness_minutes and self.usual_lateness_minutes[0] > self.usual_lateness_minutes[1]:
            raise ValueError("usual_lateness_minutes has the 5th percentile first, and then the 95th")
        return self


# The sample says nothing of shared errors, cancellations and late flights. These are assumed.
SPANISH_SAMPLE = tuple(
    ErrorsAtLead(
        lead_minutes=lead,
        mean_lateness_minutes=mean,
        time_error_minutes=deviation,
        usual_lateness_minutes=usual,
        shared_share=0.05,
        sideways_error_nm=3.8,
        wrong_level_share=wrong_level,
        cancelled_share=absent,
        late_share=absent,
    )
    for lead, mean, deviation, usual, wrong_level, absent in (
        (20, 0.4, 6, (-5, 6), 0.38, 0.002),
        (60, 5.7, 21, (-15, 38), 0.45, 0.007),
        (180, 16, 25, (-11, 69), 0.51, 0.02),
    )
)
