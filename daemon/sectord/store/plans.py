"""The published plan: each window's configuration and score, now and in every revision before."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from sqlalchemy import Connection, Row, func, or_, select

from sectord.airspace.schedule import Configuration, Schedule, Sectors
from sectord.store.encoding import decode_score, decode_sectors, digest_of, encode_score, encode_sectors
from sectord.store.rows import insert_many, insert_missing, mark_replaced
from sectord.store.tables import layouts, plans, revisions, setups
from sectord.windows import Window
from sectord.workload.figures import WindowScore

Coverage = Literal["full", "partial", "none"]
"""How much of a window forecasts cover. With none the window is unknown."""

_IN_FORCE = plans.c.replaced_by.is_(None)
_PLANS = select(plans, layouts.c.sectors).join(layouts)


@dataclass(frozen=True)
class WindowPlan:
    configuration: Configuration
    score: WindowScore
    coverage: Coverage
    inputs: str = ""
    """A digest of all that it was planned on. While that stays the same, there is nothing to do."""
    change: str = ""
    """Why the window got these sectors in place of those that were published for it before."""
    changed: float = 0.0
    drawn: bool = True
    """False if its revision only scored it again."""

    @property
    def window(self) -> Window:
        return self.configuration.window


def schedule_of(window_plans: Iterable[WindowPlan]) -> Schedule:
    return Schedule(tuple(plan.configuration for plan in window_plans))


def find_plans(connection: Connection, period: Window, revision: int | None = None) -> list[WindowPlan]:
    """The plans of the windows that overlap a period: now, or as they stood in a revision."""
    query = _PLANS.where(*_overlapping(period)).order_by(plans.c.starts)
    if revision is None:
        query = query.where(_IN_FORCE)
    else:
        query = query.where(plans.c.revision <= revision, or_(_IN_FORCE, plans.c.replaced_by > revision))
    return [_decode(row) for row in connection.execute(query)]


def find_history(connection: Connection, period: Window) -> list[WindowPlan]:
    """Each configuration that was ever published for the windows of a period, in order of publication."""
    query = _PLANS.where(*_overlapping(period), plans.c.drawn).order_by(plans.c.id)
    return [_decode(row) for row in connection.execute(query)]


def find_last_plans(connection: Connection, airspace: str, until: float, count: int) -> list[WindowPlan]:
    """The last few plans for an airspace whose windows have ended by some moment."""
    query = (
        _PLANS.join(revisions)
        .join(setups)
        .where(_IN_FORCE, plans.c.ends <= until, setups.c.airspace == airspace)
    )
    rows = connection.execute(query.order_by(plans.c.ends.desc()).limit(count)).all()
    return [_decode(row) for row in reversed(rows)]


def find_known_sectors(connection: Connection, airspace: str, until: float, count: int) -> list[Sectors]:
    """The last few different configurations that an airspace has had by some moment, the latest last."""
    return [sectors for _, sectors in find_last_open(connection, airspace, until, count)][::-1]


def find_last_open(
    connection: Connection, airspace: str, until: float, count: int
) -> Iterator[tuple[float, Sectors]]:
    """The same, the latest first, and each with the moment until which it was last open."""
    latest = func.max(plans.c.ends).label("latest")
    had = (
        select(plans.c.layout, latest)
        .select_from(plans.join(revisions).join(setups))
        .where(_IN_FORCE, plans.c.ends <= until, setups.c.airspace == airspace)
        .group_by(plans.c.layout)
        .order_by(latest.desc())
        .limit(count)
        .subquery()
    )
    query = select(had.c.latest, layouts.c.sectors).join(had, had.c.layout == layouts.c.digest)
    rows = connection.execute(query.order_by(had.c.latest.desc())).all()
    return ((latest, decode_sectors(sectors)) for latest, sectors in rows)


def find_windows(connection: Connection, since: float) -> dict[Window, str]:
    """Each published window that ends after a moment, with the digest of the airspace that it divides."""
    query = (
        select(plans.c.starts, plans.c.ends, setups.c.airspace)
        .select_from(plans)
        .join(revisions)
        .join(setups)
    )
    rows = connection.execute(query.where(_IN_FORCE, plans.c.ends > since).order_by(plans.c.starts))
    return {Window(start, end): airspace for start, end, airspace in rows}


def find_plan_end(connection: Connection, *, covered: bool = False) -> float | None:
    """Where the plan ends; or where that part of it ends which rests on a forecast."""
    query = select(func.max(plans.c.ends)).where(_IN_FORCE)
    end: float | None = connection.scalar(query.where(plans.c.coverage != "none") if covered else query)
    return end


def replace_plans(
    connection: Connection, revision: int, window_plans: Sequence[WindowPlan], withdrawn: Iterable[Window]
) -> None:
    """Put plans in the place of all that they overlap, and take some other windows out."""
    for window in {*withdrawn, *(plan.window for plan in window_plans)}:
        replaced = connection.scalars(select(plans.c.id).where(_IN_FORCE, *_overlapping(window))).all()
        mark_replaced(connection, plans, replaced, revision)
    encoded = [encode_sectors(plan.configuration.sectors) for plan in window_plans]
    layout_rows = [{"digest": digest_of(sectors), "sectors": sectors} for sectors in encoded]
    insert_missing(connection, layouts, layout_rows)
    rows = [
        {"revision": revision, "layout": layout["digest"], **_encode(plan)}
        for plan, layout in zip(window_plans, layout_rows, strict=True)
    ]
    insert_many(connection, plans, rows)


def _overlapping(period: Window) -> tuple[Any, ...]:
    return plans.c.ends > period.start, plans.c.starts < period.end


def _encode(plan: WindowPlan) -> dict[str, Any]:
    configuration = plan.configuration
    return {
        "starts": plan.window.start,
        "ends": plan.window.end,
        "coverage": plan.coverage,
        "reason": configuration.reason,
        "misses": configuration.misses,
        "optimal": bool(configuration.optimal),
        "basis": configuration.basis,
        "name": configuration.name or None,
        "blocks": dict(configuration.blocks) or None,
        "score": encode_score(plan.score),
        "inputs": plan.inputs,
        "change": plan.change,
        "changed": plan.changed,
        "drawn": plan.drawn,
    }


def _decode(row: Row[Any]) -> WindowPlan:
    window, sectors = Window(row.starts, row.ends), decode_sectors(row.sectors)
    blocks = {sector: tuple(own) for sector, own in (row.blocks or {}).items()}
    configuration = Configuration(
        window, sectors, row.reason, tuple(row.misses), row.optimal, row.basis, row.name or "", blocks
    )
    score = decode_score(row.score)
    return WindowPlan(configuration, score, row.coverage, row.inputs, row.change, row.changed, row.drawn)
