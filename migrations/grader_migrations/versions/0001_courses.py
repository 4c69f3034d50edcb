"""Accounts, courses, assignments, instances, submissions and jobs."""

import sqlalchemy as sa

from grader_migrations.tables import create_table, optional, required

revision = "0001"
down_revision = None


def upgrade() -> None:
    create_table(
        "courses",
        *required(sa.Text, "title", "timezone"),
        *optional(sa.Text, "decimal_mark"),
        *required(sa.DateTime, "created_at"),
    )
    create_table(
        "jobs",
        *required(sa.Text, "kind"),
        *required(sa.Integer, "target_id"),
        *required(sa.Text, "status"),
        *required(sa.Integer, "rank", "tries"),
        *required(sa.DateTime, "available_at"),
        *optional(sa.DateTime, "sent_at"),
        *optional(sa.Text, "error"),
        indexes=["kind target_id", "status rank id"],
        never_reuse_ids=True,
    )
    create_table(
        "users",
        *optional(sa.Text, "email", "username"),
        *required(sa.Boolean, "is_instructor"),
        *optional(sa.Text, "password_hash"),
        *required(sa.Text, "session_key"),
        *optional(sa.Integer, "created_by"),
        *required(sa.DateTime, "created_at"),
        references={"created_by": "users"},
        unique=["email", "username"],
    )
    create_table(
        "assignments",
        *required(sa.Integer, "course_id"),
        *required(sa.Text, "title"),
        *optional(sa.Integer, "attempts"),
        *optional(sa.DateTime, "due_at"),
        *required(sa.Text, "solutions"),
        *required(sa.JSON, "marking"),
        *optional(sa.DateTime, "published_at"),
        references={"course_id": "courses"},
        indexes=["course_id"],
        never_reuse_ids=True,
    )
    create_table(
        "credentials",
        *required(sa.Integer, "user_id"),
        *required(sa.Text, "purpose", "digest"),
        *required(sa.DateTime, "created_at"),
        references={"user_id": "users"},
        unique=["digest"],
        indexes=["user_id"],
    )
    create_table(
        "enrolments",
        *required(sa.Integer, "course_id", "user_id"),
        *required(sa.Text, "role"),
        *optional(sa.Text, "given", "family", "student_id"),
        references={"course_id": "courses", "user_id": "users"},
        unique=["course_id user_id"],
        indexes=["user_id"],
    )
    create_table(
        "problems",
        *required(sa.Integer, "assignment_id", "position"),
        *required(sa.Text, "type", "title"),
        *required(sa.Double, "points"),
        *required(sa.JSON, "options", "tolerances"),
        references={"assignment_id": "assignments"},
        indexes=["assignment_id"],
        never_reuse_ids=True,
    )
    create_table(
        "instances",
        *required(sa.Integer, "problem_id", "user_id"),
        *required(sa.BigInteger, "seed"),
        *required(sa.Text, "status"),
        *optional(sa.Double, "score"),
        *optional(sa.Text, "error"),
        *optional(sa.Integer, "version"),
        *required(sa.Boolean, "own_check"),
        references={"problem_id": "problems", "user_id": "users"},
        unique=["problem_id user_id"],
        indexes=["user_id"],
        never_reuse_ids=True,
    )
    create_table(
        "contents",
        *required(sa.JSON, "parts", "givens"),
        *optional(sa.JSON, "structure"),
        *required(sa.JSON, "question", "steps"),
        references={"id": "instances"},
    )
    create_table(
        "submissions",
        *required(sa.Integer, "instance_id", "number", "submitted_by"),
        *required(sa.DateTime, "received_at"),
        *optional(sa.Text, "idempotency_key"),
        *required(sa.JSON, "answers", "marks"),
        references={"instance_id": "instances", "submitted_by": "users"},
        unique=["instance_id idempotency_key", "instance_id number"],
    )
