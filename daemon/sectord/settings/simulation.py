"""The simulated day."""

from pydantic import Field

from sectord.settings.errors import ErrorSource
from sectord.settings.section import Section


class SimulationSettings(Section):
    """The simulated day. Its forecasts have the errors that the table `uncertainty` describes."""

    forecast_minutes: float = Field(15.0, ge=1, le=24 * 60)
    """The time between two forecasts. The daemon's cycle runs after each."""
    lead_hours: float = Field(3.0, ge=0, le=24)
    """How long before the first window the forecaster and the daemon start."""
    errors: ErrorSource | None = None
    """Whether forecasts really have `assumed` or `measured` errors. By default `uncertainty.errors`."""
    error_scale: float = Field(1.0, ge=0, le=2)
    """Multiplies those errors: 0 is a perfect forecast."""
