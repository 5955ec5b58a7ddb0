"""Entry lists, orders that lower capacity, and the names of configurations."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"

# All may be empty, so no table is rebuilt and no row rewritten.
_NEW_COLUMNS: dict[str, dict[str, Any]] = {
    "forecasts": {"blocks": sa.JSON()},
    "tracks": {"crossings": sa.JSON()},
    "orders": {"share": sa.Double(), "sector": sa.Text()},
    "plans": {"name": sa.Text(), "blocks": sa.JSON()},
}


def upgrade() -> None:
    for table, columns in _NEW_COLUMNS.items():
        for name, kind in columns.items():
            op.add_column(table, sa.Column(name, kind))
