"""Starting a timed sitting, and reading its clock."""

from grader.assignments import student_settings
from grader.assignments.student_settings import StudentSettings, extension_of
from grader.courses import access
from grader.errors import ConflictError, ForbiddenError
from grader.site import Site
from grader.store.tables import Assignment, User, now


def start(site: Site, actor: User, assignment_id: int) -> StudentSettings:
    """Start the actor's sitting. If it has started already, nothing changes."""
    with site.db.write() as session:
        viewer = access.assignment(session, actor, assignment_id, lock=True)
        assignment = viewer.assignment
        if viewer.staff:
            raise ForbiddenError("Only a student can start their sitting.")
        if not assignment.minutes:
            raise ConflictError("This assignment is not timed, so you do not need to start it.")
        extension = extension_of(session, assignment, actor.id)
        if not extension.started_at:
            before = student_settings.of(assignment, extension)
            if before.is_closed(now()) or not before.is_open_yet(now()):
                raise ConflictError("This assignment is not open.")
            extension.started_at = now()
            session.add(extension)
        return student_settings.of(assignment, extension)


def own(site: Site, actor: User, assignment_id: int) -> tuple[Assignment, StudentSettings]:
    """The assignment and the actor's settings on it, which say when their sitting ends."""
    with site.db.quick_read() as session:
        assignment = access.assignment(session, actor, assignment_id).assignment
        extension = extension_of(session, assignment, actor.id)
        return assignment, student_settings.of(assignment, extension)
