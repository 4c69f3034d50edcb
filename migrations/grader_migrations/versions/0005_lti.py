"""Links to learning platforms."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"


def _needed(kind: type[sa.types.TypeEngine[Any]], *names: str) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind(), nullable=False) for name in names]


def _optional(kind: type[sa.types.TypeEngine[Any]], *names: str) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind()) for name in names]


def _table(
    name: str,
    *columns: sa.Column[Any],
    owners: dict[str, str] | None = None,
    unique: tuple[str, ...] = (),
    index: str | None = None,
    fresh_ids: bool = False,
) -> None:
    """A row goes when its owner goes, but a link outlives its assignment."""
    references = [
        sa.ForeignKeyConstraint(
            [column],
            [f"{target}.id"],
            name=op.f(f"fk_{name}_{column}"),
            ondelete="SET NULL" if target == "assignments" else "CASCADE",
        )
        for column, target in (owners or {}).items()
    ]
    keys = [
        sa.UniqueConstraint(*key.split(), name=op.f(f"uq_{name}_{key.replace(' ', '_')}"))
        for key in unique
    ]
    op.create_table(
        name,
        *_needed(sa.Integer, "id"),
        *columns,
        sa.PrimaryKeyConstraint("id", name=op.f(f"pk_{name}")),
        *references,
        *keys,
        sqlite_autoincrement=fresh_ids,
    )
    if index:
        op.create_index(op.f(f"ix_{name}_{index}"), name, [index])


def _platforms() -> None:
    _table(
        "lti_keys",
        *_optional(sa.Text, "private"),
        *_needed(sa.Text, "public"),
        *_needed(sa.DateTime, "created_at"),
        *_optional(sa.DateTime, "retired_at"),
    )
    _table(
        "lti_platforms",
        *_needed(sa.Text, "name", "issuer", "client_id", "auth_url", "token_url", "jwks_url"),
        *_optional(sa.Text, "audience"),
        *_needed(sa.JSON, "deployments", "addresses"),
        unique=("issuer client_id",),
        fresh_ids=True,
    )
    _table(
        "lti_invitations",
        *_needed(sa.Text, "digest", "address"),
        *_needed(sa.DateTime, "created_at"),
        unique=("digest",),
    )
    _table(
        "lti_launches",
        *_needed(sa.Integer, "platform_id"),
        *_needed(sa.Text, "state", "nonce", "browser"),
        *_needed(sa.JSON, "login"),
        *_needed(sa.DateTime, "created_at"),
        *_optional(sa.Text, "ticket", "claims"),
        *_optional(sa.Integer, "user_id"),
        owners={"platform_id": "lti_platforms", "user_id": "users"},
        unique=("state", "ticket"),
        index="created_at",
    )


def _people() -> None:
    _table(
        "lti_identities",
        *_needed(sa.Text, "issuer", "subject"),
        *_optional(sa.Integer, "user_id"),
        *_optional(sa.Text, "proof"),
        owners={"user_id": "users"},
        unique=("issuer subject",),
        index="user_id",
    )
    _table(
        "lti_contexts",
        *_needed(sa.Integer, "platform_id", "course_id"),
        *_needed(sa.Text, "deployment", "key", "title"),
        *_optional(sa.Text, "product", "members_url", "lineitems_url", "sync_report", "sync_error"),
        *_optional(sa.DateTime, "asked_at", "synced_at"),
        *_optional(sa.JSON, "progress"),
        owners={"platform_id": "lti_platforms", "course_id": "courses"},
        unique=("platform_id deployment key",),
        index="course_id",
        fresh_ids=True,
    )
    _table(
        "lti_members",
        *_needed(sa.Integer, "context_id", "identity_id"),
        *_needed(sa.Text, "role"),
        *_optional(sa.Text, "given", "family", "email", "student_id", "granted"),
        *_needed(sa.Boolean, "is_distinct"),
        *_optional(sa.DateTime, "launched_at"),
        owners={"context_id": "lti_contexts", "identity_id": "lti_identities"},
        unique=("context_id identity_id",),
        index="identity_id",
        fresh_ids=True,
    )


def _grades() -> None:
    _table(
        "lti_links",
        *_needed(sa.Integer, "context_id", "failures"),
        *_needed(sa.Text, "key"),
        *_optional(sa.Integer, "named", "assignment_id"),
        *_optional(sa.Text, "title", "lineitem_url", "error"),
        *_needed(sa.DateTime, "changed_at"),
        *_optional(sa.DateTime, "busy_until", "retry_at"),
        owners={"context_id": "lti_contexts", "assignment_id": "assignments"},
        unique=("context_id key",),
        index="assignment_id",
        fresh_ids=True,
    )
    _table(
        "lti_scores",
        *_needed(sa.Integer, "link_id", "member_id", "tries"),
        *_optional(sa.Double, "points"),
        *_needed(sa.Double, "possible"),
        *_needed(sa.Text, "status"),
        *_needed(sa.DateTime, "stamp"),
        *_optional(sa.DateTime, "answered_at"),
        *_optional(sa.Text, "error"),
        owners={"link_id": "lti_links", "member_id": "lti_members"},
        unique=("link_id member_id",),
        index="member_id",
    )


def upgrade() -> None:
    _platforms()
    _people()
    _grades()
