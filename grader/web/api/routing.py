"""The API's blueprint, which every module beside this one adds its operations to."""

from collections.abc import Callable, Iterable
from operator import attrgetter
from typing import Any, TypeVar, get_type_hints
from urllib.parse import urlencode

from flask import Blueprint, Response, g, request

from grader.accounts.tokens import token_holder
from grader.web import errors
from grader.web.api.operations import PREFIX, Operation, document
from grader.web.api.schemas import Page, Paging
from grader.web.context import ViewT, absolute, is_public, public, site

api = Blueprint("api", __name__, url_prefix=PREFIX)

ItemT = TypeVar("ItemT")

_operations: list[Operation] = []


def operation(
    method: str, path: str, status: int = 200, media: str = "text/csv"
) -> Callable[[ViewT], ViewT]:
    """`media` is the type of the file that a view returns in place of a model."""

    def register(view: ViewT) -> ViewT:
        made = Operation(method, path, status, media, view, get_type_hints(view))
        _operations.append(made)
        api.add_url_rule(path, view.__name__, made.serve, methods=[method])
        return view

    return register


@api.before_request
def _require_token() -> Response | None:
    if is_public():
        return None
    scheme, _, token = request.headers.get("Authorization", "").partition(" ")
    if scheme.lower() == "bearer" and (user := token_holder(site(), token.strip())):
        g.actor = user
        return None
    response = errors.reply(401, "Send a valid token as `Authorization: Bearer TOKEN`.")
    response.headers["WWW-Authenticate"] = "Bearer"
    return response


def page(items: Iterable[ItemT], paging: Paging) -> Page[ItemT]:
    """A page of items that have ids."""
    id_of = attrgetter("id")
    rest = sorted((item for item in items if id_of(item) > paging.after), key=id_of)
    shown, following = rest[: paging.limit], None
    if len(rest) > paging.limit:
        query = {**request.args.to_dict(), "after": id_of(shown[-1]), "limit": paging.limit}
        following = absolute(f"{request.path}?{urlencode(query)}")
    return Page(items=shown, next=following)


@api.get("/openapi.json")
@public
def openapi() -> dict[str, Any]:
    return document(_operations)
