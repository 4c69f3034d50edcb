"""Saved requests, and the uses of set-password links."""

import sqlalchemy as sa

from grader_migrations.tables import create_table, optional, required

revision = "0008"
down_revision = "0007"


def upgrade() -> None:
    create_table(
        "saved_requests",
        *required(sa.Text, "key", "owner"),
        *optional(sa.Text, "result", "reply"),
        *required(sa.DateTime, "until"),
        unique=["key"],
        indexes=["result", "until"],
    )
    create_table(
        "link_uses",
        *required(sa.Integer, "user_id"),
        *optional(sa.Integer, "visitor_id", "maker_id"),
        *required(sa.Boolean, "signed_in", "used"),
        *required(sa.DateTime, "at"),
        references={"user_id": "users", "visitor_id": "users", "maker_id": "users"},
        indexes=["user_id"],
    )
