"""Set up each window from what is already there, and decide how much work it is worth."""

from dataclasses import dataclass
from typing import Any

from sectord.airspace.schedule import Configuration, Schedule
from sectord.airspace.volumes import Airspace
from sectord.planning.basis import sealed
from sectord.planning.candidate import Candidate
from sectord.planning.canvases import CanvasMaker
from sectord.planning.look_ahead import Past
from sectord.planning.orders import Order
from sectord.planning.risk import Outlook
from sectord.planning.slot import Slot
from sectord.settings import Settings
from sectord.windows import HOUR

_REDRAW_EFFORT = 0.5
"""Of the nearest published window. It has a good start, and is to change little anyway."""
_FAR_EFFORT = 0.2
_HALF_EFFORT_HOURS = 4.0
_CLOSING_FILL = 0.9
_CLOSING_FILL_WITH_MARGIN = 0.94
"""Under a margin, sectors that are filled to the limit still have room for the next forecast."""
_MENDABLE = 0.5
"""The share of a published window's violations that a redraw can be hoped to remove."""


@dataclass(frozen=True)
class Brief:
    """All that is known of one window beforehand."""

    outlook: Outlook
    order: Order
    basis: str
    published: Configuration | None
    start: Configuration | None

    @property
    def unchanged(self) -> bool:
        published = self.published
        return published is not None and published.basis == sealed(self.basis, published.sectors) != ""


def prepare_slot(
    brief: Brief, airspace: Airspace, settings: Settings, canvas: CanvasMaker, now: float
) -> Slot:
    outlook, order = brief.outlook, brief.order
    fewest, most = order.counts_within(settings.limits.min_sectors, settings.limits.max_sectors)
    own = with_limits(settings, load=outlook.load_limit, min_sectors=fewest, max_sectors=most)
    careful = _with_margins(own)
    slot = Slot(
        outlook.window,
        airspace,
        outlook.demand,
        own,
        careful,
        canvas(outlook.demand, outlook.window, careful),
        has_margin=outlook.spread is not None,
    )
    if order.locked is not None:
        slot.pool, slot.effort = [slot.given(order.locked)], 0.0
        return slot
    if brief.published:
        slot.published = slot.given(brief.published.sectors, published_limits(slot, outlook))
        slot.admit(slot.published)
        far = 1 / (1 + (outlook.window.start - now) / HOUR / _HALF_EFFORT_HOURS)
        calm = bool(slot.pool) and (brief.unchanged or not _is_worth_redrawing(slot, slot.published))
        slot.effort = 0.0 if calm else max(_REDRAW_EFFORT * far, _FAR_EFFORT)
    elif brief.start:
        slot.admit(slot.given(brief.start.sectors))
    return slot


def past_of(before: Schedule, start: float) -> Past:
    """The configurations that lead up to a moment without a break."""
    run: list[Configuration] = []
    for configuration in reversed(before.configurations):
        if configuration.window.start < start <= configuration.window.end:
            run.append(configuration)
            start = configuration.window.start
    past = Past()
    for configuration in reversed(run):
        count = len(configuration.sectors)
        past = past.then(
            configuration.window.start, count, Candidate(count, sectors=configuration.sectors, given=True)
        )
    return past


def published_limits(slot: Slot, outlook: Outlook) -> Settings:
    """The wider limits within which a published configuration may stay."""
    limits = slot.settings.limits
    imbalance = max(limits.imbalance, limits.published_imbalance)
    return with_limits(slot.settings, load=outlook.redraw_load, imbalance=imbalance)


def with_limits(settings: Settings, **limits: Any) -> Settings:
    return settings.model_copy(update={"limits": settings.limits.model_copy(update=limits)})


def _with_margins(settings: Settings) -> Settings:
    limits = settings.limits
    return with_limits(
        settings,
        load=limits.load * 0.999,
        quiet_load=limits.quiet_load * 0.999,
        imbalance=limits.imbalance * 0.99,
        min_visit_seconds=limits.min_visit_seconds * 1.02,
        min_distance_nm=limits.min_distance_nm * 1.01,
    )


def _is_worth_redrawing(slot: Slot, published: Candidate) -> bool:
    weights = slot.settings.weights
    fill = _CLOSING_FILL_WITH_MARGIN if slot.has_margin else _CLOSING_FILL
    hope = weights.sector_hour * slot.window.hours * slot.may_close_one(published, fill)
    hope += weights.violation * published.violations * _MENDABLE
    # A proof, and a strict plan's promise, hold only for the input that they were made on.
    insisting = slot.settings.graph.exact or (slot.settings.graph.strict and published.violations > 0)
    return insisting or not published.meets_ranks or hope > slot.settings.planner.redraw_gain
