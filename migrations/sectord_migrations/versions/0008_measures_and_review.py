"""Decisions about episodes, the centre's files, flights' details, damaged forecasts, and replaced orders."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0008"
down_revision = "0007"

_ID = sa.BigInteger().with_variant(sa.Integer(), "sqlite")
# All may be empty, so no table is rebuilt.
_NEW_COLUMNS: dict[str, dict[str, Any]] = {
    "setups": {"centre": sa.JSON()},
    "tracks": {"details": sa.JSON()},
    "forecasts": {"damage": sa.Text()},
    "orders": {"replaced_by": _ID},
}
_FIND_REPLACEMENTS = """
    UPDATE orders SET replaced_by = (
        SELECT min(new.id) FROM orders AS new
        WHERE new.id > orders.id AND new.given = orders.withdrawn
            AND new.kind = orders.kind AND new.ends = orders.ends
    )
    WHERE withdrawn IS NOT NULL AND withdrawal IS NULL
"""


def upgrade() -> None:
    for table, columns in _NEW_COLUMNS.items():
        for name, kind in columns.items():
            op.add_column(table, sa.Column(name, kind))
    op.execute(_FIND_REPLACEMENTS)
    op.create_table(
        "decisions",
        sa.Column("id", _ID, nullable=False),
        sa.Column("sector", sa.Text(), nullable=False),
        sa.Column("starts", sa.Double(), nullable=False),
        sa.Column("ends", sa.Double(), nullable=False),
        sa.Column("rate", sa.Integer()),
        sa.Column("delays", sa.JSON()),
        sa.Column("delay_minutes", sa.Integer(), nullable=False),
        sa.Column("delayed_flights", sa.Integer(), nullable=False),
        sa.Column("note", sa.Text()),
        sa.Column("given_by", sa.Text()),
        sa.Column("given", sa.Double(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="decisions_key"),
        sqlite_autoincrement=True,
    )
