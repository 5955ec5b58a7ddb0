"""How the planner searches."""

from pydantic import Field

from sectord.settings.section import Section


class PlannerSettings(Section):
    """How the planner searches."""

    window_minutes: int = Field(60, ge=5, le=24 * 60)
    """The length of a window."""
    fluid: bool = False
    """Put no price on a new shape or an opening, and hold balance to `limits.imbalance`."""
    seed: int = Field(0, ge=0, lt=2**32)
    """The same input, settings and seed give the same schedule."""
    effort: float = Field(1.0, gt=0, le=100)
    """Scales the amount of search: 0.25 for a quick look, 4 for a better plan in four times as long."""
    deadline_seconds: float | None = Field(None, gt=0)
    """`plan` returns the best so far after this time. The result then depends on the machine."""
    threads: int | None = Field(None, ge=1)
    """How many cores to use; all of them if unset. The schedule does not depend on it."""
    redraw_gain: float = Field(15.0, ge=0)
    """A published window that misses no rank is redrawn only to gain this much, in the weights' units."""
