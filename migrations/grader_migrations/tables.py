"""Short ways to declare columns and tables in a revision.

Released revisions use these, so a change here must never change the schema that they create.
"""

from collections.abc import Mapping, Sequence
from typing import Any

import sqlalchemy as sa
from alembic import op


def required(kind: type[sa.types.TypeEngine[Any]], *names: str) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind(), nullable=False) for name in names]


def optional(kind: type[sa.types.TypeEngine[Any]], *names: str) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind()) for name in names]


def flag(name: str) -> sa.Column[bool]:
    return sa.Column(name, sa.Boolean(), nullable=False, server_default=sa.false())


def create_table(
    name: str,
    *columns: sa.Column[Any] | sa.Constraint,
    references: Mapping[str, str] = {},
    owners: Mapping[str, str] = {},
    unique: Sequence[str] = (),
    indexes: Sequence[str] = (),
    never_reuse_ids: bool = False,
) -> None:
    """Create a table with an `id`, and name its constraints as `grader.store.tables` does.

    `references` and `owners` give the table that each column refers to. A row is deleted with its
    owner. Each entry of `unique` and `indexes` is a list of columns, separated by spaces.
    """
    constraints: list[sa.Constraint] = [sa.PrimaryKeyConstraint("id", name=f"pk_{name}")]
    for column, target in {**references, **owners}.items():
        key_name, on_delete = f"fk_{name}_{column}", "CASCADE" if column in owners else None
        constraints.append(
            sa.ForeignKeyConstraint([column], [f"{target}.id"], key_name, ondelete=on_delete)
        )
    for key in map(str.split, unique):
        constraints.append(sa.UniqueConstraint(*key, name="_".join(["uq", name, *key])))
    id_column = sa.Column("id", sa.Integer(), nullable=False)
    op.create_table(name, id_column, *columns, *constraints, sqlite_autoincrement=never_reuse_ids)
    for key in map(str.split, indexes):
        op.create_index("_".join(["ix", name, *key]), name, key)
