"""Instructors' own problems."""

import sqlalchemy as sa

from grader_migrations.tables import create_table, optional, required

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    create_table(
        "problem_files",
        *required(sa.Integer, "author_id", "latest"),
        *required(sa.Boolean, "archived"),
        references={"author_id": "users"},
        indexes=["author_id"],
        never_reuse_ids=True,
    )
    create_table(
        "file_versions",
        *required(sa.Integer, "file_id", "number"),
        *required(sa.Text, "text", "title"),
        *required(sa.JSON, "mistakes"),
        *required(sa.Integer, "saver_id"),
        *required(sa.DateTime, "saved_at"),
        *required(sa.Text, "status"),
        *required(sa.Integer, "done", "total"),
        *required(sa.Double, "seconds"),
        *required(sa.JSON, "outcomes"),
        *optional(sa.JSON, "survey"),
        owners={"file_id": "problem_files"},
        references={"saver_id": "users"},
        unique=["file_id number"],
        never_reuse_ids=True,
    )
