"""Revisions: each publication of the plan, with all that it was based on."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any

from sqlalchemy import Connection, func, select

from sectord.store.encoding import digest_of
from sectord.store.lease import Lease, hold_lease
from sectord.store.plans import WindowPlan, replace_plans
from sectord.store.rows import insert_missing, insert_one
from sectord.store.tables import plans, revisions, setups
from sectord.windows import Window


@dataclass(frozen=True)
class Setup:
    """What a daemon was started with. The settings hold the seed, and no secret."""

    version: str
    settings: dict[str, Any]
    airspace: str
    volumes: list[dict[str, Any]]
    centre: dict[str, Any] | None = field(default=None, compare=False)
    """What the centre's files said. It is large, and only `find_setups` reads it."""

    @cached_property
    def row(self) -> dict[str, Any]:
        columns = {each.name: getattr(self, each.name) for each in fields(self)}
        return {"digest": digest_of(columns), **columns}


@dataclass(frozen=True)
class Grounds:
    """What a revision was planned on."""

    setup: Setup
    last_forecast: int
    orders: tuple[int, ...]
    last_change: int
    """How many changes of forecasts and orders there had been."""


@dataclass(frozen=True)
class Revision:
    id: int
    published: float
    lease: Lease
    grounds: Grounds
    changes: dict[Window, str]
    """The windows that got other sectors, and why. The rest were only scored again."""


def publish(
    connection: Connection,
    held: Lease,
    now: float,
    grounds: Grounds,
    window_plans: Sequence[WindowPlan] = (),
    withdrawn: Iterable[Window] = (),
) -> int:
    """Make a revision, provided that the lease is still held."""
    hold_lease(connection, held)
    digest = grounds.setup.row["digest"]
    if not connection.scalar(select(setups.c.digest).where(setups.c.digest == digest)):
        insert_missing(connection, setups, [grounds.setup.row])
    revision = insert_one(
        connection,
        revisions,
        published=now,
        publisher=held.holder,
        term=held.term,
        setup=digest,
        last_forecast=grounds.last_forecast,
        orders=grounds.orders,
        last_change=grounds.last_change,
    )
    replace_plans(connection, revision, window_plans, withdrawn)
    return revision


def find_revision_id(connection: Connection, as_of: float | None = None) -> int:
    """The revision in force, now or at a past moment; 0 if there was none."""
    query = select(func.max(revisions.c.id))
    return connection.scalar(query if as_of is None else query.where(revisions.c.published <= as_of)) or 0


def find_publication_time(connection: Connection, revision: int | None = None) -> float:
    """Of a revision, or of the one in force; 0 if there is none."""
    query = select(revisions.c.published).order_by(revisions.c.id.desc()).limit(1)
    return connection.scalar(query if revision is None else query.where(revisions.c.id <= revision)) or 0.0


def find_setups(connection: Connection, period: Window) -> list[tuple[float, Setup]]:
    """Those behind the plans in force for a period, each with the start of its last window, in that order."""
    in_force = plans.c.replaced_by.is_(None), plans.c.ends > period.start, plans.c.starts < period.end
    last = func.max(plans.c.starts).label("last")
    used = select(revisions.c.setup, last).select_from(plans.join(revisions)).where(*in_force)
    return [
        (start, Setup(row.version, row.settings, row.airspace, row.volumes, row.centre))
        for digest, start in connection.execute(used.group_by(revisions.c.setup).order_by(last)).all()
        for row in connection.execute(select(setups).where(setups.c.digest == digest))
    ]


def list_revisions(connection: Connection, last: int, limit: int) -> list[Revision]:
    """Revisions up to an id, newest first."""
    described = setups.c.version, setups.c.settings, setups.c.airspace, setups.c.volumes
    query = select(revisions, *described).join(setups).where(revisions.c.id <= last)
    rows = connection.execute(query.order_by(revisions.c.id.desc()).limit(limit)).all()
    drawn = select(plans.c.revision, plans.c.starts, plans.c.ends, plans.c.change).order_by(plans.c.starts)
    changes: defaultdict[int, dict[Window, str]] = defaultdict(dict)
    for plan in connection.execute(
        drawn.where(plans.c.drawn, plans.c.revision.in_([row.id for row in rows]))
    ):
        changes[plan.revision][Window(plan.starts, plan.ends)] = plan.change
    return [
        Revision(
            row.id,
            row.published,
            Lease(row.publisher, row.term),
            Grounds(
                Setup(row.version, row.settings, row.airspace, row.volumes),
                row.last_forecast,
                tuple(row.orders),
                row.last_change or 0,
            ),
            changes[row.id],
        )
        for row in rows
    ]
