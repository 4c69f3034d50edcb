"""Setting a student's score on a problem by hand."""

from grader.assignments.instance_access import locked
from grader.courses import access, audit
from grader.errors import ConflictError
from grader.grading import score_updates
from grader.grading.consequences import Review, reviewed
from grader.grading.specs import Override
from grader.site import Site
from grader.store.tables import User


def override(
    site: Site, actor: User, instance_id: int, spec: Override, review: Review | None = None
) -> bool:
    """Set or remove an override. Later answers and regrades do not change it.

    Returns whether anything changed.
    """
    with site.db.write() as session:
        viewer = locked(session, actor, instance_id)
        viewer.require_staff()
        instance, assignment = viewer.instance, viewer.assignment
        access.require_someone_else(actor, instance.user_id)
        if instance.retired:
            raise ConflictError("This variant has been replaced. Override the current one.")
        with reviewed(session, assignment, review, instance.user_id) as changes:
            wanted = spec.score, None if spec.score is None else spec.reason
            if wanted == (instance.override, instance.override_reason):
                return False
            score_updates.outdate(session, assignment, instance.user_id)
            session.refresh(instance)
            before = instance.score
            instance.override, instance.override_reason = wanted
            score_updates.recompute(session, assignment, instance.user_id)
            changes.append(
                f"problem {viewer.problem.position + 1} {audit.move_text(before, instance.score)}"
                f"{', override removed' if spec.score is None else ''}"
            )
            detail = f"{changes[0]}. Reason: {spec.reason}"
            audit.record(session, actor.id, assignment, "override", detail, instance.user_id)
            return True
