"""The places of capacity orders, shapes that were drawn for those, and what single blocks have lost."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0007"
down_revision = "0006"

# All may be empty, so no table is rebuilt and no row rewritten.
_NEW_COLUMNS: dict[str, dict[str, Any]] = {
    "orders": {"blocks": sa.JSON(), "area": sa.JSON()},
    "shapes": {"is_makeshift": sa.Boolean()},
    "losses": {"block": sa.Text()},
    "unplanned": {"withdrawal": sa.Text()},
}


def upgrade() -> None:
    for table, columns in _NEW_COLUMNS.items():
        for name, kind in columns.items():
            op.add_column(table, sa.Column(name, kind))
