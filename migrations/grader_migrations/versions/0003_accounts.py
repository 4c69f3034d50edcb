"""Sessions, join codes, mail and limits on guessing."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def _flag(name: str) -> sa.Column[bool]:
    return sa.Column(name, sa.Boolean(), nullable=False, server_default=sa.false())


def _add_columns() -> None:
    op.add_column("courses", sa.Column("join_code", sa.Text()))
    op.create_index(op.f("ix_courses_join_code"), "courses", ["join_code"], unique=True)
    op.add_column("users", sa.Column("chosen_login", sa.Text()))
    op.create_index(op.f("ix_users_chosen_login"), "users", ["chosen_login"], unique=True)
    op.add_column("users", _flag("email_amended"))
    op.add_column("users", _flag("has_signed_in"))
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


def _add_expiring(table: str, *columns: sa.Column[int]) -> None:
    op.create_table(
        table,
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("key", sa.Text(), nullable=False),
        *columns,
        sa.Column("until", sa.DateTime(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f(f"pk_{table}")),
        sa.UniqueConstraint("key", name=op.f(f"uq_{table}_key")),
    )
    op.create_index(op.f(f"ix_{table}_until"), table, ["until"])


def upgrade() -> None:
    _add_columns()
    _add_expiring("ended_sessions")
    _add_expiring("tallies", sa.Column("count", sa.Integer(), nullable=False))
    op.create_table(
        "letters",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("user_id", sa.Integer(), nullable=False),
        sa.Column("course_id", sa.Integer()),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("status", sa.Text(), nullable=False),
        sa.Column("error", sa.Text()),
        sa.Column("created_at", sa.DateTime(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_letters")),
        sa.ForeignKeyConstraint(["user_id"], ["users.id"], name=op.f("fk_letters_user_id")),
        sa.ForeignKeyConstraint(["course_id"], ["courses.id"], name=op.f("fk_letters_course_id")),
        sqlite_autoincrement=True,
    )
    op.create_index(op.f("ix_letters_user_id"), "letters", ["user_id"])
