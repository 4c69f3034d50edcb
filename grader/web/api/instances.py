"""Students' problems and their answers."""

from grader.grading import instance_views, new_variants, overrides, submissions
from grader.grading.specs import Answers, Override
from grader.web.api.routing import operation, page
from grader.web.api.schemas import (
    Created,
    InstanceDetail,
    InstanceItem,
    Page,
    Paging,
    SubmissionItem,
)
from grader.web.context import actor, received, site


@operation("GET", "/assignments/<id:assignment_id>/instances")
def list_instances(assignment_id: int, paging: Paging) -> Page[InstanceItem]:
    """The class's instances, with their keys; or as a student, your own."""
    found = instance_views.listing(site(), actor(), assignment_id, paging.after, paging.limit + 1)
    return page(map(InstanceItem.of, found), paging)


@operation("GET", "/instances/<id:instance_id>")
def get_instance(instance_id: int) -> InstanceDetail:
    """One instance, with its statement and figure."""
    shown = instance_views.get(site(), actor(), instance_id)
    blank = dict.fromkeys(("statement", "figure", "description"))
    return InstanceDetail.of(
        shown,
        attempts_left={name: part.attempts_left for name, part in shown.scorecard.parts.items()},
        variants=shown.variants,
        override_reason=shown.override_reason,
        variant_reason=shown.instance.reason,
        kept={name: p.kept_credit for name, p in shown.scorecard.parts.items() if p.kept_credit},
        **(shown.question.model_dump() if shown.question else blank),
    )


@operation("POST", "/instances/<id:instance_id>/submissions", 201)
def submit(instance_id: int, body: Answers, idempotency_key: str | None) -> SubmissionItem:
    """Answer any of an instance's parts, as its student or for a student of yours."""
    receipt = submissions.submit(site(), actor(), instance_id, body, idempotency_key, received())
    return SubmissionItem.of(receipt)


@operation("GET", "/instances/<id:instance_id>/submissions")
def list_submissions(instance_id: int, paging: Paging) -> Page[SubmissionItem]:
    """An instance's submissions, oldest first."""
    receipts = instance_views.get(site(), actor(), instance_id).receipts
    return page(map(SubmissionItem.of, receipts), paging)


@operation("POST", "/instances/<id:instance_id>/variants", 201)
def new_variant(instance_id: int) -> Created:
    """Replace an instance by one with new numbers: as staff, in practice, or if it is `offered`."""
    return Created(id=new_variants.new_variant(site(), actor(), instance_id))


@operation("PUT", "/instances/<id:instance_id>/override")
def override_score(instance_id: int, body: Override) -> InstanceItem:
    """Set an instance's score by hand, or with null, go back to the one earned."""
    overrides.override(site(), actor(), instance_id, body)
    return InstanceItem.of(instance_views.get(site(), actor(), instance_id))
