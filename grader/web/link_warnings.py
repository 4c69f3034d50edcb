"""Warning a user that someone else may have had their set-password link.

A warning is hidden by a cookie, so someone who took the account hides it only from themselves.
"""

from collections.abc import Iterable
from datetime import timedelta

from flask import Response, after_this_request, current_app, request

from grader.enrolment import link_uses
from grader.store.tables import now
from grader.store.tables.accounts import LinkUse
from grader.web.context import actor, site

SHOWN_FOR = timedelta(days=30)

_COOKIE = "grader-hidden"
_MAX_HIDDEN = 200


def _hidden() -> list[str]:
    return request.cookies.get(_COOKIE, "").split(".")


def to_show() -> list[LinkUse]:
    uses, hidden = link_uses.of_account(site(), actor()), _hidden()
    return [use for use in uses if use.at > now() - SHOWN_FOR and str(use.id) not in hidden]


def hide(uses: Iterable[LinkUse]) -> None:
    ids = [*(str(use.id) for use in uses), *_hidden()][:_MAX_HIDDEN]

    @after_this_request
    def remember(response: Response) -> Response:
        like_session = current_app.session_interface  # It knows what works in an LMS's frame.
        response.set_cookie(
            _COOKIE,
            ".".join(ids),
            SHOWN_FOR,
            httponly=True,
            secure=like_session.get_cookie_secure(current_app),
            samesite=like_session.get_cookie_samesite(current_app),
            partitioned=like_session.get_cookie_partitioned(current_app),
        )
        return response
