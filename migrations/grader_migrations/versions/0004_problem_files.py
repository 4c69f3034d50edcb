"""Instructors' own problems."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    op.create_table(
        "problem_files",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("author_id", sa.Integer(), nullable=False),
        sa.Column("latest", sa.Integer(), nullable=False),
        sa.Column("archived", sa.Boolean(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_problem_files")),
        sa.ForeignKeyConstraint(
            ["author_id"], ["users.id"], name=op.f("fk_problem_files_author_id")
        ),
        sqlite_autoincrement=True,
    )
    op.create_index(op.f("ix_problem_files_author_id"), "problem_files", ["author_id"])
    op.create_table(
        "file_versions",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("file_id", sa.Integer(), nullable=False),
        sa.Column("number", sa.Integer(), nullable=False),
        sa.Column("text", sa.Text(), nullable=False),
        sa.Column("title", sa.Text(), nullable=False),
        sa.Column("mistakes", sa.JSON(), nullable=False),
        sa.Column("saver_id", sa.Integer(), nullable=False),
        sa.Column("saved_at", sa.DateTime(), nullable=False),
        sa.Column("status", sa.Text(), nullable=False),
        sa.Column("done", sa.Integer(), nullable=False),
        sa.Column("total", sa.Integer(), nullable=False),
        sa.Column("seconds", sa.Double(), nullable=False),
        sa.Column("outcomes", sa.JSON(), nullable=False),
        sa.Column("survey", sa.JSON()),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_file_versions")),
        sa.ForeignKeyConstraint(
            ["file_id"],
            ["problem_files.id"],
            name=op.f("fk_file_versions_file_id"),
            ondelete="CASCADE",
        ),
        sa.ForeignKeyConstraint(["saver_id"], ["users.id"], name=op.f("fk_file_versions_saver_id")),
        sa.UniqueConstraint("file_id", "number", name=op.f("uq_file_versions_file_id_number")),
        sqlite_autoincrement=True,
    )
