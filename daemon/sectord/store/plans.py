"""The published plan: each window's configuration and score, now and in every revision before."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from sqlalchemy import Connection, Row, Select, func, or_, select

from sectord.airspace.schedule import Configuration, Schedule, Sectors
from sectord.store.encoding import decode_score, encode_score
from sectord.store.layouts import load_layouts, save_layouts
from sectord.store.rows import insert_many, mark_replaced
from sectord.store.tables import plans, revisions, setups
from sectord.windows import Window
from sectord.workload.figures import WindowScore

Coverage = Literal["full", "partial", "none"]
"""How much of a window forecasts cover. With none the window is unknown."""

_IN_FORCE = plans.c.replaced_by.is_(None)
_PLANS = select(plans)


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
    return _load(connection, query)


def find_history(connection: Connection, period: Window) -> list[WindowPlan]:
    """Each configuration that was ever published for the windows of a period, in order of publication."""
    query = _PLANS.where(*_overlapping(period), plans.c.drawn).order_by(plans.c.id)
    return _load(connection, query)


def find_drawings(connection: Connection, since: float) -> list[tuple[Window, float, Sectors]]:
    """The history of the windows that end after a moment, without scores: when each got which sectors."""
    drawn = select(plans.c.starts, plans.c.ends, plans.c.changed, plans.c.layout).where(plans.c.drawn)
    rows = connection.execute(drawn.where(plans.c.ends > since).order_by(plans.c.id)).all()
    sectors = load_layouts(connection, (row.layout for row in rows))
    return [(Window(row.starts, row.ends), row.changed, sectors[row.layout]) for row in rows]


def find_last_revision_with(connection: Connection, window: Window, inputs: str) -> int | None:
    """The last in which a window had a plan, since replaced, whose `inputs` are like this pattern."""
    own = plans.c.starts == window.start, plans.c.ends == window.end, plans.c.inputs.like(inputs)
    replaced: int | None = connection.scalar(select(func.max(plans.c.replaced_by)).where(*own))
    return replaced and replaced - 1


def find_last_plans(connection: Connection, airspace: str, until: float, count: int) -> list[WindowPlan]:
    """The last few plans for an airspace whose windows have ended by some moment."""
    query = _PLANS.select_from(plans.join(revisions).join(setups)).where(
        _IN_FORCE, plans.c.ends <= until, setups.c.airspace == airspace
    )
    return _load(connection, query.order_by(plans.c.ends.desc()).limit(count))[::-1]


def find_plans_at_stage(connection: Connection, stage: str, since: float) -> list[WindowPlan]:
    """Of the windows that end after a moment, those whose `inputs` have this word."""
    query = _PLANS.where(_IN_FORCE, plans.c.ends > since, plans.c.inputs.contains(stage))
    return _load(connection, query.order_by(plans.c.starts))


def find_last_open(
    connection: Connection, airspace: str, until: float, count: int
) -> list[tuple[float, Sectors]]:
    """The last few different configurations by some moment, the latest first, each with its last end."""
    latest = func.max(plans.c.ends).label("latest")
    had = (
        select(plans.c.layout, latest)
        .select_from(plans.join(revisions).join(setups))
        .where(_IN_FORCE, plans.c.ends <= until, setups.c.airspace == airspace)
        .group_by(plans.c.layout)
        .order_by(latest.desc())
        .limit(count)
    )
    rows = connection.execute(had).all()
    sectors = load_layouts(connection, (layout for layout, _ in rows))
    return [(until, sectors[layout]) for layout, until in rows]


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
    digests = save_layouts(connection, [plan.configuration.sectors for plan in window_plans])
    rows = [
        {"revision": revision, "layout": digest, **_encode(plan)}
        for plan, digest in zip(window_plans, digests, strict=True)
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


def _load(connection: Connection, query: Select[Any]) -> list[WindowPlan]:
    rows = connection.execute(query).all()
    sectors = load_layouts(connection, (row.layout for row in rows))
    return [_decode(row, sectors[row.layout]) for row in rows]


def _decode(row: Row[Any], sectors: Sectors) -> WindowPlan:
    window = Window(row.starts, row.ends)
    blocks = {sector: tuple(own) for sector, own in (row.blocks or {}).items()}
    configuration = Configuration(
        window, sectors, row.reason, tuple(row.misses), row.optimal, row.basis, row.name or "", blocks
    )
    score = decode_score(row.score)
    return WindowPlan(configuration, score, row.coverage, row.inputs, row.change, row.changed, row.drawn)
