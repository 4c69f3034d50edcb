"""Help: the settings for it, what each student has opened, and what was built."""

import sqlalchemy as sa
from alembic import op

from grader_migrations.tables import create_table, optional, required

revision = "0011"
down_revision = "0010"


def upgrade() -> None:
    for name, kind, default in (
        ("help", sa.Text(), "off"),
        ("help_after", sa.Integer(), "1"),
        ("help_cost", sa.Double(), "0"),
    ):
        op.add_column("assignments", sa.Column(name, kind, nullable=False, server_default=default))
    op.add_column(
        "courses",
        sa.Column("free_practice", sa.Boolean(), nullable=False, server_default=sa.true()),
    )
    op.add_column("instances", sa.Column("help_used", sa.JSON()))
    create_table(
        "help_contents",
        *required(sa.Integer, "instance_id"),
        *optional(sa.JSON, "parts", "similar", "practice", "free"),
        owners={"instance_id": "instances"},
        unique=["instance_id"],
    )
