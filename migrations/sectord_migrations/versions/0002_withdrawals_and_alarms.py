"""Forecasts can be withdrawn and can raise alarms, and the status knows how long input has waited."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"

_Id = sa.BigInteger().with_variant(sa.Integer(), "sqlite")
# All may be empty, so no table is rebuilt and no row rewritten.
_NEW_COLUMNS: dict[str, dict[str, Any]] = {
    "forecasts": {
        "cancelled": sa.Integer(),
        "outranked_by": _Id,
        "acknowledged": sa.Double(),
        "withdrawn": sa.Double(),
    },
    "flights": {"copied": sa.BigInteger(), "retired": sa.BigInteger()},
    "revisions": {"last_change": sa.BigInteger()},
    "lease": {"renewed": sa.Double(), "cycle_ended": sa.Double()},
}


def upgrade() -> None:
    for table, columns in _NEW_COLUMNS.items():
        for name, kind in columns.items():
            op.add_column(table, sa.Column(name, kind))
    op.create_index("forecasts_by_outranked_by", "forecasts", ["outranked_by"])
    op.create_table(
        "losses",
        sa.Column("id", _Id, nullable=False),
        sa.Column("forecast", _Id, nullable=False),
        sa.Column("starts", sa.Double, nullable=False),
        sa.Column("ends", sa.Double, nullable=False),
        sa.Column("flights_before", sa.Integer, nullable=False),
        sa.Column("restored_by", _Id),
        sa.PrimaryKeyConstraint("id", name="losses_key"),
        sa.ForeignKeyConstraint(["forecast"], ["forecasts.id"], "losses_to_forecasts", ondelete="CASCADE"),
        sqlite_autoincrement=True,
    )
    op.create_index("losses_by_forecast", "losses", ["forecast"])
    op.create_table(
        "unplanned",
        sa.Column("change", sa.BigInteger, autoincrement=False, nullable=False),
        sa.Column("stored", sa.Double, nullable=False),
        sa.PrimaryKeyConstraint("change", name="unplanned_key"),
    )
