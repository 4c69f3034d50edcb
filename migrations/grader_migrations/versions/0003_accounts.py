"""Sessions, join codes, mail and limits on guessing."""

import sqlalchemy as sa
from alembic import op

from grader_migrations.tables import create_table, flag, optional, required

revision = "0003"
down_revision = "0002"


def _add_columns() -> None:
    op.add_column("courses", sa.Column("join_code", sa.Text()))
    op.create_index(op.f("ix_courses_join_code"), "courses", ["join_code"], unique=True)
    op.add_column("users", sa.Column("chosen_login", sa.Text()))
    op.create_index(op.f("ix_users_chosen_login"), "users", ["chosen_login"], unique=True)
    op.add_column("users", flag("email_amended"))
    op.add_column("users", flag("has_signed_in"))
    op.add_column("users", sa.Column("password_by", sa.Integer()))
    op.add_column("credentials", sa.Column("name", sa.Text()))
    op.add_column("credentials", sa.Column("issued_by", sa.Integer()))
    op.add_column("credentials", sa.Column("sent_to", sa.Text()))
    op.add_column("credentials", sa.Column("expires_at", sa.DateTime()))
    # Who made a link was not kept. For a class list's account, it is taken to be the list's maker.
    op.execute(
        "UPDATE users SET password_by = created_by "
        "WHERE password_hash IS NOT NULL AND NOT is_instructor"
    )
    op.execute(
        "UPDATE credentials SET issued_by = (SELECT created_by FROM users "
        "WHERE users.id = credentials.user_id AND password_hash IS NULL AND NOT is_instructor) "
        "WHERE purpose = 'link'"
    )


def upgrade() -> None:
    _add_columns()
    create_table(
        "ended_sessions",
        *required(sa.Text, "key"),
        *required(sa.DateTime, "until"),
        unique=["key"],
        indexes=["until"],
    )
    create_table(
        "tallies",
        *required(sa.Text, "key"),
        *required(sa.Integer, "count"),
        *required(sa.DateTime, "until"),
        unique=["key"],
        indexes=["until"],
    )
    create_table(
        "letters",
        *required(sa.Integer, "user_id"),
        *optional(sa.Integer, "course_id"),
        *required(sa.Text, "kind", "status"),
        *optional(sa.Text, "error"),
        *required(sa.DateTime, "created_at"),
        references={"user_id": "users", "course_id": "courses"},
        indexes=["user_id"],
        never_reuse_ids=True,
    )
