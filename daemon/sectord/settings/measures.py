"""Flow measures."""

from pydantic import Field

from sectord.settings.section import Section


class MeasureSettings(Section):
    """Episodes of overload, and the flow measures that clear them."""

    tolerance: float = Field(0.1, ge=0, le=1)
    """The share by which a sector may exceed its limit before a measure is needed."""
    max_delay_minutes: int = Field(30, ge=1, le=240)
    """The longest delay of a picked flight."""
    notice_minutes: float = Field(60.0, ge=0, le=24 * 60)
    """In the daemon, a flight that enters the airspace within this time is too near to be held."""
