"""More assignment settings, pools, extensions, new variants, regrades and the audit trail."""

from datetime import UTC, datetime

import sqlalchemy as sa
from alembic import op

from grader_migrations.tables import create_table, flag, optional, required

revision = "0002"
down_revision = "0001"


def _add_columns() -> None:
    op.add_column("users", flag("is_admin"))
    op.add_column("enrolments", sa.Column("section", sa.Text()))
    op.add_column("submissions", sa.Column("first_marks", sa.JSON()))
    op.add_column("submissions", sa.Column("decimal_mark", sa.Text()))
    op.add_column("submissions", flag("withheld"))
    for column in (
        sa.Column("opens_at", sa.DateTime()),
        sa.Column("closes_at", sa.DateTime()),
        sa.Column("minutes", sa.Integer()),
        sa.Column("late_penalty", sa.Double(), nullable=False, server_default="0"),
        sa.Column("late_per", sa.Text(), nullable=False, server_default="once"),
        sa.Column("attempt_penalty", sa.Double(), nullable=False, server_default="0"),
        sa.Column("keep", sa.Text(), nullable=False, server_default="best"),
        sa.Column("feedback", sa.Text(), nullable=False, server_default="full"),
        sa.Column("pools", sa.JSON(), nullable=False, server_default="{}"),
        flag("practice"),
        flag("passback"),
    ):
        op.add_column("assignments", column)
    op.add_column("problems", sa.Column("pool", sa.Text()))
    op.add_column("problems", flag("dropped"))
    op.add_column("problems", sa.Column("file_version", sa.Integer()))


def _rebuild_instances() -> None:
    """On SQLite this copies the table, which would forget the ids of deleted rows."""
    connection, highest = op.get_bind(), None
    if connection.dialect.name == "sqlite":
        highest = connection.scalar(
            sa.text("SELECT seq FROM sqlite_sequence WHERE name = 'instances'")
        )
    with op.batch_alter_table("instances", table_kwargs={"sqlite_autoincrement": True}) as table:
        for name in ("generation", "revision", "misses"):
            table.add_column(sa.Column(name, sa.Integer(), nullable=False, server_default="0"))
        table.add_column(flag("retired"))
        table.add_column(flag("revealed"))
        table.add_column(sa.Column("carried", sa.Double()))
        table.add_column(sa.Column("override", sa.Double()))
        table.add_column(sa.Column("override_reason", sa.Text()))
        table.add_column(sa.Column("tally", sa.JSON()))
        table.add_column(sa.Column("answered_at", sa.DateTime()))
        table.drop_constraint("uq_instances_problem_id_user_id", type_="unique")
        table.create_unique_constraint(
            "uq_instances_problem_id_user_id_generation", ["problem_id", "user_id", "generation"]
        )
    if highest:
        op.execute("DELETE FROM sqlite_sequence WHERE name = 'instances'")
        op.execute(f"INSERT INTO sqlite_sequence VALUES ('instances', {int(highest)})")


def _add_tables() -> None:
    create_table(
        "arrangements",
        *required(sa.Integer, "assignment_id", "user_id", "extra_attempts", "extra_minutes"),
        *optional(sa.DateTime, "due_at", "closes_at", "started_at"),
        owners={"assignment_id": "assignments"},
        references={"user_id": "users"},
        unique=["assignment_id user_id"],
    )
    create_table(
        "regrades",
        *required(sa.Integer, "assignment_id", "actor_id", "cursor", "done", "total"),
        *required(sa.DateTime, "created_at"),
        *required(sa.Text, "reason", "status"),
        *required(sa.JSON, "changes", "marking", "problems", "solve_again"),
        *required(sa.JSON, "scores", "moves", "faults"),
        owners={"assignment_id": "assignments"},
        references={"actor_id": "users"},
        indexes=["assignment_id"],
        never_reuse_ids=True,
    )
    create_table(
        "events",
        *required(sa.Integer, "course_id", "actor_id"),
        *optional(sa.Integer, "assignment_id", "student_id"),
        *required(sa.DateTime, "at"),
        *required(sa.Text, "action", "detail"),
        references={"course_id": "courses", "student_id": "users", "actor_id": "users"},
        indexes=["course_id"],
    )


def _fill_in() -> None:
    """Scores stand as they are. A job for each answered instance fills in its tally."""
    owner = "problems p JOIN assignments a ON a.id = p.assignment_id"
    op.execute(
        f"UPDATE submissions SET decimal_mark = (SELECT c.decimal_mark FROM {owner} "
        "JOIN courses c ON c.id = a.course_id JOIN instances i ON i.problem_id = p.id "
        "WHERE i.id = submissions.instance_id)"
    )
    op.execute(
        "UPDATE instances SET answered_at = "
        "(SELECT max(received_at) FROM submissions WHERE instance_id = instances.id)"
    )
    at = sa.bindparam("at", datetime.now(UTC).replace(tzinfo=None), type_=sa.DateTime())
    # Nothing recorded who looked, so whoever could have seen their keys is taken to have.
    op.execute(
        sa.text(
            f"UPDATE instances SET revealed = true WHERE problem_id IN (SELECT p.id FROM {owner} "
            "WHERE a.solutions <> 'never' AND a.due_at < :at)"
        ).bindparams(at)
    )
    op.execute(
        sa.text(
            "INSERT INTO jobs (kind, target_id, status, rank, tries, available_at) "
            "SELECT 'mark-instance', id, 'open', 2, 0, :at FROM instances "
            "WHERE answered_at IS NOT NULL"
        ).bindparams(at)
    )


def upgrade() -> None:
    _add_columns()
    _rebuild_instances()
    _add_tables()
    _fill_in()
