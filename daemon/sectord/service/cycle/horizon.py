"""Which windows a cycle looks at, which of them are frozen, and how well forecasts cover them."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

from sectord.settings import Settings
from sectord.store.plans import Coverage
from sectord.windows import HOUR, MINUTE, Window, windows_covering

# A forecast that states no period ends with its last entry, which is seldom at the very end of a window.
FULL_SHARE = 0.75
DRAFT_LEAD = 3 * HOUR
"""Windows this far ahead are drafts. They may still change, to share shapes with the windows after them."""


def freeze_until(now: float, settings: Settings) -> float:
    """A window that begins before this moment is frozen."""
    return now + settings.service.freeze_minutes * MINUTE


def horizon_of(now: float, settings: Settings) -> Window:
    return Window(now, now + settings.service.horizon_hours * HOUR)


def window_at(moment: float, settings: Settings) -> Window:
    """The one on the clock's grid."""
    length = settings.planner.window_minutes * MINUTE
    return Window(moment // length * length, (moment // length + 1) * length)


def coming_windows(now: float, published: Iterable[Window], settings: Settings) -> list[Window]:
    """The windows from the one under way to the horizon.

    They lie on the clock's grid. But a frozen window stays whole when the length of windows has been changed,
    and a short one then leads back to the grid.
    """
    grid = windows_covering(now, horizon_of(now, settings).end, settings.planner.window_minutes)
    frozen = [
        w
        for w in published
        if w.end > grid[0].start and (w.start <= now or w.start < freeze_until(now, settings))
    ]
    edges = {edge for edge in _edges(grid) if not any(w.start < edge < w.end for w in frozen)}
    return [Window(start, end) for start, end in pairwise(sorted(edges | _edges(frozen))) if end > now]


def cut_at(window: Window, now: float) -> list[Window]:
    """What has passed of a window and what is left, by the minute that the clock shows."""
    moment = now - now % MINUTE
    return [Window(window.start, moment), Window(moment, window.end)] if moment > window.start else [window]


def is_on_grid(window: Window, settings: Settings) -> bool:
    return windows_covering(window.start, window.end, settings.planner.window_minutes) == [window]


def coverage_of(window: Window, covered: Sequence[Window]) -> Coverage:
    """How much of a window lies in some periods, which do not overlap."""
    touching = [period for period in covered if period.overlaps(window) or period.start in window]
    seconds = sum(min(period.end, window.end) - max(period.start, window.start) for period in touching)
    if seconds >= FULL_SHARE * window.seconds:
        return "full"
    return "partial" if touching else "none"


def _edges(windows: Iterable[Window]) -> set[float]:
    return {edge for window in windows for edge in (window.start, window.end)}
