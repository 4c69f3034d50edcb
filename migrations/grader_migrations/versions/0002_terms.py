"""Fuller terms, pools, arrangements, new variants, regrades and the audit trail."""

from datetime import UTC, datetime

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def _flag(name: str) -> sa.Column[bool]:
    return sa.Column(name, sa.Boolean(), nullable=False, server_default=sa.false())


def _count(name: str) -> sa.Column[int]:
    return sa.Column(name, sa.Integer(), nullable=False, server_default="0")


def _needed(kind: type[sa.types.TypeEngine], *names: str) -> list[sa.Column[object]]:  # type: ignore[type-arg]
    return [sa.Column(name, kind(), nullable=False) for name in names]


def _reference(
    table: str, column: str, target: str, ondelete: str | None = None
) -> sa.ForeignKeyConstraint:
    return sa.ForeignKeyConstraint(
        [column], [f"{target}.id"], name=op.f(f"fk_{table}_{column}"), ondelete=ondelete
    )


def _add_columns() -> None:
    op.add_column("users", _flag("is_admin"))
    op.add_column("enrolments", sa.Column("section", sa.Text()))
    op.add_column("submissions", sa.Column("first_marks", sa.JSON()))
    op.add_column("submissions", sa.Column("decimal_mark", sa.Text()))
    op.add_column("submissions", _flag("withheld"))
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
        _flag("practice"),
        _flag("passback"),
    ):
        op.add_column("assignments", column)
    op.add_column("problems", sa.Column("pool", sa.Text()))
    op.add_column("problems", _flag("dropped"))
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
            table.add_column(_count(name))
        table.add_column(_flag("retired"))
        table.add_column(_flag("revealed"))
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
    op.create_table(
        "arrangements",
        *_needed(sa.Integer, "id", "assignment_id", "user_id", "extra_attempts", "extra_minutes"),
        *(sa.Column(name, sa.DateTime()) for name in ("due_at", "closes_at", "started_at")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_arrangements")),
        _reference("arrangements", "assignment_id", "assignments", "CASCADE"),
        _reference("arrangements", "user_id", "users"),
        sa.UniqueConstraint(
            "assignment_id", "user_id", name=op.f("uq_arrangements_assignment_id_user_id")
        ),
    )
    op.create_table(
        "regrades",
        *_needed(sa.Integer, "id", "assignment_id", "actor_id", "cursor", "done", "total"),
        *_needed(sa.DateTime, "created_at"),
        *_needed(sa.Text, "reason", "status"),
        *_needed(
            sa.JSON, "changes", "marking", "problems", "solve_again", "scores", "moves", "faults"
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_regrades")),
        _reference("regrades", "assignment_id", "assignments", "CASCADE"),
        _reference("regrades", "actor_id", "users"),
        sqlite_autoincrement=True,
    )
    op.create_index(op.f("ix_regrades_assignment_id"), "regrades", ["assignment_id"])
    op.create_table(
        "events",
        *_needed(sa.Integer, "id", "course_id", "actor_id"),
        *(sa.Column(name, sa.Integer()) for name in ("assignment_id", "student_id")),
        *_needed(sa.DateTime, "at"),
        *_needed(sa.Text, "action", "detail"),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_events")),
        _reference("events", "course_id", "courses"),
        _reference("events", "student_id", "users"),
        _reference("events", "actor_id", "users"),
    )
    op.create_index(op.f("ix_events_course_id"), "events", ["course_id"])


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
