"""What is said of a planned window: why it changes, what it misses, and its score."""

from collections.abc import Sequence
from dataclasses import replace

from sectord.airspace.schedule import Configuration, Schedule, Sectors
from sectord.airspace.volumes import Airspace
from sectord.planning.basis import sealed
from sectord.planning.misses import misses_of
from sectord.planning.reasons import reason_for
from sectord.planning.risk import Spread
from sectord.planning.slot import Slot
from sectord.planning.warm_start import Brief, published_limits, with_limits
from sectord.settings import Settings
from sectord.workload.demand import Demand
from sectord.workload.figures import ScheduleScore, WindowScore
from sectord.workload.score import score_schedule, score_window


def describe(
    slot: Slot, brief: Brief, sectors: Sectors, last: Sectors | None, settings: Settings
) -> Configuration:
    """A window's configuration. `last` are the sectors of the window before, if there is one."""
    score, published, basis = slot.score(sectors), brief.published, sealed(brief.basis, sectors)
    reason = reason_for(slot, last, sectors, score) if last else ""
    if published is None or published.sectors != sectors:
        limits = with_limits(settings, load=brief.outlook.redraw_load).limits
        return Configuration(slot.window, sectors, reason, misses_of(score, limits, brief.order), basis=basis)
    kept = replace(published, reason=reason) if last else published
    if brief.unchanged:
        return kept
    misses = misses_of(score, published_limits(slot, brief.outlook).limits, brief.order)
    return replace(kept, misses=misses, optimal=False, basis=basis)


def describe_revision(slot: Slot, brief: Brief, sectors: Sectors) -> str:
    """What changes against the published sectors, and why; "" if nothing does."""
    if brief.published is None or brief.published.sectors == sectors:
        return ""
    return reason_for(slot, brief.published.sectors, sectors, slot.score(sectors))


def score_plan(
    demand: Demand, airspace: Airspace, schedule: Schedule, settings: Settings,
    briefs: Sequence[Brief], before: Schedule, published: Schedule,
) -> ScheduleScore:  # fmt: skip
    """The score on the traffic as given. Of a forecast: the loads to expect, and the chances of overload."""
    score = score_schedule(demand, airspace, schedule, settings, published if len(published) else None)
    windows, first = list(score.windows), schedule.configurations[0]
    if last := before.at(first.window.start - 1):
        windows[0] = score_window(demand, airspace, first, settings, last)
    for index, (brief, configuration) in enumerate(zip(briefs, schedule, strict=True)):
        if brief.outlook.spread is not None:
            expected = score_window(brief.outlook.demand, airspace, configuration, settings)
            windows[index] = _as_expected(windows[index], expected, brief.outlook.spread)
    return replace(score, windows=tuple(windows))


def _as_expected(forecast: WindowScore, expected: WindowScore, spread: Spread) -> WindowScore:
    """Violations stay the forecast's own, since each names its flights."""
    sectors = {
        name: replace(s, overload_chance=spread.chance(s.load)) for name, s in expected.sectors.items()
    }
    return replace(
        expected,
        sectors=sectors,
        violations=forecast.violations,
        moved=forecast.moved,
        transfers=forecast.transfers,
    )
