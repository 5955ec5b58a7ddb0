"""The chances that the daemon stated, with what then happened."""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    op.create_table(
        "statements",
        sa.Column("ends", sa.Double, nullable=False),
        sa.Column("sector", sa.Text, nullable=False),
        sa.Column("event", sa.Text, nullable=False),
        sa.Column("chance", sa.Double, nullable=False),
        sa.Column("happened", sa.Boolean, nullable=False),
        sa.PrimaryKeyConstraint("ends", "sector", "event", name="statements_key"),
    )
