"""The first schema: forecasts, orders, revisions of the plan, and the lease."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None

_Id = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    _create_forecasts()
    _create_orders()
    _create_plans()
    _create_bookkeeping()


def _create_forecasts() -> None:
    _create_numbered(
        "forecasts",
        *_required(issued=sa.Double, received=sa.Double, source=sa.Text, digest=sa.Text),
        *_required(flights=sa.Integer, is_update=sa.Boolean, airspace=sa.Text, expires=sa.Double),
        *_optional(stated_from=sa.Double, stated_to=sa.Double, covers_from=sa.Double, covers_to=sa.Double),
    )
    _create_indexes("forecasts", "issued", "received", "expires")
    _create_by_digest(
        "tracks", *_required(ends=sa.Double, points=sa.LargeBinary), *_optional(waypoints=sa.JSON)
    )
    _create_indexes("tracks", "ends")
    _create_numbered(
        "flights",
        *_required(forecast=_Id, name=sa.Text, track=sa.Text, starts=sa.Double, ends=sa.Double),
        *_optional(enters=sa.Double, leaves=sa.Double, replaced_by=_Id),
        sa.ForeignKeyConstraint(["forecast"], ["forecasts.id"], "flights_to_forecasts", ondelete="CASCADE"),
        sa.ForeignKeyConstraint(["track"], ["tracks.digest"], "flights_to_tracks"),
    )
    _create_indexes("flights", "forecast", "track")
    in_force = sa.text("replaced_by IS NULL")
    op.create_index("flights_in_force", "flights", ["ends"], sqlite_where=in_force, postgresql_where=in_force)


def _create_orders() -> None:
    _create_numbered(
        "orders",
        *_required(kind=sa.Text, daily=sa.Boolean, starts=sa.Double, ends=sa.Double, given=sa.Double),
        *_optional(count=sa.Integer, sectors=sa.JSON, withdrawn=sa.Double),
    )


def _create_plans() -> None:
    _create_by_digest("layouts", *_required(sectors=sa.JSON))
    _create_by_digest(
        "setups", *_required(version=sa.Text, settings=sa.JSON, airspace=sa.Text, volumes=sa.JSON)
    )
    _create_numbered(
        "revisions",
        *_required(published=sa.Double, publisher=sa.Text, term=sa.BigInteger),
        *_required(setup=sa.Text, last_forecast=_Id, orders=sa.JSON),
        sa.ForeignKeyConstraint(["setup"], ["setups.digest"], "revisions_to_setups"),
    )
    _create_indexes("revisions", "published")
    _create_numbered(
        "plans",
        *_required(revision=_Id, starts=sa.Double, ends=sa.Double, layout=sa.Text, coverage=sa.Text),
        *_required(reason=sa.Text, misses=sa.JSON, optimal=sa.Boolean, basis=sa.Text, score=sa.JSON),
        *_required(inputs=sa.Text, change=sa.Text, changed=sa.Double, drawn=sa.Boolean),
        *_optional(replaced_by=_Id),
        sa.ForeignKeyConstraint(["revision"], ["revisions.id"], "plans_to_revisions"),
        sa.ForeignKeyConstraint(["layout"], ["layouts.digest"], "plans_to_layouts"),
    )
    _create_indexes("plans", "revision", "ends", "layout")


def _create_bookkeeping() -> None:
    _create_single_row("inputs", _required(changes=sa.BigInteger), changes=0)
    columns = [
        *_required(holder=sa.Text, term=sa.BigInteger, expires=sa.Double),
        *_optional(last_cycle=sa.JSON),
    ]
    _create_single_row("lease", columns, holder="", term=0, expires=0)
    _create_numbered("ballast", *_required(filling=sa.LargeBinary))


def _required(**types: Any) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind, nullable=False) for name, kind in types.items()]


def _optional(**types: Any) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind) for name, kind in types.items()]


def _create_numbered(table: str, *items: Any) -> None:
    key = sa.PrimaryKeyConstraint("id", name=f"{table}_key")
    op.create_table(table, *_required(id=_Id), *items, key, sqlite_autoincrement=True)


def _create_by_digest(table: str, *items: Any) -> None:
    op.create_table(
        table, *_required(digest=sa.Text), *items, sa.PrimaryKeyConstraint("digest", name=f"{table}_key")
    )


def _create_single_row(table: str, columns: list[sa.Column[Any]], **row: object) -> None:
    id_column = sa.Column("id", sa.Integer, autoincrement=False, nullable=False)
    created = op.create_table(table, id_column, *columns, sa.PrimaryKeyConstraint("id", name=f"{table}_key"))
    op.execute(created.insert().values(id=1, **row))


def _create_indexes(table: str, *columns: str) -> None:
    for column in columns:
        op.create_index(f"{table}_by_{column}", table, [column])
