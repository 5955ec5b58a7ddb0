"""The shapes that have served, and each sector's demand and limit in the scores that are stored."""

from typing import Any

import sqlalchemy as sa
from alembic import op

from sectord.airspace.shapes import shape_id
from sectord.store.encoding import decode_sectors

revision = "0006"
down_revision = "0005"

_PLANS_AT_A_TIME = 500

_plans = sa.table(
    "plans",
    *map(sa.column, ("id", "revision", "starts", "ends", "layout", "replaced_by")),
    sa.column("score", sa.JSON),
)
_revisions = sa.table("revisions", *map(sa.column, ("id", "published", "setup")))
_setups = sa.table("setups", sa.column("digest"), sa.column("airspace"), sa.column("settings", sa.JSON))
_layouts = sa.table("layouts", sa.column("digest"), sa.column("sectors", sa.JSON))
_WITH_SETUPS = _plans.join(_revisions, _plans.c.revision == _revisions.c.id).join(
    _setups, _revisions.c.setup == _setups.c.digest
)


def upgrade() -> None:
    shapes = op.create_table(
        "shapes",
        sa.Column("airspace", sa.Text, nullable=False),
        sa.Column("shape", sa.Text, nullable=False),
        sa.Column("layout", sa.Text, nullable=False),
        sa.Column("first_served", sa.Double, nullable=False),
        sa.Column("last_served", sa.Double, nullable=False),
        sa.PrimaryKeyConstraint("airspace", "shape", name="shapes_key"),
        sa.ForeignKeyConstraint(["layout"], ["layouts.digest"], name="shapes_to_layouts"),
    )
    op.create_index("shapes_by_layout", "shapes", ["layout"])
    op.create_index("shapes_by_airspace_last_served", "shapes", ["airspace", "last_served"])
    op.bulk_insert(shapes, _served(op.get_bind()))
    _add_limits(op.get_bind())


def _served(connection: sa.Connection) -> list[dict[str, Any]]:
    """The last publication is the last that is known of the daemon's clock. The next cycle adds the rest."""
    present = sa.select(sa.func.max(_revisions.c.published)).correlate(None).scalar_subquery()
    first, last = sa.func.min(_plans.c.starts), sa.func.max(_plans.c.ends)
    had = (
        sa.select(_setups.c.airspace, _plans.c.layout, first, last)
        .select_from(_WITH_SETUPS)
        .where(_plans.c.replaced_by.is_(None), _plans.c.starts <= present)
        .group_by(_setups.c.airspace, _plans.c.layout)
        .order_by(last)
    )
    rows: dict[tuple[str, str], dict[str, Any]] = {}
    for airspace, layout, starts, ends in connection.execute(had).all():
        stored = connection.execute(sa.select(_layouts.c.sectors).where(_layouts.c.digest == layout))
        for shape in map(shape_id, decode_sectors(stored.scalar_one()).values()):
            row = rows.setdefault((airspace, shape), {"airspace": airspace, "shape": shape})
            row.update(
                layout=layout, first_served=min(starts, row.get("first_served", starts)), last_served=ends
            )
    return list(rows.values())


def _add_limits(connection: sa.Connection) -> None:
    """Each score gets the limits of the settings that it was published under."""
    setups = connection.execute(sa.select(_setups.c.digest, _setups.c.settings))
    limits = {digest: settings["limits"] for digest, settings in setups}
    query = sa.select(_plans.c.id, _plans.c.score, _setups.c.digest).select_from(_WITH_SETUPS)
    query = query.order_by(_plans.c.id).limit(_PLANS_AT_A_TIME)
    rewrite = sa.update(_plans).where(_plans.c.id == sa.bindparam("plan"))
    done = 0
    while rows := connection.execute(query.where(_plans.c.id > done)).all():
        for _, score, setup in rows:
            for sector in score["sectors"].values():
                sector |= _limits_of(sector, score, limits[setup])
        connection.execute(rewrite, [{"plan": plan, "score": score} for plan, score, _ in rows])
        done = rows[-1].id


def _limits_of(sector: dict[str, Any], score: dict[str, Any], limits: dict[str, Any]) -> dict[str, Any]:
    if declared := sector.get("declared"):
        count = max(declared["counts"], key=lambda count: count["entries"] - count["allowed"])
        demand, limit, unit, occupancy = count["entries"], count["allowed"], "entries", declared["occupancy"]
    else:
        demand = sector["monitoring"] + sector["coordination"] + sector["conflict"]
        seconds = score["window"]["end"] - score["window"]["start"]
        limit, unit, occupancy = (
            (score.get("load_limit") or limits["load"]) * seconds,
            "seconds",
            limits["occupancy"],
        )
    return {"demand": demand, "limit": limit, "unit": unit, "occupancy_limit": occupancy}
