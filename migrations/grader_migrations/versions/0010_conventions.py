"""The conventions that a course chose, and those that an assignment was published with."""

import sqlalchemy as sa
from alembic import op

revision = "0010"
down_revision = "0009"


def upgrade() -> None:
    for table, name in (("courses", "conventions"), ("assignments", "published_conventions")):
        op.add_column(table, sa.Column(name, sa.JSON(), nullable=False, server_default="{}"))
