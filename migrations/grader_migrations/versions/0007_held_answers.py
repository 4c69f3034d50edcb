"""Answers that arrived too late to be marked."""

import sqlalchemy as sa

from grader_migrations.tables import create_table, flag, optional, required

revision = "0007"
down_revision = "0006"


def upgrade() -> None:
    create_table(
        "held_answers",
        *required(sa.Integer, "instance_id", "submitted_by"),
        *required(sa.Text, "idempotency_key", "cause"),
        *required(sa.JSON, "answers"),
        *required(sa.DateTime, "received_at", "counts_at"),
        *optional(sa.DateTime, "checked_at"),
        flag("keys_seen"),
        flag("dismissed"),
        references={"submitted_by": "users"},
        owners={"instance_id": "instances"},
        unique=["instance_id idempotency_key"],
        never_reuse_ids=True,
    )
