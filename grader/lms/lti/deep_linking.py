"""Deep linking: replying to an LMS that asks which assignments to link to."""

import secrets
from collections.abc import Sequence
from typing import Any

from grader.assignments.points import points_possible
from grader.courses import access
from grader.errors import ConflictError, InvalidError
from grader.lms.lti import activity_links, addresses, class_list_sync, signing_keys
from grader.lms.lti.launches import Visit
from grader.lms.lti.messages import CLAIM, DEEP_LINKING, DeepLinking
from grader.site import Site
from grader.store.tables import Assignment, User

# The maximum for the column of a draft that has no problems. Scores are scaled to their column.
DEFAULT_POINTS = 100.0


def settings(visit: Visit) -> DeepLinking:
    """Return what the LMS accepts in a reply. Refuse a launch that we cannot reply to."""
    found = visit.message.deep_linking
    if not (visit.message.is_deep_linking and found):
        raise InvalidError("This launch did not ask for assignments.")
    if "ltiResourceLink" not in found.accept_types:
        raise InvalidError("The LMS allows no tool links in this place. Add an assignment.")
    if addresses.origin(found.deep_link_return_url) not in addresses.of(visit.platform):
        raise InvalidError(addresses.refusal(found.deep_link_return_url))
    return found


def _link(assignment: Assignment, base_url: str, *, graded: bool) -> dict[str, Any]:
    item: dict[str, Any] = {
        "type": "ltiResourceLink",
        "title": assignment.title,
        "url": f"{base_url}/lti/launch?assignment={assignment.id}",
        "custom": {"assignment": str(assignment.id)},
    }
    if graded and not assignment.practice:
        item["lineItem"] = {
            "label": assignment.title,
            "scoreMaximum": points_possible([assignment]) or DEFAULT_POINTS,
            "resourceId": f"{activity_links.RESOURCE_PREFIX}{assignment.id}",
        }
    return item


def answer(site: Site, actor: User, visit: Visit, chosen: Sequence[int], base_url: str) -> str:
    """Return the signed reply that links the `chosen` assignments. There may be none."""
    visit.require_user(actor)
    accepted = settings(visit)
    if len(chosen) > 1 and not accepted.accept_multiple:
        raise InvalidError("This place in the LMS takes one assignment at a time.")
    with site.db.write() as session:
        if not (context := visit.context(session)):
            raise ConflictError("This LMS course is not linked to a course here.")
        access.taught_course(session, actor, context.course_id, lock=True)
        assignments = access.assignments(session, context.course_id, drafts=True)
        by_id = {each.id: each for each in assignments}
        if not by_id.keys() >= set(chosen):
            raise InvalidError("That assignment is not in this course.")
        if chosen:
            class_list_sync.ask_for_columns(session, context, class_list_sync.DELAY_AFTER_LINKING)
    graded = accepted.accept_lineitem is not False
    items = [_link(by_id[each], base_url, graded=graded) for each in dict.fromkeys(chosen)]
    claims = {
        "aud": [visit.platform.issuer],
        "nonce": secrets.token_hex(24),
        f"{CLAIM}message_type": "LtiDeepLinkingResponse",
        f"{CLAIM}version": "1.3.0",
        f"{DEEP_LINKING}content_items": items,
    }
    if accepted.data is not None:
        claims[f"{DEEP_LINKING}data"] = accepted.data
    return signing_keys.sign(site, visit.platform, visit.message.deployment, claims)
