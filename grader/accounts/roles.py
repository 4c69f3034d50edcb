"""The roles that an account can have in a course, and in the service as a whole."""

from typing import Final

from grader.errors import ForbiddenError
from grader.store.tables import User

INSTRUCTOR: Final = "instructor"
ASSISTANT: Final = "assistant"
STUDENT: Final = "student"
# The role of someone who has left: they see nothing, and their work stays.
DROPPED: Final = "dropped"
STAFF: Final = (INSTRUCTOR, ASSISTANT)
EVERY_ROLE = (STUDENT, DROPPED, *STAFF)


def require_instructor(actor: User) -> None:
    """Only an instructor's account may create courses and browse problem types."""
    if not actor.is_instructor:
        raise ForbiddenError("Only instructors may do this.")


def require_admin(actor: User) -> None:
    """An administrator runs the service. That alone gives no access to any course."""
    if not actor.is_admin:
        raise ForbiddenError("Only administrators may do this.")
