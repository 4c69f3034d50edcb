"""Links to an LMS."""

import sqlalchemy as sa

from grader_migrations.tables import create_table, optional, required

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    create_table(
        "lti_keys",
        *optional(sa.Text, "private"),
        *required(sa.Text, "public"),
        *required(sa.DateTime, "created_at"),
        *optional(sa.DateTime, "retired_at"),
    )
    create_table(
        "lti_platforms",
        *required(sa.Text, "name", "issuer", "client_id", "auth_url", "token_url", "jwks_url"),
        *optional(sa.Text, "audience"),
        *required(sa.JSON, "deployments", "addresses"),
        unique=["issuer client_id"],
        never_reuse_ids=True,
    )
    create_table(
        "lti_invitations",
        *required(sa.Text, "digest", "address"),
        *required(sa.DateTime, "created_at"),
        unique=["digest"],
    )
    create_table(
        "lti_launches",
        *required(sa.Integer, "platform_id"),
        *required(sa.Text, "state", "nonce", "browser"),
        *required(sa.JSON, "login"),
        *required(sa.DateTime, "created_at"),
        *optional(sa.Text, "ticket", "claims"),
        *optional(sa.Integer, "user_id"),
        owners={"platform_id": "lti_platforms", "user_id": "users"},
        unique=["state", "ticket"],
        indexes=["created_at"],
    )
    create_table(
        "lti_identities",
        *required(sa.Text, "issuer", "subject"),
        *optional(sa.Integer, "user_id"),
        *optional(sa.Text, "proof"),
        owners={"user_id": "users"},
        unique=["issuer subject"],
        indexes=["user_id"],
    )
    create_table(
        "lti_contexts",
        *required(sa.Integer, "platform_id", "course_id"),
        *required(sa.Text, "deployment", "key", "title"),
        *optional(sa.Text, "product", "members_url", "lineitems_url", "sync_report", "sync_error"),
        *optional(sa.DateTime, "asked_at", "synced_at"),
        *optional(sa.JSON, "progress"),
        owners={"platform_id": "lti_platforms", "course_id": "courses"},
        unique=["platform_id deployment key"],
        indexes=["course_id"],
        never_reuse_ids=True,
    )
    create_table(
        "lti_members",
        *required(sa.Integer, "context_id", "identity_id"),
        *required(sa.Text, "role"),
        *optional(sa.Text, "given", "family", "email", "student_id", "granted"),
        *required(sa.Boolean, "is_distinct"),
        *optional(sa.DateTime, "launched_at"),
        owners={"context_id": "lti_contexts", "identity_id": "lti_identities"},
        unique=["context_id identity_id"],
        indexes=["identity_id"],
        never_reuse_ids=True,
    )
    create_table(
        "lti_links",
        *required(sa.Integer, "context_id", "failures"),
        *required(sa.Text, "key"),
        *optional(sa.Integer, "named", "assignment_id"),
        *optional(sa.Text, "title", "lineitem_url", "error"),
        *required(sa.DateTime, "changed_at"),
        *optional(sa.DateTime, "busy_until", "retry_at"),
        sa.ForeignKeyConstraint(  # A link outlives its assignment.
            ["assignment_id"], ["assignments.id"], "fk_lti_links_assignment_id", ondelete="SET NULL"
        ),
        owners={"context_id": "lti_contexts"},
        unique=["context_id key"],
        indexes=["assignment_id"],
        never_reuse_ids=True,
    )
    create_table(
        "lti_scores",
        *required(sa.Integer, "link_id", "member_id", "tries"),
        *optional(sa.Double, "points"),
        *required(sa.Double, "possible"),
        *required(sa.Text, "status"),
        *required(sa.DateTime, "stamp"),
        *optional(sa.DateTime, "answered_at"),
        *optional(sa.Text, "error"),
        owners={"link_id": "lti_links", "member_id": "lti_members"},
        unique=["link_id member_id"],
        indexes=["member_id"],
    )
