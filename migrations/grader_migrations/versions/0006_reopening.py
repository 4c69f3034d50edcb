"""Closing by hand, and why a student got new numbers and what they keep."""

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"


def upgrade() -> None:
    op.add_column("instances", sa.Column("reason", sa.Text()))
    op.add_column("instances", sa.Column("kept", sa.JSON()))
    op.add_column("assignments", sa.Column("closed_at", sa.DateTime()))
