"""Who gave an order and why, and the plan to return to once it is withdrawn."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    for name in ("note", "given_by"):
        op.add_column("orders", sa.Column(name, sa.Text()))
    for name in ("revision_before", "withdrawal"):
        op.add_column("orders", sa.Column(name, sa.BigInteger()))
