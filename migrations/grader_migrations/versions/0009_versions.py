"""Each instance's version of its file, who has seen it, and what a regrade checked."""

from datetime import UTC, datetime

import sqlalchemy as sa
from alembic import op

from grader_migrations.tables import flag, optional

revision = "0009"
down_revision = "0008"

_REGRADES = sa.table(
    "regrades", sa.column("problems", sa.JSON), sa.column("status"), sa.column("cursor")
)
_SET_VERSION = """
    UPDATE instances
    SET file_version = (SELECT file_version FROM problems WHERE id = instances.problem_id)
    WHERE status = 'ready'
"""
_UNKNOWN_VERSION = "UPDATE instances SET file_version = NULL WHERE problem_id = :id AND id <= :last"
_SET_SHOWN = """
    UPDATE instances SET shown_to = CASE WHEN problem_id IN (
        SELECT problems.id FROM problems JOIN assignments ON assignments.id = assignment_id
        WHERE opens_at > :now
    ) THEN 'staff' ELSE 'student' END
    WHERE status = 'ready'
"""


def upgrade() -> None:
    for column in (
        *optional(sa.Integer, "file_version"),
        *optional(sa.Text, "shown_to"),
        flag("offered"),
    ):
        op.add_column("instances", column)
    for column in (
        *(sa.Column(n, sa.JSON(), nullable=False, server_default="[]") for n in ("offer", "cases")),
        sa.Column("previous", sa.JSON(), nullable=False, server_default="{}"),
        *optional(sa.Integer, "repeats", "last_id"),
        *optional(sa.DateTime, "applied_at"),
    ):
        op.add_column("regrades", column)
    # A dry run now records more of each instance, so one that is under way starts again.
    op.execute("UPDATE regrades SET cursor = 0, done = 0 WHERE status = 'checking'")
    op.execute("UPDATE regrades SET scores = '{}'")

    # Nothing recorded who opened a problem, so anyone who could have is taken to have done so.
    now = sa.bindparam("now", datetime.now(UTC).replace(tzinfo=None), sa.DateTime)
    op.execute(sa.text(_SET_SHOWN).bindparams(now))

    # A regrade that took a new version left the old statement with the new keys. The instances
    # that it went through have no single version.
    op.execute(_SET_VERSION)
    applied = sa.select(_REGRADES).where(_REGRADES.c.status.in_(("applying", "applied")))
    for problems, status, cursor in op.get_bind().execute(applied).all():
        last = cursor if status == "applied" else 2**31 - 1
        for problem_id, columns in problems.items():
            if "file_version" in columns:
                op.execute(sa.text(_UNKNOWN_VERSION).bindparams(id=int(problem_id), last=last))
